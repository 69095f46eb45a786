using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Transactions;
using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary>The commands of <c>decb</c> alone.</summary>
static class BasicVerbs
{
    public const string TypeOptions = "0 1 2 3 a b";

    public static (BasicFileType Type, bool IsAscii) Changed(
        BasicFileType type, bool isAscii, List<(string Name, string Value)> options)
    {
        foreach (var (name, _) in options)
        {
            type = name is [>= '0' and <= '3'] ? (BasicFileType)(name[0] - '0') : type;
            isAscii = name == "a" || (isAscii && name != "b");
        }
        return (type, isAscii);
    }

    public static void Format(VerbCall call)
    {
        var format = new BasicFormat();
        foreach (var (name, value) in call.Options("3 4 8 h= n= s"))
        {
            format = name switch
            {
                "h" => format with { Drives = ToolShedNumber.Parse(value, 1, BasicFormat.MostDrives, "-h") },
                "n" => format with { Label = value },
                "s" => format with { IsShared = true },
                _ => format with { Tracks = name == "3" ? 35 : name == "4" ? 40 : 80 },
            };
        }
        if (format is { Drives: > 1, Tracks: not 35 })
            throw new UsageException("the drives of an HDB-DOS disk have 35 tracks");
        call.ForEach(path => new HostLocation(call.Workspace, path.TrimEnd(',')).WriteImage(format.Create()));
    }

    public static void Dir(VerbCall call) => ForEach(call, "", location => PrintDirectory(call, location));

    public static void PrintDirectory(VerbCall call, BasicLocation disk)
    {
        call.Print($"Directory of: {Visible.Text($"{disk}")}\n\n");
        if (disk.Volume.Label is { Length: > 0 } label)
            call.Print($"{Visible.Text(label)}\n");
        foreach (var entry in disk.Volume.Entries())
        {
            call.Attempt($"{disk}", () => call.Print(
                $"{Visible.Text(entry.Stem),-8} {Visible.Text(entry.Extension),-3}  {(int)entry.Type}  "
                + $"{(entry.IsAscii ? 'A' : 'B')}  {Granules(entry)}\n"));
        }

        int Granules(BasicEntry entry) => disk.Volume.HasGranules(entry) ? disk.Volume.Chain(entry).Count : 0;
    }

    public static void Free(VerbCall call) => ForEach(call, "", disk => call.Print(
        $"Free granules: {disk.Volume.FreeGranules} ({disk.Volume.FreeGranules * BasicVolume.GranuleSize} bytes)\n"));

    public static void Kill(VerbCall call) =>
        ForEach(call, "", file => file.Writable.Delete(file.Entry), changes: true);

    public static void Attr(VerbCall call) => ForEach(call, TypeOptions, file =>
    {
        var entry = file.Entry;
        var (type, isAscii) = Changed(entry.Type, entry.IsAscii, call.Options(TypeOptions));
        if ((type, isAscii) != (entry.Type, entry.IsAscii))
            file.Writable.Update(entry with { Type = type, IsAscii = isAscii });
        string name =
            TypeName(type, "BASIC program", "BASIC data file", "Machine-language program", "Text editor file");
        call.Print($"File type:  {name} ({(int)type})\nData type:  {(isAscii ? "ASCII (255)" : "Binary (0)")}\n\n");
    }, changes: call.HasOptions);

    public static void Stat(VerbCall call) => ForEach(call, "", file =>
    {
        var entry = file.Entry;
        var chain = file.Volume.Chain(entry);
        call.Print($"""
            File Information for {Visible.Text($"{file}")}
              File type          : {TypeName(entry.Type, "BASIC Program", "Data", "M/L Program", "Text Editor Source")}
              Data type          : {(entry.IsAscii ? "ASCII" : "Binary")}
              File size          : {chain.Sum(link => link.Bytes)} bytes
              First granule      : {entry.FirstGranule}
              Last sector        : {entry.LastSectorBytes} bytes
              FAT chain          : {string.Concat(chain.Select(link => $"[{link.Granule}:{link.Bytes}] "))}

            """);
    });

    public static void Rename(VerbCall call)
    {
        if (call.Operands is not [_, var name])
            throw new UsageException("name one file, and then its new name");
        call.Operands.RemoveAt(1);
        ForEach(call, "", file => file.Writable.Rename(file.Entry, name), changes: true);
    }

    public static void List(VerbCall call)
    {
        const int RecordSize = 32;
        var flags = call.Flags("t s");
        call.ForEach(path =>
        {
            byte[] bytes = call.Workspace.Locate(path).Read().Bytes;
            if (flags.ContainsKey("s"))
                call.Print(LineEnds.ToHost(TextImages.LinkedSRecords(DecbReader.Read(bytes), RecordSize)));
            else if (flags.ContainsKey("t") && BasicProgram.IsTokenized(bytes))
                FileVerbs.PrintText(call, BasicProgram.List(bytes));
            else
                FileVerbs.PrintText(call, bytes);
        });
    }

    public static void StripBinary(VerbCall call) =>
        Transform(call, "", bytes => BinaryImages.Raw(DecbReader.Read(bytes)));

    /// <summary>An IDE drive holds one 256-byte sector in the first half of each of its own.</summary>
    public static void Convert(VerbCall call) => Transform(call, "2 5", bytes =>
    {
        const int Size = BasicVolume.SectorSize;
        var (from, to) = call.Options("2 5") is [.., ("2", _)] ? (2 * Size, Size) : (Size, 2 * Size);
        if (bytes.Length % from != 0 || (long)bytes.Length / from * to > DiskImage.SizeLimit)
            throw new InvalidDataException($"it is too large, or is not whole sectors of {from} bytes");
        byte[] converted = new byte[bytes.Length / from * to];
        for (int sector = 0; sector < bytes.Length / from; sector++)
            bytes.AsSpan(sector * from, Size).CopyTo(converted.AsSpan(sector * to));
        return converted;
    });

    static void Transform(VerbCall call, string options, Func<byte[], byte[]> change)
    {
        call.Options(options);
        if (call.Operands is not [var source, var target])
            throw new UsageException("name one input and one output");
        call.WillChange([target]);
        byte[] result = [];
        if (call.Attempt(source, () => result = change(call.Workspace.Locate(source).Read().Bytes)))
            call.Attempt(target, () => call.Workspace.Locate(target).Write(new(result)));
    }

    static void ForEach(VerbCall call, string options, Action<BasicLocation> action, bool changes = false)
    {
        call.Options(options);
        if (changes)
            call.WillChange(call.Operands);
        call.ForEach(path => action(call.Workspace.LocateOnBasic(path)));
    }

    static string TypeName(BasicFileType type, params string[] names) =>
        names.ElementAtOrDefault((int)type) ?? "Unknown";
}
