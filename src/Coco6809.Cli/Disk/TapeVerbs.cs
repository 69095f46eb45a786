using System.Globalization;
using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Tapes;
using Coco6809.Disks.Transactions;
using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary>The commands of ToolShed's <c>cecb</c>.</summary>
static class TapeVerbs
{
    const int RecordSize = 32;

    public static void Erase(VerbCall call)
    {
        var flags = call.Flags("s= b= l=");
        int rate = ToolShedNumber.Parse(
            flags.GetValueOrDefault("s", "22050"), WaveFile.LowestRate, WaveFile.HighestRate, "the sample rate");
        int bits = ToolShedNumber.Parse(flags.GetValueOrDefault("b", "16"), 8, 32, "the bits of a sample");
        if (bits % 8 != 0)
            throw new UsageException("-b takes 8, 16, 24 or 32");
        if (!double.TryParse(flags.GetValueOrDefault("l", "0.5"), CultureInfo.InvariantCulture, out double seconds)
            || seconds is not (>= 0 and <= 60))
            throw new UsageException("-l takes from 0 to 60 seconds");
        // A short half-cycle would be a tone.
        var silence = new Tape(seconds < 0.01 ? [] : [(int)(seconds * 1e6)]);
        call.ForEach(path => call.Workspace.Locate(path).Write(new(
            !Tape.IsTapeName(path) ? throw NotATape()
            : Tape.IsWaveName(path) ? new WaveFile(rate, bits, default).Append(silence).ToBytes()
            : [])));
    }

    public static void Copy(VerbCall call)
    {
        var options = call.Options(BasicVerbs.TypeOptions + " g n d= e= l t k s f c r");
        var flags = options.GroupBy(option => option.Name).ToDictionary(same => same.Key, same => same.Last().Value);
        CopyVerbs.ForEachPair(call, (source, target) =>
        {
            var data = source.Read();
            var file = (source as TapeLocation)?.File ?? new("", data.Type, data.Bytes) { IsAscii = data.IsAscii };
            if (flags.ContainsKey("f"))
            {
                if (TextImageReader.Read($"{source}", file.Bytes, call.Diagnostics) is not { } image)
                    throw new InvalidDataException("its records cannot be read");
                file = new("", BasicFileType.MachineLanguage, BinaryImages.Decb(image));
            }
            var (type, isAscii) = BasicVerbs.Changed(file.Type, file.IsAscii, options);
            file = Translated(file with { Type = type, IsAscii = isAscii }, flags, source is HostLocation, target);
            if (target is TapeLocation { IsDirectory: false, Exists: true })
            {
                call.Diagnostics.Warn(
                    "tape-duplicate",
                    null,
                    $"{target} is already on the tape, and the older one will be loaded first",
                    "a tape is only added to; start again with `bulkerase`");
            }
            if (target is TapeLocation tape)
                tape.Append(ForTape(file, flags, source is TapeLocation));
            else
                target.Write(new(file.Bytes) { Type = file.Type, IsAscii = file.IsAscii });
        });
    }

    public static void Dir(VerbCall call) => ForEach(call, tape =>
    {
        call.Print($"Directory of: {tape}\n\n");
        foreach (var file in TapeFile.Find(tape.Tape.Signal))
        {
            char kind = file.IsAscii ? 'A' : 'B';
            int type = (int)file.Type;
            char mark = file.Fault is null ? ' ' : '!';
            call.Print($"{mark} {file.Name,-8} {type} (${type:x2}) {kind} (${(int)kind:x2})\n");
        }
        call.Print("\n");
    });

    public static void Stat(VerbCall call) => ForEach(call, tape =>
    {
        var file = tape.File;
        string[] types = ["BASIC Program", "Data", "M/L Program", "Text Editor Source"];
        call.Print(
            $"File Information for {tape}\n"
            + $"  File type            : {types.ElementAtOrDefault((int)file.Type)} (${(int)file.Type:x2})\n"
            + $"  Data type            : {(file.IsAscii ? "ASCII ($ff)" : "Binary ($00)")}\n"
            + $"  Gap type             : {(file.HasGaps ? "Yes ($ff)" : "No ($00)")}\n"
            + $"  ML Load Address      : {file.LoadAddress} (${file.LoadAddress:x4})\n"
            + $"  ML Execution Address : {file.Entry} (${file.Entry:x4})\n\n");
    });

    public static void DumpBlocks(VerbCall call) => ForEach(call, tape =>
    {
        const int Row = 16;
        foreach (var block in TapeBlock.Find(tape.Tape.Signal))
        {
            string sum = block.IsSound ? $"CKSUM=0x{block.Checksum:x2}" : "wrong checksum";
            call.Print($"Block: Type=0x{block.Type:x2}, Len={block.Data.Length}, {sum}\n");
            foreach (var (row, bytes) in block.Data.Chunk(Row).Index())
                call.Print($"  {row * Row:x4}: {string.Join(' ', bytes.Select(value => $"{value:x2}"))}\n");
            call.Print("\n");
        }
    });

    public static void List(VerbCall call)
    {
        var flags = call.Flags("t s");
        call.ForEach(path =>
        {
            var file = Locate(call, path).File;
            if (flags.ContainsKey("s"))
                call.Print(LineEnds.ToHost(TextImages.LinkedSRecords(file.ToImage(), RecordSize)));
            else
                FileVerbs.PrintText(call, flags.ContainsKey("t") && !file.IsAscii ? Listing(file) : file.SoundBytes);
        });
    }

    static DiskException NotATape() => new(DiskError.WrongType, "the name of a tape ends in .cas or .wav");

    static TapeLocation Locate(VerbCall call, string path) =>
        Tape.IsTapeName(path.Contains(',') && !File.Exists(path) ? path[..path.LastIndexOf(',')] : path)
            ? (TapeLocation)call.Workspace.LocateOnImage(path)
            : throw NotATape();

    static void ForEach(VerbCall call, Action<TapeLocation> action)
    {
        call.Options("");
        call.ForEach(path => action(Locate(call, path)));
    }

    static byte[] Listing(TapeFile file) => BasicProgram.List(
        BasicProgram.IsTokenized(file.SoundBytes) ? file.Bytes : BasicProgram.WithHeader(file.Bytes));

    static TapeFile Translated(TapeFile file, Dictionary<string, string> flags, bool fromHost, Location target)
    {
        bool toHost = target is HostLocation;
        if (flags.ContainsKey("c"))
            file = file with { Bytes = BinaryImages.Decb(DecbReader.Consolidate(DecbReader.Read(file.Bytes))) };
        if (flags.ContainsKey("s"))
        {
            var image = fromHost ? DecbReader.Read(file.Bytes) : file.ToImage();
            return file with { Bytes = TextImages.LinkedSRecords(image, RecordSize), IsAscii = true };
        }
        if (flags.ContainsKey("t"))
        {
            byte[] tokens = BasicProgram.WithHeader(BasicProgram.Lines(file.Bytes));
            return file with { Bytes = tokens, Type = BasicFileType.Program, IsAscii = false };
        }
        if (flags.ContainsKey("k"))
            file = file with { Bytes = Listing(file), Type = BasicFileType.Program, IsAscii = true };
        return toHost && (flags.ContainsKey("k") || (flags.ContainsKey("l") && !fromHost))
            ? file with { Bytes = LineEnds.ToHost(file.Bytes) }
            : flags.ContainsKey("l") && fromHost && !toHost
                ? file with { Bytes = LineEnds.ToDisk(SourceText.Decode(file.Bytes).Span) }
                : file;
    }

    /// <summary>
    /// A tape holds a LOADM file of one block as that block's bytes, and any other with gaps. BASIC reads ASCII a block
    /// at a time, so that needs gaps too.
    /// </summary>
    static TapeFile ForTape(TapeFile file, Dictionary<string, string> flags, bool fromTape)
    {
        bool? gaps = flags.ContainsKey("g") ? true : flags.ContainsKey("n") ? false : fromTape ? file.HasGaps : null;
        if (file is { Type: BasicFileType.Program, IsAscii: false } && BasicProgram.IsTokenized(file.Bytes))
            file = file with { Bytes = BasicProgram.Lines(file.Bytes) };
        bool isLoadm = file is { Type: BasicFileType.MachineLanguage, IsAscii: false } && (!fromTape || file.HasGaps);
        if (isLoadm && (gaps == false || (gaps is null && !flags.ContainsKey("d"))))
        {
            var image = DecbReader.Read(file.Bytes);
            if (image.Runs() is [var only])
                file = file with { Bytes = only.Bytes.ToArray(), LoadAddress = only.Address, Entry = image.Entry };
            else
                gaps ??= true;
            if (gaps == false && image.Runs().Count != 1)
                throw new InvalidDataException("-n needs a binary of one block; -g takes any");
        }
        return file with
        {
            HasGaps = gaps ?? file.IsAscii,
            LoadAddress = Address("d") ?? file.LoadAddress,
            Entry = Address("e") ?? file.Entry,
        };

        int? Address(string option) => flags.TryGetValue(option, out string? text)
            ? ToolShedNumber.Parse(text, 0, ushort.MaxValue, "an address")
            : null;
    }
}
