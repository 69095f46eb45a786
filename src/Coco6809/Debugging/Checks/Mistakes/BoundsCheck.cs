using System.Runtime.CompilerServices;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks.Mistakes;

/// <summary>The addresses that a pointer may reach, for one instruction that takes a variable's address.</summary>
/// <param name="Base">What makes an address of the variable's offset.</param>
sealed record Bounds(Variable Variable, int Base, Step Origin)
{
    public int Start = Base + Variable.Start, End = Base + Variable.End;

    /// <summary>The pointer's first value.</summary>
    public int Taken => Base + Origin.Operand!.Value;

    public void Lift() => (Start, End) = (0, 0x20000);
}

/// <summary>A pointer that is made from a variable's name must stay in that variable.</summary>
readonly struct BoundsCheck(CheckedThread thread)
{
    /// <summary>The address of anything smaller is taken to reach the group that it begins.</summary>
    const int SmallestArray = 3;

    /// <summary>A pointer that lands further off has been aimed at something else.</summary>
    const int Reach = 256;

    /// <summary>The most bytes in a field such as a date, and instructions in a look-up in a table.</summary>
    const int LargestField = 8, LookUpLength = 6;

    /// <summary>Gives bounds to the pointer that an instruction makes, if it makes one.</summary>
    public void Prepare(Step step)
    {
        step.WalksPointer = step is
        {
            HasAddress: true, Base: >= Holder.X and <= Holder.U, IsIndirect: false, Operand: null,
            Operation: not (Operation.Lea or Operation.Jump or Operation.Call),
        } && (step.Offset == 0 || step.Adjustment != 0);
        if (step.Variable is not { Size: >= SmallestArray, IsWord: false } variable
            || step.Subject is not (>= Holder.X and <= Holder.U) || thread.Bounds.Count > ushort.MaxValue)
        {
            return;
        }
        int origin = new SourceView(thread).BaseOf(step, variable);
        bool takesAddress = step.Operation == Operation.Lea
            ? !step.IsIndirect && new SourceView(thread).AddressOf(step) == origin + step.Operand!.Value
            : step is { Operation: Operation.Load, HasAddress: false, Place.Image.IsFixed: true };
        if (!takesAddress || step.Operand!.Value < variable.Start - Reach)
            return;
        step.Named = Taint.Bounding(step.Address, thread.Bounds.Count);
        thread.Bounds.Add(new(variable, origin, step));
    }

    [MethodImpl(Inlining.Inline)]
    public void Access(Step step, int address)
    {
        var bounds = thread.Bounds[thread.Pointer.Source];
        if (address < bounds.Start || address + step.Width > bounds.End)
            Left(step, address, bounds);
    }

    /// <summary>A table of offsets and a structure's field lead out of a variable on purpose.</summary>
    public Taint Moved(Step step, Taint pointer, int address)
    {
        var bounds = thread.Bounds[pointer.Source];
        if (address >= bounds.Start && address < bounds.End)
            return pointer;
        CheckSign(step, address, bounds);
        return step.Index == Holder.D || step.IsIndirect || Math.Abs((int)(short)step.Offset) > 2 ? default : pointer;
    }

    public Bounds? Of(Taint pointer) => pointer.IsBounded ? thread.Bounds[pointer.Source] : null;

    /// <summary>Such as "`line` (80 bytes)".</summary>
    public static string Describe(Bounds bounds) => $"`{bounds.Variable.Name}` ({bounds.Variable.Size} bytes)";

    [MethodImpl(Inlining.Rare)]
    void Left(Step step, int address, Bounds bounds)
    {
        if (CheckSign(step, address, bounds))
            return;
        bool isPast = address >= bounds.Start, writes = step.WritesMemory;
        // A word that is read at the last byte, and a look at the byte before the first, do no harm.
        bool counts = isPast
            ? bounds.Taken < bounds.End && address < bounds.End + Reach && (writes || address >= bounds.End)
            : writes && bounds.Taken > bounds.Start && address >= bounds.Start - step.Width;
        if (!counts || (isPast && Widens(bounds, step, address)))
            return;
        thread.Faults.Fail(
            CheckKinds.Bounds,
            $"{(writes ? "write" : "read")} {(isPast ? "past the end" : "before the start")} of {Describe(bounds)}, "
                + $"at {thread.Faults.NameOf(isPast ? Math.Max(address, bounds.End) : address, isVariable: true)}",
            "check the count, the index or what ends the loop",
            thread.Faults.Cause(bounds.Origin.Address, "the address was taken here"));
        bounds.Lift();
    }

    bool CheckSign(Step step, int address, Bounds bounds)
    {
        int index = new RegisterFlow(thread).ValueOf(step.Index);
        if (step.Index is not (Holder.A or Holder.B) || index < 0x80
            || (ushort)(address + 0x100 - bounds.Start) >= bounds.End - bounds.Start)
        {
            return false;
        }
        thread.Faults.Fail(
            CheckKinds.NegativeIndex,
            $"{step.Index} is {index}, which as an index is {index - 0x100}, before the start of {Describe(bounds)}",
            "an 8-bit index is signed; use ABX, or clear A and index by D");
        return true;
    }

    /// <summary>Moves the end of the bounds if the code means to sweep over several variables.</summary>
    bool Widens(Bounds bounds, Step step, int address)
    {
        var (variable, view) = (bounds.Variable, new SourceView(thread));
        if (view.FactsOf(bounds.Origin) is not { } facts)
            return false;
        int taken = bounds.Origin.Operand!.Value, needed = address + step.Width - bounds.Base;
        Written[] near = [.. view.Around(bounds.Origin, 4, 8), .. view.Around(step, 6, 6)];
        int[] ends = [.. near.SelectMany(each => Ends(each, view, variable, taken, step.Width))];
        bool namesOwnEnd = ends.Any(end => end == variable.End || end == variable.End - 1);
        int sweep = ends.Where(end => end >= needed && facts.IsBoundary(variable.Space, end)).DefaultIfEmpty().Max();
        if (sweep != 0 && !namesOwnEnd && step.Index == Holder.Zero)
        {
            bounds.End = bounds.Base + sweep;
            return true;
        }
        bool clears = step.Operation == Operation.Clear
            || (step.Operation == Operation.Store && new RegisterFlow(thread).ValueOf(step.Subject) == 0);
        // Start-up code copies the values of many variables from a block that begins with its length.
        bool initialises = step.WritesMemory && step.Adjustment > 0 && view.Around(step, 2, 0)
            .Any(each => each.Code is { Operation: Operation.Load, Width: 2, Adjustment: 2 });
        int runs = thread.Trail.Back().TakeWhile(past => past.Step != bounds.Origin).Count(past => past.Step == step);
        bool looksUp = step.Index != Holder.Zero
            || (runs == 0 && thread.Trail.Last(past => past.Step == bounds.Origin, LookUpLength) is not null);
        bool isOpen = variable.Space == AddressSpace.Data
            // The fields of a small record are filled one after another, by different instructions.
            ? variable.IsLast || initialises || (clears && step.Adjustment > 0)
                || (!looksUp && variable.Size <= LargestField && runs <= SmallestArray
                    && !(facts.At(variable.Space, needed - 1)?.Size > 4 * LargestField))
            // Strings share their ends, and a search runs through a list of them.
            : step.Index == Holder.D || (!looksUp && !step.WritesMemory
                && thread.Sources.LineAt(thread.Locate(address))?.Kind != LineKind.Instruction);
        if (!isOpen || namesOwnEnd)
            return false;
        var next = variable.Space == AddressSpace.Image ? facts.At(variable.Space, needed - 1) : null;
        bounds.End = next is null ? 0x20000 : bounds.Base + next.End;
        return true;
    }

    /// <summary>The offsets at which a loop would end if that instruction gave its count or its limit.</summary>
    static int[] Ends(Written written, SourceView view, Variable variable, int taken, int width)
    {
        var (line, code) = written;
        if (code.Source != Holder.Immediate || !(code.Operation == Operation.Load || code.Width == 2))
        {
            return code.Operation == Operation.Lea && line.Operand is { } limit && limit.Space == variable.Space
                && limit.Value != taken && view.IsLimit(written) ? [limit.Value] : [];
        }
        // `#SIZE+1` is one too many, whatever comes next.
        if (view.OperandText(line) is [.., '+', '1'])
            return [taken + code.Value - 1];
        int count = code is { Value: 0, Width: 1 } ? 0x100 : code.Value;
        return line.Operand is null ? [taken + count, taken + count * width] : [taken + count, count];
    }
}
