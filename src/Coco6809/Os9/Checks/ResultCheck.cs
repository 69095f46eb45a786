using Coco6809.Cpu;
using Coco6809.Debugging.Checks;
using Coco6809.Formats;
using Coco6809.Isa;

namespace Coco6809.Os9.Checks;

/// <summary>Whether a process heeds the errors that it is given, and means the one that it exits with.</summary>
sealed class ResultCheck(CheckedProcess process)
{
    /// <summary>How many instructions after a call are watched.</summary>
    public const int Watched = 64;

    Failure? failure;

    public void Failed(Step step, SystemCall code, RegisterSet results, in Registers before, int error)
    {
        bool reads = code is SystemCall.Read or SystemCall.ReadLn;
        // X only moves past the name.
        failure = CallEffects.MustBeTested(code)
            ? new(step, code, error, results & ~(RegisterSet.X | RegisterSet.B), before.X, reads ? before.Y : 0)
            : null;
        process.Alert = Watched;
    }

    /// <summary>Called before each watched instruction. A store may come between the call and its test.</summary>
    /// <param name="reads">For a system call, its arguments.</param>
    /// <param name="address">The memory that it reads, or -1.</param>
    public void Follow(Step step, RegisterSet reads, int address)
    {
        if (failure is not { } open)
            return;
        bool isCall = step.Flow == Flow.SoftwareInterrupt;
        bool tests = step.Operation == Operation.Push
            ? (step.Value & StackOrder.Cc) != 0
            : step.Source == Holder.Cc || (reads.HasFlag(RegisterSet.B) && !reads.HasFlag(RegisterSet.A) && open.HasB)
                || (open.HasFlags && step.FlagsRead != 0 && step.Flow != Flow.SoftwareInterrupt);
        if (tests || process.Alert <= 1)
        {
            failure = null;
            return;
        }
        if (((reads & open.Results) != 0 && step.Operation != Operation.Push)
            || (uint)(address - open.Buffer) < open.Length)
            open.Use ??= step;
        open.Results &= ~step.Changes;
        open.HasB &= !step.Changes.HasFlag(RegisterSet.B);
        open.HasFlags &= !isCall && (step.FlagsWritten & ConditionCodes.Carry) == 0;
        if (open is not { Use: { } use, HasFlags: false })
            return;
        failure = null;
        process.Faults.Fail(
            CheckKinds.IgnoredError,
            $"{Definitions.CallName((int)open.Code)} failed with error {open.Error}, and nothing tested the carry",
            "follow the call with BCS",
            process.Faults.Cause(use.Address, "its result is used here"),
            open.Step.Address);
    }

    public void Exiting()
    {
        int status = process.Cpu.B;
        if (status == 0)
            return;
        var trail = process.Trail;
        if (trail.LastWriter(RegisterSet.B, Trail.Length) is not { } writer)
        {
            if (trail.Count < Trail.Length && trail.Back(Trail.Length).Count() == trail.Count)
                Report(status, "the length of the parameters", null);
            return;
        }
        Past[] since = [.. trail.Back(writer.Age)];
        if (writer.Failed)
        {
            if (status == (int)Os9Error.EndOfFile && since.Any(past => past.Step is { Mnemonic: "cmpb" } test
                && test is { Source: Holder.Immediate, Value: (int)Os9Error.EndOfFile }))
            {
                Report(status, "the end of file that the program has already dealt with", writer);
            }
        }
        else if (IsLeftOver(writer, since))
        {
            Report(status, "left over from other work", writer);
        }
    }

    /// <summary>A status is worked out last, or is loaded and then left alone.</summary>
    static bool IsLeftOver(Past writer, Past[] since)
    {
        if (writer.IsSystemCall)
            return writer.Step.SystemCall is (int)SystemCall.Link or (int)SystemCall.Load && since.Any(IsWork);
        if (writer.Step.Operation is Operation.Pull or Operation.Load && !since.Any(Consumes))
            return false;
        return since.Any(IsWork);
    }

    static bool IsWork(Past past) => past is { IsSystemCall: true, Failed: false }
        && past.Step.SystemCall != (int)SystemCall.PErr;

    static bool Consumes(Past past) => past.Reads.HasFlag(RegisterSet.B)
        && (past.IsSystemCall
            ? IsWork(past)
            : past.Reads.HasFlag(RegisterSet.A) ? past.Step.Operation != Operation.Push
            : past.Step.Index == Holder.B || past.Step.Source == Holder.B);

    void Report(int status, string what, Past? writer) => process.Faults.Fail(
        CheckKinds.ExitStatus,
        $"the status in B, {status}, is {what}",
        "clear B for success",
        writer is { } set ? process.Faults.Cause(set.Address, "B was last set here") : null);

    /// <summary>A call that has failed, with what is left of what it gave.</summary>
    sealed record Failure(Step Step, SystemCall Code, int Error, RegisterSet Given, int Buffer, int Length)
    {
        public RegisterSet Results = Given;
        public bool HasFlags = true, HasB = true;
        public Step? Use;
    }
}
