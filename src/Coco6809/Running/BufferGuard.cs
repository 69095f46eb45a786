using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>Notices a routine that goes past an end of a buffer that its test gave it.</summary>
sealed class BufferGuard(RoutineHarness harness, SourceMap sources, RunWarnings warnings)
    : TargetObserver(Interest.Everything)
{
    const CheckKinds Kind = CheckKinds.BufferOverrun;

    long lastByteReadAt = -1;

    public override bool Executing(int address, long cycle) => Verdict is null;

    public override void Read(int address, int value) => Touch(address, isWrite: false);

    public override void Writing(int address, int value) => Touch(address, isWrite: true);

    void Touch(int address, bool isWrite)
    {
        if (harness.View is null || Target.Thread != Target.MainThread)
            return;
        foreach (var (name, (start, size)) in harness.View.Buffers)
        {
            int offset = address - start;
            if (offset == size - 1 && !isWrite)
                lastByteReadAt = Target.Cpu.Cycles;
            if (offset < -RoutineHarness.GuardSize || offset >= size + RoutineHarness.GuardSize
                || (offset >= 0 && offset < size))
            {
                continue;
            }
            // Many routines load two characters at the last one, and use only the first.
            if (!isWrite && offset == size && lastByteReadAt == Target.Cpu.Cycles)
                return;
            if (!warnings.IsNew(Kind, Target.Locate(Target.Cpu.Pc)))
                return;
            string message = $"{(isWrite ? "write to" : "read of")} `{name}`{offset:+0;-0}, "
                + $"{(offset < 0 ? "before the start" : "past the end")} of its {size} byte{(size == 1 ? "" : "s")}";
            var fault = new RunOutcome(OutcomeKind.Check, 0, message, null, Target.StopAt(Target.Cpu.Pc))
            {
                Check = new(CheckNames.Of(Kind), null, []),
            };
            Verdict ??= warnings.Raise(Kind, fault, sources);
        }
    }
}
