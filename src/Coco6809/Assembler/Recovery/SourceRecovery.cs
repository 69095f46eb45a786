using Coco6809.Formats;
using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <param name="Format">Os9, Decb or Raw; null to tell from the bytes.</param>
/// <param name="Origin">Where a raw binary loads.</param>
/// <param name="Entries">More addresses, or offsets in a module, at which code starts.</param>
sealed record RecoveryOptions(
    OutputFormat? Format = null, int Origin = 0, IReadOnlyList<int>? Entries = null, CpuModel Cpu = CpuModel.Hd6309);

/// <param name="Format">The format in which the source assembles back to the same bytes.</param>
sealed record RecoveredSource(string Text, OutputFormat Format);

/// <summary>Turns OS-9 modules, a Disk BASIC binary or raw bytes back into source.</summary>
sealed class SourceRecovery
{
    public const int SizeLimit = 2 << 20;

    const int MemorySize = 0x10000;
    const int BlockHeaderSize = 5;

    readonly SourceWriter writer = new();
    readonly RecoveryOptions options;
    int parts;

    SourceRecovery(RecoveryOptions options) => this.options = options;

    /// <exception cref="InvalidDataException">The file is not of the format that was asked for.</exception>
    public static RecoveredSource Recover(byte[] file, RecoveryOptions options)
    {
        var recovery = new SourceRecovery(options);
        var format = (options.Format ?? Detect(file)) switch
        {
            OutputFormat.Os9 => recovery.WriteModules(file),
            OutputFormat.Decb => recovery.WriteBlocks(file),
            _ => recovery.WriteRaw(file),
        };
        string flag = format switch { OutputFormat.Os9 => "--format=os9", OutputFormat.Decb => "--decb", _ => "--raw" };
        string definitions = recovery.writer.CallEquates is { Length: > 0 } some ? "\n" + some : "";
        return new($"* Assemble with: coco asm {flag}\n{definitions}{recovery.writer}", format);
    }

    static OutputFormat Detect(byte[] file)
    {
        const int Granule = 2304;
        if (ModuleAt(file, 0) is not null)
            return OutputFormat.Os9;
        try
        {
            // A file taken from a disk may be padded to the end of its last granule.
            var blocks = DecbReader.Read(file).Blocks;
            int length = blocks.Sum(block => block.Bytes.Length + BlockHeaderSize) + BlockHeaderSize;
            return blocks.Count > 0 && file.Length - length < Granule ? OutputFormat.Decb : OutputFormat.Raw;
        }
        catch (InvalidDataException)
        {
            return OutputFormat.Raw;
        }
    }

    static Os9Module? ModuleAt(byte[] file, int start)
    {
        var header = new Os9Module(file[start..Math.Min(start + Os9Module.CommonHeaderSize, file.Length)]);
        return header.HasHeader && header.Size <= file.Length - start
            && new Os9Module(file[start..(start + header.Size)]) is { IsWhole: true } module ? module : null;
    }

    /// <summary>Keeps the labels of each module, or of each bank of memory, apart.</summary>
    string NextSuffix() => ++parts == 1 ? "" : $"_{parts}";

    OutputFormat WriteModules(byte[] file)
    {
        if (ModuleAt(file, 0) is null)
            throw new InvalidDataException("it does not start with a whole OS-9 module");
        for (int start = 0; start < file.Length;)
        {
            int end = start;
            while (end < file.Length && (file[end] != Os9Module.Sync >> 8 || ModuleAt(file, end) is null))
                end++;
            writer.BlankLine();
            if (end > start)
                writer.Data("", file.AsSpan(start..end));
            else
                end += Write(ModuleAt(file, start)!);
            start = end;
        }
        return OutputFormat.Os9;
    }

    int Write(Os9Module module)
    {
        string suffix = NextSuffix();
        bool isLong = module.Type != ModuleType.Descriptor && module.NameOffset >= Os9Module.ExecutableHeaderSize
            && module.CrcOffset >= Os9Module.ExecutableHeaderSize;
        int body = isLong ? Os9Module.ExecutableHeaderSize : Os9Module.CommonHeaderSize;
        bool hasName = module.NameEnd > 0, hasEntry = isLong && module.HasEntry && module.Language is 1 or 7
            && module.ExecutionOffset >= body && module.ExecutionOffset < module.CrcOffset;
        var map = new CodeMap(module.Bytes.AsMemory(0, module.CrcOffset), 0, isModule: true, options.Cpu);
        map.Exclude(0, body);
        if (hasName)
            map.Exclude(module.NameOffset, module.NameEnd - module.NameOffset);
        if (hasEntry)
            Analyse([map], [module.ExecutionOffset]);
        else if (options.Entries is { Count: > 0 })
            Analyse([map], []);
        if (hasName)
            map.Label(module.NameOffset);

        string name = hasName ? LabelAt(module.NameOffset) : $"${module.NameOffset:X4}";
        string entry = hasEntry && map.StartOf(module.ExecutionOffset) == module.ExecutionOffset
            ? LabelAt(module.ExecutionOffset)
            : $"${module.ExecutionOffset:X4}";
        bool isSound = module.ParityIsRight && module.CrcIsRight;
        if (isSound)
        {
            string kind = $"${module.TypeAndLanguage:X2},${module.AttributesAndRevision:X2}";
            writer.Line("", "mod", $"eom{suffix},{name},{kind}" + (isLong ? $",{entry},${module.DataSize:X4}" : ""));
        }
        else
        {
            writer.Line("", "org", "0        this module's parity or CRC is wrong, and is kept so");
            writer.Data("", module.Bytes.AsSpan(0, body));
        }
        writer.Write(map, body, module.CrcOffset, LabelAt);
        if (isSound)
            writer.Line("", "emod");
        else
            writer.Data("", module.Bytes.AsSpan(module.CrcOffset));
        writer.Line("eom" + suffix, "equ", "*");
        return module.Size;

        string LabelAt(int offset) => suffix.Insert(0, hasName && offset == module.NameOffset ? "name"
            : hasEntry && offset == module.ExecutionOffset ? "start"
            : $"L{offset:X4}");
    }

    OutputFormat WriteBlocks(byte[] file)
    {
        var image = DecbReader.Read(file);
        // The assembler joins adjacent blocks and adds no padding, so a file with either spells its headers out.
        bool isPlain = BinaryImages.Decb(image).AsSpan().SequenceEqual(file);
        var maps = image.Blocks.Select(block => MapOf(block.Bytes, block.Address)).ToList();
        Analyse(maps, [image.Entry]);
        foreach (var (block, map) in image.Blocks.Zip(maps))
        {
            writer.BlankLine();
            if (!isPlain)
                WriteHeader(0, block.Bytes.Length, block.Address);
            Write(map);
            writer.Data("", block.Bytes.Span[map.Bytes.Length..]);
        }
        if (isPlain)
        {
            writer.Line("", "end", $"${image.Entry:X4}");
            return OutputFormat.Decb;
        }
        int end = image.Blocks.Sum(block => block.Bytes.Length + BlockHeaderSize);
        WriteHeader(0xFF, (file[end + 1] << 8) | file[end + 2], image.Entry);
        writer.Data("", file.AsSpan(end + BlockHeaderSize));
        return OutputFormat.Raw;

        void WriteHeader(int kind, int length, int address)
        {
            writer.Line("", "org", "0");
            writer.Line("", "fcb", $"${kind:X2}");
            writer.Line("", "fdb", $"${length:X4},${address:X4}");
        }
    }

    OutputFormat WriteRaw(byte[] file)
    {
        for (int start = 0; start < file.Length;)
        {
            var map = MapOf(file.AsMemory(start), options.Origin);
            Analyse([map], [options.Origin]);
            writer.BlankLine();
            Write(map);
            start += map.Bytes.Length;
        }
        return OutputFormat.Raw;
    }

    /// <summary>A map of as many of the bytes as fit before the end of memory.</summary>
    CodeMap MapOf(ReadOnlyMemory<byte> bytes, int origin) =>
        new(bytes[..Math.Min(bytes.Length, MemorySize - origin)], origin, isModule: false, options.Cpu);

    void Write(CodeMap map)
    {
        string suffix = NextSuffix();
        writer.Line("", "org", $"${map.Origin:X4}");
        writer.Write(map, map.Origin, map.Origin + map.Bytes.Length, address => $"L{address:X4}{suffix}");
    }

    /// <summary>Finds the last map that holds an address. A file may have thousands of blocks.</summary>
    static Func<int, CodeMap?> HolderFinder(List<CodeMap> maps)
    {
        if (maps is [var only])
            return _ => only;
        var holders = new CodeMap?[MemorySize];
        foreach (var map in maps)
            holders.AsSpan(map.Origin, map.Bytes.Length).Fill(map);
        return holders.ElementAtOrDefault;
    }

    void Analyse(List<CodeMap> maps, int[] entries)
    {
        int[] starts = [.. entries, .. options.Entries ?? []];
        var pending = new Queue<int>(starts);
        var holderOf = HolderFinder(maps);
        HashSet<int> seen = [];
        while (pending.TryDequeue(out int address))
        {
            if (seen.Add(address))
                holderOf(address)?.Trace(address).ForEach(pending.Enqueue);
        }
        foreach (var map in maps)
        {
            map.Finish();
            foreach (int start in starts.Where(map.Contains))
                map.Label(start);
        }
    }
}
