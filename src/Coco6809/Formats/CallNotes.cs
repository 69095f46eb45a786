namespace Coco6809.Formats;

/// <summary>A system call in words, beside what <see cref="CallEffects"/> says of its registers.</summary>
/// <param name="Errors">The names of its usual errors, without their <c>E$</c>.</param>
sealed record CallNotes(string Purpose, string Inputs, string Outputs = "", string Errors = "")
{
    const string Module = "A = type and language, B = attributes and revision, X = past the name";
    const string Linked = Module + ", Y = entry, U = header", Unmapped = Module + ", Y = data size";
    const string Named = "A = type and language, X = name", Pathlist = "A = access mode, X = pathlist";
    const string Program = Named + ", B = extra pages of data, Y = size of the parameters, U = parameters";
    const string Transfer = "A = path, X = buffer, Y = most bytes", Past = "X = past the pathlist";
    const string Bits = "D = first bit, X = bit map, Y = number of bits", Lookup = "BPNam PNNF FNA";

    public static CallNotes? Of(SystemCall call) => call switch
    {
        SystemCall.Link => new("Links to a module in memory", Named, Linked, "MNF BNam ModBsy MemFul"),
        SystemCall.Load => new("Loads the modules of a file", Named, Linked, $"{Lookup} BMID BMCRC BMHP MemFul"),
        SystemCall.NMLink => new("Links to a module without mapping it", Named, Unmapped, "MNF BNam"),
        SystemCall.NMLoad => new("Loads a file without mapping it", Named, Unmapped, $"{Lookup} BMID BMCRC"),
        SystemCall.UnLink => new("Gives up a link to a module", "U = header"),
        SystemCall.UnLoad => new("Gives up a link to a module, by name", Named, "X = past the name", "MNF"),
        SystemCall.Fork => new("Starts a child", Program, "A = its id, X = past the name", "PNNF NEMod PrcFul MemFul"),
        SystemCall.Chain => new("Replaces this process's program", Program, "", "PNNF NEMod MemFul"),
        SystemCall.Wait => new("Waits for a child to end", "", "A = its id, B = its status", "NoChld"),
        SystemCall.Exit => new("Ends the process, and does not return", "B = status"),
        SystemCall.Mem => new(
            "Resizes the data area", "D = size, or 0 to ask", "D = size, Y = its end", "MemFul DelSP"),
        SystemCall.Send => new("Sends a signal", "A = process id, B = signal", "", "IPrcID USigP"),
        SystemCall.Icpt => new("Sets the routine for signals", "X = routine, U = the value that it is given in U"),
        SystemCall.Sleep => new("Sleeps", "X = ticks, or 0 to wait for a signal", "X = ticks left"),
        SystemCall.ID => new("Tells who is running", "", "A = process id, Y = user id"),
        SystemCall.SPrior => new("Sets a process's priority", "A = process id, B = priority", "", "IPrcID"),
        SystemCall.SSWI => new("Sets a software interrupt's routine", "A = 1, 2 or 3, X = routine", "", "ISWI"),
        SystemCall.PErr => new("Prints an error on standard error", "B = error"),
        SystemCall.PrsNam => new(
            "Parses a name", "X = pathlist", "A = the next character, B = length, X = its start, Y = its end", "BNam"),
        SystemCall.CmpNam => new(
            "Compares two names", "B = length, X = a name, Y = one that ends in a high bit", "carry clear if equal"),
        SystemCall.SchBit => new(
            "Finds a run of clear bits", Bits + ", U = the map's end", "D = first bit, Y = number of bits"),
        SystemCall.AllBit => new("Sets bits in a map", Bits),
        SystemCall.DelBit => new("Clears bits in a map", Bits),
        SystemCall.Time => new("Reads the clock", "X = 6 bytes", "year - 1900, month, day, hour, minute, second at X"),
        SystemCall.STime => new("Sets the clock", "X = year - 1900, month, day, hour, minute, second"),
        SystemCall.CRC => new("Adds bytes to a CRC", "X = bytes, Y = count, U = the 3-byte CRC", "the CRC at U"),
        SystemCall.GPrDsc => new("Copies a process descriptor", "A = process id, X = 512 bytes", "", "IPrcID"),
        SystemCall.GBlkMp => new("Copies the map of blocks", "X = 1024 bytes", "D = block size, Y = the map's size"),
        SystemCall.GModDr => new(
            "Copies the module directory", "X = 2048 bytes", "Y = the copy's end, U = the directory's own address"),
        SystemCall.CpyMem => new("Copies other memory", "D = DAT image, X = offset, Y = count, U = buffer"),
        SystemCall.SUser => new("Sets the user id", "Y = user id"),
        SystemCall.Alarm => new("Sets, clears or reads the alarm", "D = action, or process and signal, X = time"),
        SystemCall.AllRAM => new("Allocates blocks", "B = count", "D = the first block", "NoRAM"),
        SystemCall.DelRAM => new("Frees blocks", "B = count, X = the first block"),
        SystemCall.MapBlk => new("Maps blocks", "B = count, X = the first block", "U = their address", "IBA MemFul"),
        SystemCall.ClrBlk => new("Unmaps blocks", "B = count, U = their address", "", "IBA"),
        SystemCall.Attach => new(
            "Attaches a device", "A = access mode, X = name", "U = its entry in the device table", "MNF DevOvf BMode"),
        SystemCall.Detach => new("Detaches a device", "U = its entry in the device table"),
        SystemCall.Dup => new("Duplicates a path", "A = path", "A = the lowest free path", "BPNum PthFul"),
        SystemCall.Create => new(
            "Creates a file", Pathlist + ", B = attributes", "A = path, " + Past, $"{Lookup} CEF Full PthFul"),
        SystemCall.Open => new("Opens a file or a device", Pathlist, "A = path, " + Past, $"{Lookup} Share PthFul"),
        SystemCall.MakDir => new("Makes a directory", "B = attributes, X = pathlist", Past, $"{Lookup} CEF Full"),
        SystemCall.ChgDir => new("Changes the data or execution directory", Pathlist, Past, Lookup),
        SystemCall.Delete => new("Deletes a file", "X = pathlist", Past, $"{Lookup} Share"),
        SystemCall.DeletX => new("Deletes a file in either directory", Pathlist, Past, $"{Lookup} Share"),
        SystemCall.Seek => new("Sets a file's position", "A = path, X = high word, U = low word", "", "BPNum"),
        SystemCall.Read => new("Reads bytes", Transfer, "Y = bytes read", "EOF BPNum BMode Read"),
        SystemCall.ReadLn => new("Reads up to a CR, with editing", Transfer, "Y = bytes read", "EOF BPNum BMode Read"),
        SystemCall.Write => new(
            "Writes bytes", "A = path, X = buffer, Y = count", "Y = bytes written", "BPNum BMode Full Write"),
        SystemCall.WritLn => new("Writes up to a CR", Transfer, "Y = bytes written", "BPNum BMode Full Write"),
        SystemCall.GetStt => new("Asks about a path", "A = path, B = an SS. code", "by the code", "BPNum UnkSvc"),
        SystemCall.SetStt => new("Controls a path", "A = path, B = an SS. code", "by the code", "BPNum UnkSvc"),
        SystemCall.Close => new("Closes a path", "A = path", "", "BPNum"),
        _ => null,
    };
}
