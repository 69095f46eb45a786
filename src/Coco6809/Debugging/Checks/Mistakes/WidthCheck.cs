using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks.Mistakes;

/// <summary>A variable is to be used at the size that it was declared with.</summary>
readonly struct WidthCheck(CheckedThread thread)
{
    SourceView View => new(thread);

    public void Look(Step step, int address)
    {
        if (step is not { Variable: { } variable, HasAddress: true, IsIndirect: false, Index: Holder.Zero }
            || step.Operation == Operation.Lea || address != View.BaseOf(step, variable) + variable.Start)
        {
            return;
        }
        if (variable.Size == 1 && step.Width == 2 && View.FactsOf(step)!.At(variable.Space, variable.End) is { } next
            && (step.WritesMemory ? StoresWord(step, address, variable, next) : ReadsWord(step, variable, next)))
        {
            thread.Faults.Fail(
                CheckKinds.Width,
                $"16-bit {(step.WritesMemory ? "write to" : "read of")} `{variable.Name}`, which has one byte; "
                    + $"the other is `{next.Name}`",
                $"use an 8-bit register, or give `{variable.Name}` two bytes");
        }
        else if (variable.IsWord && step is { Width: 1, WritesMemory: true } && IsMeantAsLowByte(step, variable))
        {
            thread.Faults.Fail(
                CheckKinds.Width,
                $"this changes only the high byte of `{variable.Name}`, which is read as a word",
                $"change both bytes; the low one is `{variable.Name}+1`");
        }
    }

    /// <summary>The store that set one byte of a word, when the other byte turns out to be unset.</summary>
    public Culprit? OfHalfSetWord(Taint unset)
    {
        var steps = thread.Steps;
        if (steps.Latest(unset.Origin) is not { Variable: { IsWord: true } variable } read)
            return null;
        Step[] stores =
        [
            .. variable.Uses.Where(use => use.Code.WritesMemory)
                .Select(use => steps.Latest(read.Address - read.Place.Offset + use.Line.Offset)).OfType<Step>(),
        ];
        return stores is [{ Width: 1, Operation: Operation.Store or Operation.Clear } store, ..]
            && store.Address != thread.Here && store.Operand!.Value != unset.Source - View.BaseOf(read, variable)
            ? new(store.Address, $"this sets only one byte of `{variable.Name}`")
            : null;
    }

    /// <summary>As <c>sumhi</c> and <c>sumlo</c>, or <c>curx</c> and <c>cury</c>.</summary>
    static bool AreNamedAsPair(Variable one, Variable other)
    {
        string first = one.Name.ToUpperInvariant(), second = other.Name.ToUpperInvariant();
        int shared = first.AsSpan().CommonPrefixLength(second)
            + first.Reverse().Zip(second.Reverse()).TakeWhile(pair => pair.First == pair.Second).Count();
        return shared >= Math.Max(first.Length, second.Length) - 2 || (first.Contains("HI") && second.Contains("LO"))
            || (first.Contains("MS") && second.Contains("LS")) || first.Contains("HIGH") || second.Contains("LOW");
    }

    static bool IsArithmetic(DecodedInstruction code) =>
        code is { Width: 2, Operation: Operation.Add or Operation.Subtract, KeepsResult: true };

    bool StoresWord(Step step, int address, Variable variable, Variable next)
    {
        if (AreNamedAsPair(variable, next))
            return false;
        var registers = step.Subject.Registers();
        // The next variable was given a value, and this throws it away before anything has read it.
        if (thread.Trail.Last(past => past.Step.HasAddress && (uint)(address + 1 - past.Operand) < past.Step.Width)
            is { Step: { Operation: Operation.Store, Width: 1 }, Depth: 0, Age: < 20 })
        {
            return true;
        }
        int value = new RegisterFlow(thread).ValueOf(step.Subject);
        if (thread.Trail.LastWriter(registers) is not { } maker)
            return false;
        // A path's or a process's number is in A alone.
        if ((maker.Writes & registers) != registers)
            return maker is { IsSystemCall: true, Failed: false };
        return IsArithmetic(maker.Step) || maker.Step.Operation is Operation.Lea or Operation.Mix
            || (maker.IsSystemCall && step.Subject != Holder.D)
            || (maker.Step is { Operation: Operation.Load, HasAddress: false } && value is > 0 and < 0x100
                && View.OperandText(maker.Step).AsSpan().IndexOfAny("$*<") < 0);
    }

    bool ReadsWord(Step step, Variable variable, Variable next)
    {
        // A byte that stays 0 makes a word of the byte after it.
        if (AreNamedAsPair(variable, next)
            || !variable.Uses.Exists(use => use.Code is { WritesMemory: true, Operation: not Operation.Clear }))
        {
            return false;
        }
        return IsArithmetic(step) || (step.Operation == Operation.Load && View.Around(step, 0, 1) is [_, var then]
            && (step.Subject == Holder.D
                ? IsArithmetic(then.Code) || then.Code.Index == Holder.D
                : then.Code.Operation is not (Operation.Store or Operation.Push)));
    }

    /// <summary>The high byte alone is rightly changed in the address of a page, and in a fixed-point number.</summary>
    static bool IsMeantAsLowByte(Step step, Variable variable) =>
        step is { Operation: Operation.Count } or { Operation: Operation.Store, Subject: Holder.B }
        && variable.Space == AddressSpace.Data
        && variable.Uses.TrueForAll(use => use.Line.Operand!.Value == variable.Start && !use.Code.IsIndirect
            && (use.Code.WritesMemory || (use.Code.Width == 2 && use.Code.Subject is Holder.D or Holder.Y)))
        && variable.Uses.Exists(use => use.Code is { Width: 2, WritesMemory: false })
        && variable.Uses.Count(use => use.Code is { Width: 2, WritesMemory: true }) <= 1;
}
