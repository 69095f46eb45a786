using System.Runtime.CompilerServices;
using Coco6809.Isa;
using static Coco6809.Debugging.Checks.Inlining;
using static Coco6809.Debugging.Checks.ShadowMemory;

namespace Coco6809.Debugging.Checks;

/// <summary>Addresses, and what may be read and written at them.</summary>
readonly struct MemoryFlow(CheckedThread thread)
{
    RegisterFlow Registers => new(thread);

    StackFlow Stack => new(thread);

    [MethodImpl(Inline)]
    public int AddressOf(Step step)
    {
        int address = step.Offset;
        if (step.Base is >= Holder.X and <= Holder.S)
        {
            address += Unsafe.Add(ref thread.Cpu.X, step.Base - Holder.X);
            thread.Pointer = thread.Taints[(int)step.Base];
            if (step.Index == Holder.Zero && thread.Pointer.IsPlain && !step.IsIndirect
                && (step.Adjustment >= 0 || step.Base != Holder.S))
            {
                return (ushort)address;
            }
        }
        else
        {
            address += step.Base == Holder.Dp ? thread.Cpu.Dp << 8 : step.Base == Holder.W ? thread.Cpu.W : 0;
            thread.Pointer =
                step.Base == Holder.Dp ? Taint.Join(Registers.Get(Holder.Dp), default) : Registers.Get(step.Base);
        }
        return CompleteAddress(step, address);
    }

    int CompleteAddress(Step step, int address)
    {
        if (step.Index != Holder.Zero)
        {
            address += step.Index < Holder.A ? Registers.ValueOf(step.Index) : (sbyte)Registers.ValueOf(step.Index);
            // An offset is rightly used by adding an address to it.
            thread.Pointer = Registers.Get(step.Index) is { Unset: not 0 } index ? index.With(0xFFFF)
                : step.Index < Holder.A && thread.Pointer.IsOffset && Registers.ValueOf(step.Index) >= thread.DataEnd
                    ? default
                : thread.Pointer;
        }
        address = (ushort)address;
        if (step is { Base: Holder.S, Adjustment: < 0 })
            Stack.Descend(address);
        if (step.Meant >= 0 && address != step.Meant)
            thread.Missed(step, address);
        if (step.Operation == Operation.Lea && !step.IsIndirect)
            return address;
        UseAddress(address);
        if (!step.IsIndirect)
            return address;
        thread.Pointer = ReadTaint(address, 2);
        address = thread.Word(address);
        if (step.Operation != Operation.Lea)
            UseAddress(address);
        return address;
    }

    [MethodImpl(Inline)]
    public void UseAddress(int address)
    {
        if (thread.Pointer.IsPlain)
            return;
        if (thread.Pointer.Unset != 0)
            thread.Faults.DependsOnUnset("the address", thread.Pointer);
        else if (thread.Pointer.Is(Taint.LabelOffset) && thread.Locate(address).Image is null)
            thread.AbsoluteAddress(address);
    }

    [MethodImpl(Inline)]
    public Taint ReadTaint(int address, int width)
    {
        long first = thread.Shadow[address], last = thread.Shadow[address + width - 1];
        return (first & last & Readable) != 0 && ((first | last) & (Taint.AllBits | Overrun)) == 0 ? default
            : width == 1 ? ReadByte(address)
            : ReadWord(address);
    }

    /// <summary>
    /// Many programs load two characters at the parameters' last; the second is harmless until it is used.
    /// </summary>
    [MethodImpl(Rare)]
    Taint ReadWord(int address)
    {
        int next = (ushort)(address + 1);
        long cell = thread.Shadow[address];
        if ((cell & (Taint.Bounded | Overrun)) == Taint.Bounded && cell == thread.Shadow[next])
            return new(cell & Taint.AllBits);
        bool hangsOver = next == thread.DataEnd && thread.Shadow[next] == 0;
        return Taint.Join(ReadByte(address), hangsOver ? Taint.NeverSet.LoadedBy(thread.Here, next) : ReadByte(next));
    }

    [MethodImpl(Rare)]
    Taint ReadByte(int address)
    {
        if (!MayAccess(address, Readable))
            return default;
        long cell = thread.Shadow[address];
        if ((cell & Overrun) != 0 && address < thread.Cpu.S)
            thread.Faults.ReadOverrun(address);
        return (cell & Taint.Bounded) != 0 ? default : new Taint(cell & Taint.AllBits).LoadedBy(thread.Here, address);
    }

    [MethodImpl(Inline)]
    public void WriteTaint(int address, int width, Taint value, bool onStack)
    {
        ref long first = ref thread.Shadow[address], last = ref thread.Shadow[address + width - 1];
        if ((first & last & Writable) != 0 && value.IsPlain && (!onStack || ((first | last) & Variable) == 0))
            first = last = Owned | (width == 2 && value.Is(Taint.Bounded) ? value.Bits : 0)
                | (onStack ? first & Overrun : address < thread.Cpu.S ? thread.VariableMark : 0);
        else
            WriteSlowly(address, width, value, onStack);
    }

    [MethodImpl(Rare)]
    void WriteSlowly(int address, int width, Taint value, bool onStack)
    {
        for (int i = 0; i < width; i++)
        {
            int at = (ushort)(address + i);
            var part = value.IsPlain ? default : width == 1 || i == 1 ? value.Low : value.High;
            if (!MayAccess(at, Writable) || at >= thread.IoStart)
            {
                if (part.Unset != 0 && at >= thread.IoStart)
                    thread.Faults.DependsOnUnset($"what is written to ${at:X4}", part);
                continue;
            }
            bool overruns = onStack && (thread.Shadow[at] & Variable) != 0;
            if (overruns)
                thread.Overruns[at] = thread.Here;
            thread.Shadow[at] =
                Owned | part.Bits | (overruns ? Overrun : !onStack && at < thread.Cpu.S ? thread.VariableMark : 0);
        }
    }

    public bool MayAccess(int address, long access) =>
        (thread.Shadow[address] & access) != 0 || thread.Allows(address, access);

    public void TransferBlock(Step step)
    {
        if (Registers.Get(Holder.W) is { Unset: not 0 } count)
            thread.Faults.DependsOnUnset("the count", count);
        int from = Registers.ValueOf(step.Source), to = Registers.ValueOf(step.Subject);
        var (fromStep, toStep) = step.TransferSteps;
        for (int left = thread.Cpu.W; left > 0; left--, from = (ushort)(from + fromStep), to = (ushort)(to + toStep))
        {
            thread.Pointer = Registers.Get(step.Source);
            UseAddress(from);
            var value = ReadTaint(from, 1);
            thread.Pointer = Registers.Get(step.Subject);
            UseAddress(to);
            WriteTaint(to, 1, value, onStack: false);
        }
        thread.UnsetFlags &= ~step.FlagsWritten;
    }
}
