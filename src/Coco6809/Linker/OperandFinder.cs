using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Linker;

enum OperandUse
{
    /// <summary>Data, or bytes that cannot be shown to be code.</summary>
    Other,
    Immediate,
    Direct,
    Extended,
    IndexOffset,
    PcRelative,
}

/// <summary>
/// Works out what an instruction does with relocated bytes, which an object does not say. Debug info gives the start
/// of the instruction. Without it, the bytes from one label to the next count as code only if all of them decode.
/// </summary>
sealed class OperandFinder(LinkReporter reporter)
{
    const int ExtendedIndirect = 0x9F;
    const int Os9CallLength = 3;

    /// <summary>More bytes than any line of instructions has.</summary>
    const int LongestLine = 16;

    readonly Dictionary<LinkedSection, Dictionary<int, OperandUse>> swept = [];
    readonly Dictionary<LinkedSection, ILookup<int, string>> labels = [];

    /// <summary>A quick test that spares most references to variables the decoding.</summary>
    public static bool MayBeExtended(SectionPlace place) => place.Offset > 0
        && place.Section.Bytes[place.Offset - 1] is var before
        && (before >> 4 is 0x7 or 0xB or 0xF || before == ExtendedIndirect);

    /// <summary>The name of a label at that very place.</summary>
    public string? LabelAt(SectionPlace place)
    {
        if (!labels.TryGetValue(place.Section, out var names))
        {
            labels[place.Section] = names = place.Section.Source.Locals.Where(symbol => !symbol.IsSectionBase)
                .ToLookup(symbol => symbol.Value, symbol => symbol.SourceName);
        }
        return names[place.Offset].FirstOrDefault();
    }

    public OperandUse UseOf(SectionPlace place, int width)
    {
        var (section, offset) = place;
        if (reporter.LineAt(place) is not { } line)
        {
            if (!swept.TryGetValue(section, out var uses))
                swept[section] = uses = Sweep(section.Source);
            return uses.GetValueOrDefault(offset);
        }
        // One line may be several instructions, as the convenience forms are.
        for (int at = line.Offset; line is { Kind: LineKind.Instruction, Length: <= LongestLine } && at <= offset;)
        {
            var instruction = Decode(section.Source, at);
            at += instruction.Length;
            if (at == offset + width)
                return UseIn(instruction, section.Source, offset);
        }
        return OperandUse.Other;
    }

    static Dictionary<int, OperandUse> Sweep(ObjectSection section)
    {
        byte[] widths = new byte[section.Size];
        foreach (var relocation in section.Relocations.Where(each => each.Offset < section.Size))
            widths[relocation.Offset] |= (byte)(2 - (int)relocation.Width);
        int[] starts =
            [.. section.Locals.Select(symbol => symbol.Value).Append(0).Append(section.Size).Distinct().Order()];
        Dictionary<int, OperandUse> uses = [];
        for (int i = 0; i + 1 < starts.Length && starts[i] < section.Size; i++)
        {
            if (starts[i] >= 0
                && widths.AsSpan(starts[i]..Math.Min(starts[i + 1], section.Size)).ContainsAnyExcept((byte)0))
            {
                foreach (var (offset, use) in SweepRun(section, widths, starts[i], starts[i + 1]))
                    uses[offset] = use;
            }
        }
        return uses;
    }

    static List<(int Offset, OperandUse Use)> SweepRun(ObjectSection section, byte[] widths, int start, int end)
    {
        List<(int, OperandUse)> found = [];
        for (int at = start; at < end;)
        {
            var instruction = Decode(section, at);
            int next = at + instruction.Length;
            // The byte after SWI2 is the number of an OS-9 call.
            if (instruction.Mnemonic is "swi2" or "os9")
            {
                at += Os9CallLength;
                continue;
            }
            if (!instruction.IsDocumented || next > end)
                return [];
            for (int offset = at; offset < next; offset++)
            {
                if (widths[offset] == 0)
                    continue;
                var use = offset > at && offset + widths[offset] == next
                    ? UseIn(instruction, section, offset)
                    : default;
                if (use == OperandUse.Other)
                    return [];
                found.Add((offset, use));
            }
            if (instruction.EndsFlow)
                break;
            at = next;
        }
        return found;
    }

    static DecodedInstruction Decode(ObjectSection section, int offset) =>
        InstructionDecoder.Decode(at => at < section.Code.Length ? section.Code.Span[at] : 0, offset, CpuModel.Hd6309);

    static OperandUse UseIn(DecodedInstruction instruction, ObjectSection section, int offset) =>
        instruction.Mode switch
        {
            AddressingMode.Immediate8 or AddressingMode.Immediate16 or AddressingMode.Immediate32 =>
                OperandUse.Immediate,
            AddressingMode.Direct or AddressingMode.BitTransfer => OperandUse.Direct,
            AddressingMode.Extended => OperandUse.Extended,
            AddressingMode.Relative8 or AddressingMode.Relative16 => OperandUse.PcRelative,
            AddressingMode.Indexed => section.Code.Span[Math.Max(offset - 1, 0)] switch
            {
                ExtendedIndirect => OperandUse.Extended,
                var postbyte => (postbyte & 0x8E) == 0x8C ? OperandUse.PcRelative : OperandUse.IndexOffset,
            },
            _ => OperandUse.Other,
        };
}
