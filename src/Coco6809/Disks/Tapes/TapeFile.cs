using System.Text;
using Coco6809.Disks.Basic;
using Coco6809.Formats;

namespace Coco6809.Disks.Tapes;

/// <summary>A file on a tape: a name block, data blocks and an end block.</summary>
sealed record TapeFile(string Name, BasicFileType Type, byte[] Bytes)
{
    public const int NameLength = 8;

    const int HeaderLength = 15;

    public bool IsAscii { get; init; }

    /// <summary>Whether the motor stops between its blocks. Machine language then has LOADM's format.</summary>
    public bool HasGaps { get; init; }

    public int Entry { get; init; }

    public int LoadAddress { get; init; }

    /// <summary>Why it cannot be read, if it cannot.</summary>
    public string? Fault { get; init; }

    /// <summary>The half-cycle after its last block, on the tape where it was found.</summary>
    public int End { get; init; }

    /// <exception cref="DiskException">The file is damaged.</exception>
    public byte[] SoundBytes =>
        Fault is null ? Bytes : throw new DiskException(DiskError.WrongType, $"{Name}: {Fault}");

    /// <summary>The entry comes before the load address, as CSAVEM writes them.</summary>
    public static TapeFile FromNameBlock(TapeBlock block)
    {
        byte[] header = [.. block.Data, .. new byte[HeaderLength]];
        string name = Encoding.Latin1.GetString(header, 0, NameLength).TrimEnd(' ', '\0');
        return new(Text.Visible.Text(name), (BasicFileType)header[8], [])
        {
            IsAscii = header[9] != 0,
            HasGaps = header[10] == 0xFF,
            Entry = header[11] << 8 | header[12],
            LoadAddress = header[13] << 8 | header[14],
        };
    }

    public static List<TapeFile> Find(Tape tape)
    {
        List<TapeFile> files = [];
        var blocks = TapeBlock.Find(tape);
        for (int first = 0; first < blocks.Count; first++)
        {
            if (blocks[first].Type != TapeBlock.NameType)
                continue;
            int last = first;
            while (last + 1 < blocks.Count && blocks[last].Type != TapeBlock.EndType
                   && blocks[last + 1].Type != TapeBlock.NameType)
                last++;
            var own = blocks[first..(last + 1)];
            files.Add(FromNameBlock(own[0]) with
            {
                Bytes = [.. own.Skip(1).SelectMany(block => block.Data)],
                End = own[^1].End,
                Fault = own.FindIndex(block => !block.IsSound) is >= 0 and var bad
                    ? $"block {bad + 1} has a wrong checksum"
                    : own[^1].Type != TapeBlock.EndType ? "it has no end block, so the tape is cut short" : null,
            });
        }
        return files;
    }

    public IEnumerable<TapeBlock> Blocks() =>
    [
        new(
            TapeBlock.NameType,
            [
                .. Encoding.Latin1.GetBytes(Name.PadRight(NameLength)[..NameLength]), (byte)Type,
                (byte)(IsAscii ? 0xFF : 0), (byte)(HasGaps ? 0xFF : 0), (byte)(Entry >> 8), (byte)Entry,
                (byte)(LoadAddress >> 8), (byte)LoadAddress,
            ]),
        .. Bytes.Chunk(TapeBlock.LongestData).Select(data => new TapeBlock(TapeBlock.DataType, data)),
        new(TapeBlock.EndType, []),
    ];

    /// <summary>What CLOADM would put into memory.</summary>
    /// <exception cref="DiskException">The file is damaged.</exception>
    /// <exception cref="InvalidDataException">It has gaps, and is not in LOADM's format.</exception>
    public LoadImage ToImage() => HasGaps ? DecbReader.Read(SoundBytes) : new([new(LoadAddress, SoundBytes)], Entry);
}
