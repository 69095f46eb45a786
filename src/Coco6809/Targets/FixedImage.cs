using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Symbols;

namespace Coco6809.Targets;

enum ByteRole : byte
{
    Absent,
    Data,
    Operand,
    Opcode,
}

/// <summary>
/// A program that was built for fixed addresses, or one of its overlays or banks. An offset is the address that its
/// byte was assembled for, and no two of its bytes have the same one.
/// </summary>
sealed class FixedImage : CodeImage
{
    static long count;

    readonly List<DebugSection> sections = [];
    int entry = -1;

    FixedImage(string name) : base(new byte[0x10000]) => Name = name;

    public override string Name { get; }

    /// <summary>Each is made once, and only that object stands for it.</summary>
    public override long Identity { get; } = -Interlocked.Increment(ref count);

    public override int Entry => entry;

    public override bool IsFixed => true;

    public override string TypeName => "program";

    /// <summary>By offset. Without debug info, any byte may be an opcode.</summary>
    public ByteRole[] Roles { get; } = new ByteRole[0x10000];

    /// <summary>The offsets of the instructions that jump to themselves.</summary>
    public int[] SelfJumps => field ??=
    [
        .. Enumerable.Range(0, Size - 3)
            .Where(offset => Roles[offset] == ByteRole.Opcode && FixedProgram.IsSelfJump(Bytes.AsSpan(offset), offset)),
    ];

    public ImageSymbols Symbols => field ??= new(this, sections);

    /// <summary>
    /// A new image starts at each section, or without debug info each block, that lands on an earlier one.
    /// </summary>
    public static List<FixedImage> Split(string name, LoadImage program, DebugInfo? debug)
    {
        List<FixedImage> images = [new(name)];
        var loads = new LoadCounter(program);
        var sections = debug?.Sections ?? [];
        foreach (var section in sections.Where(each => each.Space == AddressSpace.Image))
        {
            var lines = section.Lines.Where(line => line.Kind != LineKind.Reserved).ToList();
            var image = RoomFor(lines.SelectMany(line => Addresses(section.Address + line.Offset, line.Length)));
            image.sections.Add(section);
            foreach (var line in lines)
                image.Take(loads, section.Address + line.Offset, line.Length, line.Kind);
        }
        foreach (var block in program.Blocks)
        {
            int[] rest = [.. Addresses(block.Address, block.Bytes.Length).Where(loads.HasMore)];
            var image = rest.Any(at => images[0].Roles[at] != ByteRole.Absent) ? RoomFor(rest) : images[0];
            foreach (int address in rest)
                image.Take(loads, address, 1, LineKind.Instruction);
        }
        foreach (var image in images)
            image.sections.AddRange(sections.Where(each => each.Space != AddressSpace.Image));
        int start = program.Entry != 0 || program.Blocks.Count == 0 ? program.Entry : program.Blocks[0].Address;
        images.FindLast(image => image.Roles[start & 0xFFFF] != ByteRole.Absent)?.entry = start & 0xFFFF;
        return images;

        FixedImage RoomFor(IEnumerable<int> addresses)
        {
            if (addresses.Any(address => address < MemoryMap.IoPage && images[^1].Roles[address] != ByteRole.Absent))
                images.Add(new($"{name} #{images.Count + 1}"));
            return images[^1];
        }
    }

    static IEnumerable<int> Addresses(int start, int length) =>
        Enumerable.Range(start, Math.Min(length, 0x10000)).Select(address => address & 0xFFFF);

    void Take(LoadCounter loads, int start, int length, LineKind kind)
    {
        foreach (int address in Addresses(start, length).Where(loads.HasMore))
        {
            Bytes[address] = loads.Next(address);
            Roles[address] = kind != LineKind.Instruction ? ByteRole.Data
                : address == start ? ByteRole.Opcode
                : ByteRole.Operand;
        }
    }

    /// <summary>
    /// The bytes that a file loads at each address, in order. The nth line for an address made the nth.
    /// </summary>
    sealed class LoadCounter
    {
        readonly int[] next = new int[0x10000], end = new int[0x10000];
        readonly byte[] bytes;

        public LoadCounter(LoadImage program)
        {
            foreach (var block in program.Blocks)
            {
                for (int i = 0; i < block.Bytes.Length; i++)
                    end[(ushort)(block.Address + i)]++;
            }
            int total = 0;
            for (int address = 0; address < end.Length; address++)
                (next[address], total, end[address]) = (total, total + end[address], total);
            bytes = new byte[total];
            foreach (var block in program.Blocks)
            {
                for (int i = 0; i < block.Bytes.Length; i++)
                    bytes[end[(ushort)(block.Address + i)]++] = block.Bytes.Span[i];
            }
        }

        public bool HasMore(int address) => next[address] < end[address];

        public byte Next(int address) => bytes[next[address]++];
    }
}
