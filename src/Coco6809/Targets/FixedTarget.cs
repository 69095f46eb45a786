using Coco6809.Cpu;
using Coco6809.Symbols;

namespace Coco6809.Targets;

/// <summary>A target with no operating system, whose program was built for fixed addresses.</summary>
abstract class FixedTarget(FixedProgram program, RunLimits limits) : Target
{
    protected static readonly RunOutcome Finished = new(OutcomeKind.Exited);

    protected FixedProgram Program => program;

    protected long Cycles => Cpu.Cycles - FirstCycle;

    /// <summary>Where the CPU must stop next, whatever else is due.</summary>
    protected long Deadline => Math.Min(PauseAt, FirstCycle + limits.MaxCycles);

    public override IReadOnlyList<LoadedImage> Images() =>
        [.. program.Images.Select(image => new LoadedImage(image, 0, 1))];

    public override IEnumerable<MappedImage> Mapped() => program.Images.Select(image => new MappedImage(image, 0));

    public override CodePlace Locate(int address) => program.Locate(Map, address);

    /// <summary>A bank of ROM always holds the same.</summary>
    public override bool IsContested(CodePlace place) =>
        place.Image is not null && Map.Translate(place.Address) < Map.RamSize && program.IsContested(place.Offset);

    public override StopPoint StopAt(int address) => StopAt(address, Cpu.Registers with { Pc = address });

    /// <summary>The addresses of the latest instructions, oldest first.</summary>
    protected abstract List<int> Trail(int count);

    protected StopPoint StopAt(int address, Registers registers) =>
        new(null, Locate(address), registers, Cpu.Model, Disassemble(Trail(TrailLength)));

    /// <summary>Puts the fault down to the latest instruction.</summary>
    protected RunOutcome Crash(string message, string? hint = null, Registers? registers = null)
    {
        int address = Trail(1) is [var last] ? last : Cpu.Pc;
        return new(
            OutcomeKind.Crashed, 0, message, hint, StopAt(address, (registers ?? Cpu.Registers) with { Pc = address }));
    }

    protected void CheckCycles()
    {
        if (Cycles >= limits.MaxCycles)
            Ending ??= limits.OutOfCycles with { Stop = StopAt(Cpu.Pc) };
    }

    protected void CheckHost()
    {
        if (limits.HostVerdict is { } verdict)
            Ending ??= verdict with { Stop = StopAt(Cpu.Pc) };
    }
}
