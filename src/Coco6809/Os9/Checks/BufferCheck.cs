using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Checks.Mistakes;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Os9.Checks;

/// <summary>Whether a system call stays in the variable that it is pointed at, and within the stack's room.</summary>
readonly struct BufferCheck(CheckedProcess process)
{
    /// <summary>The bytes below S that NitrOS-9 Level 1 was seen to use, for a file on a floppy.</summary>
    static int KernelStack(SystemCall code) => code switch
    {
        SystemCall.WritLn => 50,
        SystemCall.Read or SystemCall.ReadLn => 60,
        SystemCall.Write => 62,
        SystemCall.Open => 120,
        SystemCall.Create => 134,
        SystemCall.Fork => 161,
        _ => 0,
    };

    public void CheckLevel1Stack(SystemCall code)
    {
        int room = process.Cpu.S - process.Stacks.Current.Floor, needed = KernelStack(code);
        // A source that reserves no stack may have made its last variable a page or more, to hold one.
        if (room < needed && process.VariableAt(process.Stacks.Current.Floor - 1) is (_, >= 0xFF and var distance)
            && process.VariableAt(process.Stacks.Current.Floor) is null)
        {
            room += distance + 1;
        }
        if (room < needed && room >= 0)
        {
            process.Faults.Fail(
                CheckKinds.KernelStack,
                $"Level 1's kernel needs {needed} bytes of the caller's stack, which has {room} left",
                $"give the stack at least {needed - room} more bytes");
        }
    }

    /// <summary>For a buffer whose pointer is in <see cref="CheckedThread.Pointer"/>.</summary>
    public void CheckBounds(SystemCall code, CallBuffer buffer, int start)
    {
        if (buffer.Use is BufferUse.Name or BufferUse.Copy || buffer.Length == ushort.MaxValue
            || new BoundsCheck(process).Of(process.Pointer) is not { Variable: var variable } bounds)
        {
            return;
        }
        int end = bounds.Base + variable.End, length = buffer.Length;
        if (start < end - variable.Size || start >= end || start + length <= end)
            return;
        if (buffer.Use == BufferUse.Line && (length = LineLength(start, length)) <= end - start)
            return;
        bool isCounted = code is >= SystemCall.Read and <= SystemCall.WritLn;
        var count = isCounted && buffer.Use != BufferUse.Line
            ? process.Trail.LastWriter(RegisterSet.Y)
            : null;
        bool isConstant = count?.Step is { Operation: Operation.Load, HasAddress: false };
        if (IsMeant(code, bounds, start + length, isConstant || !isCounted))
            return;
        var faults = process.Faults;
        faults.Fail(
            CheckKinds.Bounds,
            buffer.Use == BufferUse.Line
                ? $"the line runs past the end of {BoundsCheck.Describe(bounds)}, which has no CR"
                : $"the count, {length}, is {start + length - end} more than {BoundsCheck.Describe(bounds)} "
                    + "has room for",
            null,
            isConstant
                ? faults.Cause(process.Here, "the call is made here")
                : faults.Cause(bounds.Origin.Address, "the address was taken here"),
            isConstant ? count!.Value.Address : null);
    }

    bool IsMeant(SystemCall code, Bounds bounds, int end, bool isFixedCount)
    {
        var (variable, facts) = (bounds.Variable, new SourceView(process).FactsOf(bounds.Origin)!);
        // The last variable may stand for all the memory that is left.
        if (variable is { Space: AddressSpace.Data, IsLast: true })
            return !isFixedCount;
        // A record is made of several variables, and a message of several texts.
        if (code == SystemCall.WritLn && variable.Space == AddressSpace.Data)
            return facts.At(variable.Space, variable.End)?.Size <= (variable.Size < 16 ? 128 : 2);
        return code != SystemCall.ReadLn && facts.IsBoundary(variable.Space, end - bounds.Base);
    }

    int LineLength(int start, int most)
    {
        int length = 0;
        while (length < most && process.Pages.Read((ushort)(start + length++)) != '\r')
        {
        }
        return length;
    }
}
