using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Symbols;

namespace Coco6809.Targets;

/// <summary>
/// The images of a program that has no operating system to say where they are. An address is located by what is there
/// now, so it does not matter how the code came: by the loader, from a disk, by a copy, or with a switch of banks.
/// </summary>
sealed class FixedProgram(IReadOnlyList<FixedImage> images)
{
    /// <summary>An MMU moves memory by multiples of this.</summary>
    const int SlotSize = GimeMemoryMap.BlockSize;

    /// <summary>How far to each side the code is compared at first.</summary>
    const int Radius = 16;

    /// <summary>Fewer bytes of code than this could be alike by chance.</summary>
    const int LeastEvidence = 3;

    public IReadOnlyList<FixedImage> Images => images;

    /// <summary>The offsets of the instructions that jump to themselves.</summary>
    public IEnumerable<int> SelfJumps => images.SelectMany(image => image.SelfJumps);

    /// <summary>BRA, LBRA or JMP.</summary>
    public static bool IsSelfJump(MemoryMap memory, int address) => IsSelfJump(
        [(byte)memory.Read(address), (byte)memory.Read(address + 1), (byte)memory.Read(address + 2)], address);

    public bool IsContested(int offset) => images.Count(image => image.Roles[offset] != ByteRole.Absent) > 1;

    public CodePlace Locate(MemoryMap memory, int address)
    {
        address &= 0xFFFF;
        CodePlace best = new(address);
        Likeness bestLikeness = default;
        // An image at its own address is tried first, and keeps its place unless another is more alike.
        for (int offset = address; offset < address + 0x10000; offset += SlotSize)
        {
            foreach (var image in images)
            {
                var place = new CodePlace(address, image, offset & 0xFFFF);
                if (image.Roles[place.Offset] == ByteRole.Absent)
                    continue;
                var likeness = Compare(memory, place, Radius);
                if ((offset == address ? IsStillThere(memory, place, likeness) : IsMoved(place, likeness))
                    && (best.Image is null || IsBetter(memory, (place, likeness), (best, bestLikeness))))
                {
                    (best, bestLikeness) = (place, likeness);
                }
            }
            if (best.Image is not null && bestLikeness.WrongBytes == 0)
                break;
        }
        return best;
    }

    public static bool IsSelfJump(ReadOnlySpan<byte> code, int address) =>
        code is [0x20, 0xFE, ..] or [0x16, 0xFF, 0xFD, ..]
        || (code[0] == 0x7E && (code[1] << 8 | code[2]) == address);

    /// <summary>Code that changes itself mostly changes operands, and now and then an opcode.</summary>
    static bool IsStillThere(MemoryMap memory, CodePlace place, Likeness likeness) =>
        likeness.WrongOpcodes * (memory.Read(place.Address) == place.Image!.Bytes[place.Offset] ? 2 : 4)
        <= likeness.Opcodes;

    static bool IsMoved(CodePlace place, Likeness likeness) =>
        likeness is { WrongOpcodes: 0, Evidence: >= LeastEvidence }
        && ((FixedImage)place.Image!).Roles[place.Offset] != ByteRole.Data
        && 4 * likeness.WrongBytes <= likeness.Evidence;

    /// <summary>Two overlays may start alike, so a draw is settled by looking further.</summary>
    static bool IsBetter(
        MemoryMap memory, (CodePlace Place, Likeness Likeness) one, (CodePlace Place, Likeness Likeness) other)
    {
        var (first, second) = (one.Likeness, other.Likeness);
        for (int radius = 8 * Radius; first.WrongBytes == second.WrongBytes && radius <= SlotSize; radius *= 8)
            (first, second) = (Compare(memory, one.Place, radius), Compare(memory, other.Place, radius));
        return first.WrongBytes != second.WrongBytes
            ? first.WrongBytes < second.WrongBytes
            : first.Evidence > second.Evidence;
    }

    /// <summary>Data is left out, since it changes. So are other slots, which may hold other banks.</summary>
    static Likeness Compare(MemoryMap memory, CodePlace place, int radius)
    {
        var (image, inSlot) = ((FixedImage)place.Image!, place.Address % SlotSize);
        Likeness likeness = default;
        for (int by = -Math.Min(radius, inSlot); by < Math.Min(radius, SlotSize - inSlot); by++)
        {
            var role = image.Roles[place.Offset + by];
            if (role < ByteRole.Operand)
                continue;
            int value = memory.Read(place.Address + by), isWrong = value == image.Bytes[place.Offset + by] ? 0 : 1;
            likeness.WrongBytes += isWrong;
            likeness.Evidence += value == 0 ? 0 : 1 - isWrong;
            if (role == ByteRole.Opcode)
                (likeness.Opcodes, likeness.WrongOpcodes) = (likeness.Opcodes + 1, likeness.WrongOpcodes + isWrong);
        }
        return likeness;
    }

    /// <param name="Evidence">Bytes that are alike and are not zero, as empty memory is.</param>
    record struct Likeness(int Opcodes, int WrongOpcodes, int WrongBytes, int Evidence);
}
