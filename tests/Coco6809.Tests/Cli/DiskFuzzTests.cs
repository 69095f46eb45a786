using System.Text;
using Coco6809.Cli.Disk;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Disks.Transactions;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Tests.Fuzzing;

namespace Coco6809.Tests.Cli;

/// <summary>
/// Runs the verbs in this process, up to the point where they would write to the host. In a command, <c>§</c> is the
/// scratch folder, which has the image <c>i</c>, the file <c>f</c> and the folder <c>out</c>.
/// </summary>
public sealed class DiskFuzzTests : IDisposable
{
    static readonly string[] Os9Commands =
    [
        "attr -e -npr §i,b §i,D", "cmp §i,b §i,D/a", "copy -l §i,b §i,D/a §i,@ §out", "copy -r -o=1 -a=pe §f §i,b",
        "copy §f §i,D/new", "dcheck §i", "del §i,b §i,D/a", "deldir -q §i,D", "dir -a -e -r §i,", "dir §i,D/E/...",
        "dsave -e §i, §out", "dsave -e -r §i,D §i,N", "dump -a §i,D", "free §i", "fstat §i,b §i,D",
        "gen -b=§f -t=§f -l40 §i", "gen -e -d -b=§i, -t=§i, §i", "id §i", "ident §i,b §f", "list §i,D/a",
        "makdir §i,D/E/F/G", "padrom -c=0377 3K §i,b", "rename §i,D/a z", "format -q -t2 -ds -st9 -sz5 -c2 -nX §out/n",
        "reveal §i 1:2", "reveal §i 3:70", "reveal -b -d §i 2500",
    ];

    static readonly string[] BasicCommands =
    [
        "attr -2 -a §i,A.BAS", "binbust §i,B.BIN §out/b", "copy -t §i,A.BAS §out", "copy -c -r §i,B.BIN §i,A.BAS",
        "copy -l §f §i,NEW.TXT:0+0", "dir §i", "dsave -e -t §i, §out", "dump -z §i,B.BIN", "free §i",
        "fstat §i,B.BIN", "hdbconv -5 §i §out/h", "kill §i,A.BAS", "list -t §i,A.BAS", "list -s §i,B.BIN",
        "rename §i,B.BIN C.BIN", "dskini -4 -s -nX §out/n",
    ];

    static readonly byte[] Module = Os9Program.Module("nop");
    static readonly byte[] Binary = BinaryImages.Decb(new([new(0x100, new byte[3000]), new(0x20, Module)], 0x100));
    static readonly byte[] Text = "10 PRINT \"HI\":DATA 1,A:GOTO 10\n20 IF A THEN B ELSE ?SIN(1)'C\n"u8.ToArray();

    readonly Scratch scratch = new();

    public DiskFuzzTests()
    {
        scratch.Write("f", Module);
        Directory.CreateDirectory(scratch["out"]);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_os9_verb_takes_any_image()
    {
        byte[] plain = Os9Image(new(new DiskGeometry(4, 1)));
        byte[][] samples =
        [
            plain, [18, 1, .. plain], [.. "dk"u8, 12, 0, 16, 16, 0, 0, 4, 1, 0, 0, .. plain], Dmk(plain, 4),
            Os9Image(RbfFormat.HardDisk(20_000, 512) with { ClusterSize = 2, Is68K = true }),
            Os9Image(new(new DiskGeometry(3, 2) { Track0Sectors = 10 })),
        ];
        // An image may say that it is large, and grow to that when a file is put at its end.
        new Fuzzer("os9-image", samples) { KeepsLength = true, Runs = 120, AllocationLimit = 16L << 30 }
            .Run(image => RunAll(image, Os9Commands, isBasic: false));
    }

    [Fact]
    public void Every_basic_verb_takes_any_image()
    {
        var volume = DiskImage.Open(new BasicFormat { Label = "L" }.Create());
        new BasicVolume(volume).WriteFile("A.BAS", BasicProgram.Tokenize(Text), BasicFileType.Program, false);
        new BasicVolume(volume).WriteFile("B.BIN", Binary, BasicFileType.MachineLanguage, false);
        byte[] plain = volume.ToBytes()[..(20 * 18 * 256)];
        new Fuzzer("basic-image", plain, [18, 1, 1, 1, .. plain], Dmk(plain, 20)) { KeepsLength = true, Runs = 80 }
            .Run(image => RunAll(image, BasicCommands, isBasic: true));
    }

    [Fact]
    public void The_verbs_for_files_take_any_file()
    {
        string[] os9 = ["ident §i", "ident -s §i", "modbust §i", "list §i"];
        string[] basic = ["list -t §i", "list -s §i", "dump -z §i", "copy -c §i §out", "copy -t §i §d,A"];
        scratch.Write("d", new BasicFormat().Create());
        byte[][] samples = [[.. Module, .. Module], Binary[2990..], Binary, Text, BasicProgram.Tokenize(Text)];
        new Fuzzer("disk-file", samples) { Runs = 100, Words = ["../", "/", "\\", "..\xAE"] }
            .Run(file => RunAll(file, os9, isBasic: false) + RunAll(file, basic, isBasic: true));
    }

    [Fact]
    public void Any_command_line_is_obeyed_or_refused()
    {
        scratch.Write("i", Os9Image(new(new DiskGeometry(4, 1))));
        scratch.Write("d", new BasicFormat().Create());
        var commands = Os9Commands.Concat(BasicCommands.Select(command => "decb " + command.Replace("§i", "§d")));
        new Fuzzer("disk-arguments", commands) { Words = ["-l", "-bs", "-h", "-e", "K"], AllocationLimit = 16L << 30 }
            .Run(bytes =>
            {
                // Whatever is not an option is made a path in the scratch folder, so that nothing else is read.
                string line = Encoding.UTF8.GetString(bytes).Replace("\0", "").Replace("\n", "").Replace("..", ".");
                bool isBasic = line.StartsWith("decb ", StringComparison.Ordinal);
                string[] words = line[(isBasic ? 5 : 0)..].Split(' ');
                var rest = words[1..].Select(word => word is ['-', _, ..] or [>= '0' and <= '9', ..]
                    ? word.Replace("/", "")
                    : "§" + word.Replace("§", ""));
                // Otherwise deldir would ask, and dsave would read the current folder.
                string[] more = words[0] == "deldir" ? ["-q"]
                    : words[0] == "dsave" && words.Count(word => word is not ['-', _, ..]) == 2 ? ["§out"]
                    : [];
                using var workspace = new Workspace(isBasic);
                return Run([words[0], .. rest, .. more], workspace);
            });
    }

    static byte[] Os9Image(RbfFormat format)
    {
        var volume = (format with { Created = DateTime.UnixEpoch, SegmentAllocation = 1 }).Create();
        volume.Clock = () => DateTime.UnixEpoch;
        var folder = volume.Root.CreateDirectory("D");
        folder.CreateDirectory("E");
        folder.CreateFile("a", Os9Access.Read).Write(0, Text);
        volume.Root.CreateFile("b", Os9Access.Everyone).Write(0, Module);
        volume.Root.CreateFile("OS9Boot", Os9Access.Read).Write(0, new byte[600]);
        return volume.Image.ToBytes();
    }

    internal static byte[] Dmk(byte[] sectors, int tracks)
    {
        var image = DiskImage.Open([0, 1, 0x00, 0x19, 0x10, .. new byte[11]]);
        byte[][] data = [.. sectors.Chunk(256)];
        for (int track = 0; track < tracks; track++)
        {
            image.FormatTrack(track, 0, [.. Enumerable.Range(0, 18).Select(index => new FormattedSector(
                new((byte)track, 0, (byte)(index + 1), 1), data.ElementAtOrDefault(track * 18 + index)))]);
        }
        return image.ToBytes();
    }

    string RunAll(byte[] image, string[] commands, bool isBasic)
    {
        scratch.Write("i", image);
        string? first = null;
        foreach (string command in commands)
        {
            using var workspace = new Workspace(isBasic);
            string? failure = Run(command.Split(' '), workspace);
            first ??= failure;
            string allowed = SameFile.Resolve(command == "modbust §i" ? "." : scratch["out"]);
            Assert.All(workspace.Staged, path => Assert.True(RealPath.IsWithin(path, allowed), path));
            if (failure is null && commands == Os9Commands && workspace.HasChanges && !workspace.Staged.Any())
            {
                var written = workspace.LocateOnRbf(scratch["i"]).Image.Image;
                Assert.Null(new RbfCheck(RbfVolume.Mount(written)).Fault);
            }
        }
        return first ?? "";
    }

    /// <summary>Returns the first error.</summary>
    string? Run(string[] words, Workspace workspace)
    {
        bool isBasic = workspace.PrefersBasic;
        string folder = scratch.Folder + Path.DirectorySeparatorChar;
        var call = new VerbCall([.. words[1..].Select(word => word.Replace("§", folder))], workspace, _ => { });
        var verb = Array.Find(isBasic ? VerbTables.Decb() : VerbTables.Os9(), each => each.Name == words[0]);
        try
        {
            if (verb is not null && call.Operands.Count > 0)
                call.Attempt(null, () => verb.Run(call));
            return call.ExitCode == 0 ? null : call.Diagnostics.Items[0].Message;
        }
        catch (UsageException mistake)
        {
            return mistake.Message;
        }
    }
}
