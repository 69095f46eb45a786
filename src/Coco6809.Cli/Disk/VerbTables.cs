namespace Coco6809.Cli.Disk;

/// <summary>The commands of ToolShed's three programs.</summary>
static class VerbTables
{
    const string Replace = "-r        Replace files that exist";
    const string Lines = "-l        Translate line ends between the host's and CR";
    const string Tokens = "-t        Translate BASIC between text on the host and tokens on a disk";
    const string Execute = "-e        Carry the commands out";
    const string Buffer = "-b=SIZE   Accepted, and does nothing";

    public static Verb[] Os9() =>
    [
        new("attr", "IMAGE,FILE...", "Show or change attributes", RbfEditVerbs.Attr,
            "-r -w -e  Let the owner read, write or execute",
            "-s        Allow one user at a time",
            "-pr -pw -pe  The same for the public",
            "-nr -npw ...  With n before it, take one away",
            "-q        Print nothing"),
        new("cmp", "FILE FILE", "Compare two files, byte by byte", FileVerbs.Compare),
        new("copy", "SOURCE... TARGET", "Copy files to, from and between images", CopyVerbs.CopyOs9,
            Replace, Lines, "-o=ID     Set the owner", "-a=ATTRS  Change attributes, as attr does: -a=epe", Buffer),
        new("dcheck", "IMAGE...", "Check a disk's structure", RbfVolumeVerbs.Check,
            "-s        Only count the directories and files",
            "-b        Do not list clusters that are marked used but in no file",
            "-m        Mend segments that OS-9 cannot free, by splitting them",
            "-p        Accepted; paths are always shown"),
        new("del", "IMAGE,FILE...", "Delete files", RbfEditVerbs.Delete),
        new("deldir", "IMAGE,DIRECTORY...", "Delete directories and all that is in them", RbfEditVerbs.DeleteDirectory,
            "-q        Do not ask first"),
        new("dir", "IMAGE,[DIRECTORY]...", "List directories", RbfListVerbs.Dir,
            "-a        Show names that start with a dot",
            "-e        Show owners, dates, attributes and sizes",
            "-r        List the directories inside too"),
        new("dsave", "[SOURCE] TARGET", "Print the commands that copy a directory tree", TreeCopy.Run,
            Execute, Replace, Lines, Buffer),
        Dump(),
        new("format", "IMAGE...", "Make an empty image", RbfVolumeVerbs.Format,
            "-tN       Tracks (35)",
            "-ss -ds   One side, or two (one)",
            "-sd -dd   Single or double density (double)",
            "-4 -9     48 or 96 tracks an inch (48)",
            "-stN      Sectors on a track (18)",
            "-szN      Sectors on track 0",
            "-iN       Interleave (3)",
            "-dr       Leave room for a Dragon's boot code",
            "-lN       A hard disk of N sectors, in place of all the above",
            "-bsN      Bytes in a sector (256)",
            "-cN       Sectors in a cluster (as few as will do)",
            "-saN      Sectors by which directories grow (8)",
            "-nNAME    The disk's name",
            "-k        An OS-9/68K header",
            "-e        Write every sector; otherwise the file grows as it fills",
            "-q        Print nothing"),
        new("free", "IMAGE...", "Show the free space", RbfListVerbs.Free),
        new("fstat", "IMAGE,FILE...", "Show file descriptors", RbfListVerbs.Stat),
        new("gen", "IMAGE", "Make a disk bootable", RbfVolumeVerbs.Generate,
            "-b=FILE   Write FILE as OS9Boot; IMAGE, takes another disk's",
            "-t=FILE   Write FILE as the boot track; IMAGE, takes another disk's",
            "-c -d     For a CoCo or a Dragon (CoCo)",
            "-lN       Put the boot track at sector N",
            "-e        Let OS9Boot be in pieces"),
        new("id", "IMAGE...", "Show a disk's header", RbfListVerbs.Id),
        new("ident", "FILE...", "Describe the OS-9 modules in files", FileVerbs.Ident, "-s        One line for each"),
        new("list", "FILE...", "Print text files", FileVerbs.ListOs9),
        new("makdir", "IMAGE,DIRECTORY...", "Make directories", RbfEditVerbs.MakeDirectory),
        new("modbust", "FILE...", "Write each module in a file to a file of its own", FileVerbs.SplitModules),
        new("padrom", "SIZE FILE...", "Pad files to a size", FileVerbs.Pad,
            "-b        Pad at the beginning",
            "-c=BYTE   Pad with this: 255, $FF, %11111111 or 0377 ($FF)"),
        new("rename", "IMAGE,FILE NAME", "Rename a file", RbfEditVerbs.Rename),
        new("reveal", "IMAGE SECTOR[:BYTE]", "Say what is at a place on a disk", RbfVolumeVerbs.Reveal,
            "-b        The place is a count of bytes from the start of sector 0",
            "-d        The boot track is a Dragon's"),
    ];

    public static Verb[] Decb()
    {
        string[] types =
        [
            "-0 to -3  A BASIC program, BASIC data, machine language, or text",
            "-a -b     ASCII or binary",
        ];
        return
        [
            new("attr", "IMAGE,FILE...", "Show or change the types of files", BasicVerbs.Attr, types),
            new("binbust", "INPUT OUTPUT", "Strip a LOADM file down to its bytes", BasicVerbs.StripBinary),
            new("copy", "SOURCE... TARGET", "Copy files to, from and between images", CopyVerbs.CopyBasic,
                [.. types, Replace, Lines, Tokens, "-c        Join the blocks of a LOADM file where they touch"]),
            new("dir", "IMAGE...", "List the files on a disk", BasicVerbs.Dir),
            new("dsave", "[SOURCE] TARGET", "Print the commands that copy all files", TreeCopy.Run,
                Execute, Replace, Lines, Tokens, Buffer),
            new("dskini", "IMAGE...", "Make an empty image", BasicVerbs.Format,
                "-3 -4 -8  35, 40 or 80 tracks (35)",
                "-hN       An HDB-DOS hard disk of N drives",
                "-nNAME    The HDB-DOS name of the disk",
                "-s        Leave the first 17 tracks for OS-9"),
            Dump(),
            new("free", "IMAGE...", "Show the free space", BasicVerbs.Free),
            new("fstat", "IMAGE,FILE...", "Show directory entries and their granules", BasicVerbs.Stat),
            new("hdbconv", "SOURCE TARGET", "Convert an HDB-DOS image to or from 512-byte sectors", BasicVerbs.Convert,
                "-5        From 256 bytes to 512 (the default)",
                "-2        From 512 bytes to 256"),
            new("kill", "IMAGE,FILE...", "Delete files", BasicVerbs.Kill),
            new("list", "FILE...", "Print text files", BasicVerbs.List,
                "-t        List a tokenized BASIC program",
                "-s        Print a LOADM file as S-records"),
            new("rename", "IMAGE,FILE NAME", "Rename a file", BasicVerbs.Rename),
        ];
    }

    public static Verb[] Cecb() =>
    [
        new("bulkerase", "TAPE...", "Make an empty .cas or .wav tape", TapeVerbs.Erase,
            "-sN       Samples a second (22050)",
            "-bN       Bits in a sample: 8, 16, 24 or 32 (16)",
            "-lN       Seconds of silence at the start (0.5)"),
        new("copy", "SOURCE... TARGET", "Copy files to the end of a tape, or from one", TapeVerbs.Copy,
            "-0 to -3  A BASIC program, BASIC data, machine language, or text",
            "-a -b     ASCII or binary",
            "-g -n     With gaps between the blocks, or without",
            "-dN -eN   The load address and the entry of bytes that have no LOADM header",
            Lines,
            "-t -k     Turn BASIC text into tokens, or tokens into text",
            "-s -f     Turn machine language into S-records, or S-records into machine language",
            "-c        Join the blocks of a LOADM file where they touch"),
        new("dir", "TAPE...", "List the files on a tape; ! marks a damaged one", TapeVerbs.Dir),
        Dump(),
        new("dumpblock", "TAPE...", "Show every block in hex", TapeVerbs.DumpBlocks),
        new("fstat", "TAPE,FILE...", "Show name blocks", TapeVerbs.Stat),
        new("list", "TAPE,FILE...", "Print text files", TapeVerbs.List,
            "-t        List a tokenized BASIC program",
            "-s        Print machine language as S-records"),
    ];

    static Verb Dump() => new("dump", "FILE...", "Show files in hex", HexDump.Run,
        "-a -b     As assembler source, in hex or in binary",
        "-e        As a C initializer",
        "-c        Without the characters",
        "-l        Without the offsets",
        "-t -h     Without the heading",
        "-z        Show each block of a LOADM file at its address");
}
