using Coco6809.Formats;
using Coco6809.Os9;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Debugging.Coverage;

/// <summary>What happened at one offset of a module.</summary>
/// <param name="Taken">Of the runs, those in which a conditional branch branched.</param>
record struct InstructionCount(long Runs, long Taken, long Cycles);

/// <summary>Counts each instruction of each module that has debug info, in one run.</summary>
sealed class CoverageRecorder(SourceMap sources, long limit = long.MaxValue) : CycleMeter(limit)
{
    readonly Dictionary<(int Size, int Crc), InstructionCount[]> modules = [];
    PlaceCache places;
    Os9Module? module;
    InstructionCount[]? counts;
    int offset;
    bool? hasDrivers;

    /// <summary>By offset; null if the module never ran.</summary>
    public InstructionCount[]? Counts(Os9Module of) => modules.GetValueOrDefault((of.Size, of.Crc));

    /// <summary>The low four bits of the opcode, if a branch that can go either way starts there.</summary>
    public static int? Condition(ReadOnlySpan<byte> code) =>
        (code is [0x10, ..] ? code[1..] : code) is [>= 0x22 and <= 0x2F and var opcode, ..] ? opcode & 0x0F : null;

    public override void Vectoring(int vector)
    {
        base.Vectoring(vector);
        places.Forget();
    }

    protected override void Beginning(int address, int process)
    {
        hasDrivers ??= sources.Modules.Any(each => each.Type >= ModuleType.System);
        var place = process != 0 || hasDrivers.Value ? places.Locate(System, address, process) : new CodePlace(address);
        if (place.Module != module)
            (module, counts) = (place.Module, sources.Sections(place.Module).Count > 0 ? Make(place.Module!) : null);
        if (counts is null)
            return;
        counts[offset = place.Offset].Runs++;
        if (Condition(module!.Bytes.AsSpan(offset)) is { } condition && Holds(condition, System.Cpu.Cc))
            counts[offset].Taken++;
    }

    protected override void Spent(long cycles) => counts?[offset].Cycles += cycles;

    InstructionCount[] Make(Os9Module of) =>
        Counts(of) ?? (modules[(of.Size, of.Crc)] = new InstructionCount[of.Bytes.Length]);

    /// <summary>Each odd condition is the opposite of the one before it.</summary>
    static bool Holds(int condition, int cc)
    {
        bool isLess = (cc & Negative) != 0 != ((cc & Overflow) != 0);
        bool oddOneHolds = (condition >> 1) switch
        {
            1 => (cc & (Carry | Zero)) != 0,
            2 => (cc & Carry) != 0,
            3 => (cc & Zero) != 0,
            4 => (cc & Overflow) != 0,
            5 => (cc & Negative) != 0,
            6 => isLess,
            _ => isLess || (cc & Zero) != 0,
        };
        return oddOneHolds == ((condition & 1) != 0);
    }
}
