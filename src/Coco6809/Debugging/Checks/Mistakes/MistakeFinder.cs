using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks.Mistakes;

/// <summary>
/// The warnings that weigh what the source means. Such a mistake shows as soon as its line runs, so each instruction
/// is looked at only the first few times, and a loop pays nothing for them.
/// </summary>
readonly struct MistakeFinder(CheckedThread thread)
{
    const int Looks = 3;

    /// <summary>What an interrupt or a system call puts below S, with room to spare.</summary>
    const int NearStack = 32;

    SourceView View => new(thread);

    /// <summary>Called when an instruction is first met.</summary>
    public void Prepare(Step step)
    {
        // A compiler's code says nothing of what its source means.
        if (View.FactsOf(step) is not { } facts || thread.Sources.FunctionAt(step.Place) is not null
            || thread.Sources.LineAt(step.Place) is not { Kind: LineKind.Instruction } line)
        {
            return;
        }
        if (step.Place.Image!.IsFixed && line.Offset == step.Place.Offset)
            step.Operand = line.Operand;
        (step.Looks, step.Variable) = (Looks, facts.Named(step.Operand));
        new BoundsCheck(thread).Prepare(step);
    }

    public void Look(Step step)
    {
        if (thread.Sources.LineAt(step.Place) is not { Kind: LineKind.Instruction } line)
            return;
        int address = step.HasAddress ? View.AddressOf(step) : 0;
        var registers = new RegisterCheck(thread);
        if (step is { Variable.Space: AddressSpace.Data, Base: Holder.U, Place.Image.IsFixed: false }
            && thread.Cpu.U != thread.DataStart)
        {
            registers.LookAtU(step);
        }
        if (step.Looks == 0)
            return;
        step.Looks--;
        if (step is { Operand: { } operand, Base: Holder.Dp, Place.Image.IsFixed: true } && operand.Value != address)
            registers.LookAtDp(step);
        new FlowCheck(thread).Look(step, line);
        new WidthCheck(thread).Look(step, address);
        registers.Look(step, step.Uses);
        if (step.Source != Holder.Memory || step.IsIndirect)
            return;
        if (step.Base is Holder.Dp or Holder.Zero && line.Operand is null)
            LookForHash(step, line);
        else if (step.Adjustment >= 0 && line.Operand is null && (uint)(thread.Cpu.S - 1 - address) < NearStack)
            LookBelowStack(step, address);
    }

    void LookForHash(Step step, DebugLine line)
    {
        string text = View.OperandText(line);
        // BASIC's variables are low addresses that a program only reads, but it writes those in hex or by name.
        bool isNumber = thread.Target.Os is null
            ? text is ['\'', ..] || (int.TryParse(text, out int number) && number < 100)
            : text is [not ('<' or '>'), ..] and not ['$', '0', '0', _, _]
                && step.Offset < 0x1000 && step.Place.Image == thread.Program;
        if (isNumber && line.Location.Macro is null && step.Mode != AddressingMode.Indexed
            && (text[0] == '\'' || !View.FactsOf(step)!.StoredAddresses.Contains(step.Offset) || IsInVariable(step)))
        {
            thread.Faults.Fail(
                CheckKinds.MissingHash,
                $"`{text}` is used as an address, so this reads the memory at ${View.AddressOf(step):X4}",
                $"write `#{text}` for the number, or `<{text}` if the address is meant");
        }
    }

    /// <summary>The code has a name for that address, and would have used it.</summary>
    bool IsInVariable(Step step) => View.FactsOf(step)!.At(AddressSpace.Data, step.Offset) is not null;

    void LookBelowStack(Step step, int address)
    {
        var store = thread.Trail.Last(past => past.Wrote(address));
        if (!thread.Stacks.Current.HoldsCalls || address < thread.Stacks.Current.Floor
            || (step.Base != Holder.S && store?.Step.Base != Holder.S))
        {
            return;
        }
        bool crossesCall = store is { } made && thread.Trail.Last(past => past.IsSystemCall, made.Age) is not null;
        if (!crossesCall && (thread.Cpu.Cc & ConditionCodes.IrqMask) != 0)
            return;
        thread.Faults.Fail(
            CheckKinds.BelowStack,
            "data is kept below S, where "
                + (crossesCall ? "a system call has overwritten it" : "an interrupt may overwrite it"),
            "make room first, with PSHS or LEAS",
            store is null ? null : thread.Faults.Cause(step.Address, "it is read here"),
            store?.Address);
    }
}
