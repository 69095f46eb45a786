using System.Runtime.CompilerServices;
using Coco6809.Hardware.Board;
using static Coco6809.Debugging.Checks.ShadowMemory;

namespace Coco6809.Debugging.Checks;

// Addresses, and what may be read and written at them.
sealed partial class Checker
{
    /// <summary>What is known of the latest address, to explain it if it is wrong.</summary>
    Taint pointer;

    [MethodImpl(Inline)]
    int AddressOf(Step step)
    {
        int address = step.Offset;
        if (step.Base is >= Holder.X and <= Holder.S)
        {
            address += Unsafe.Add(ref cpu.X, step.Base - Holder.X);
            pointer = process.Registers[(int)step.Base];
            if (step.Index == Holder.Zero && pointer.IsPlain && !step.IsIndirect
                && (step.Adjustment >= 0 || step.Base != Holder.S))
            {
                return (ushort)address;
            }
        }
        else
        {
            address += step.Base == Holder.Dp ? cpu.Dp << 8 : step.Base == Holder.W ? cpu.W : 0;
            pointer = step.Base == Holder.Dp ? Taint.Join(Get(Holder.Dp), default) : Get(step.Base);
        }
        return CompleteAddress(step, address);
    }

    int CompleteAddress(Step step, int address)
    {
        if (step.Index != Holder.Zero)
        {
            address += step.Index < Holder.A ? ValueOf(step.Index) : (sbyte)ValueOf(step.Index);
            // An offset is rightly used by adding an address to it.
            pointer = Get(step.Index) is { Unset: not 0 } index ? index.With(0xFFFF)
                : step.Index < Holder.A && pointer.IsOffset && ValueOf(step.Index) >= process.Info.DataEnd ? default
                : pointer;
        }
        address = (ushort)address;
        if (step is { Base: Holder.S, Adjustment: < 0 })
            Descend(address);
        if (step.Meant >= 0 && address != step.Meant)
            Missed(step, address);
        if (step.Effect == Effect.Lea && !step.IsIndirect)
            return address;
        UseAddress(address);
        if (!step.IsIndirect)
            return address;
        pointer = ReadTaint(address, 2);
        address = Word(address);
        if (step.Effect != Effect.Lea)
            UseAddress(address);
        return address;
    }

    [MethodImpl(Inline)]
    void UseAddress(int address)
    {
        if (pointer.IsPlain)
            return;
        if (pointer.Unset != 0)
            DependsOnUnset("the address", pointer);
        else if (pointer.Is(Taint.LabelOffset) && process.Locate(address).Module is null)
            AbsoluteAddress(address);
    }

    [MethodImpl(Inline)]
    Taint ReadTaint(int address, int width)
    {
        long first = memory[address], last = memory[address + width - 1];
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
        bool hangsOver = next == process.Info.DataEnd && memory[next] == 0;
        return Taint.Join(ReadByte(address), hangsOver ? Taint.NeverSet.LoadedBy(here, next) : ReadByte(next));
    }

    [MethodImpl(Rare)]
    Taint ReadByte(int address)
    {
        if (!MayAccess(address, Readable))
            return default;
        long cell = memory[address];
        if ((cell & Overrun) != 0 && address < cpu.S)
            ReadOverrun(address);
        return new Taint(cell & Taint.AllBits).LoadedBy(here, address);
    }

    [MethodImpl(Inline)]
    void WriteTaint(int address, int width, Taint value, bool onStack)
    {
        ref long first = ref memory[address], last = ref memory[address + width - 1];
        if ((first & last & Writable) != 0 && value.IsPlain && (!onStack || ((first | last) & Variable) == 0))
            first = last = onStack ? Owned | (first & Overrun) : address < cpu.S ? Owned | Variable : Owned;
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
            if (!MayAccess(at, Writable) || at >= MemoryMap.IoPage)
            {
                if (part.Unset != 0 && at >= MemoryMap.IoPage)
                    DependsOnUnset($"what is written to ${at:X4}", part);
                continue;
            }
            bool overruns = onStack && (memory[at] & Variable) != 0;
            if (overruns)
                process.Overruns[at] = here;
            memory[at] = Owned | part.Bits | (overruns ? Overrun : !onStack && at < cpu.S ? Variable : 0);
        }
    }

    bool MayAccess(int address, long access)
    {
        if ((memory[address] & access) != 0)
            return true;
        if (failed || !IsOn(memory[address] == 0 ? CheckKinds.Outside : CheckKinds.ModuleWrite))
            return false;
        // A driver can map a screen into the process, in a call that is not known here.
        UpdateLayout();
        if ((memory[address] & access) != 0)
            return true;
        if (memory[address] == 0)
            Outside(access == Writable ? "write to" : "read of", address);
        else
            WroteModule(address);
        return false;
    }

    /// <summary>The stack is about to reach that address.</summary>
    [MethodImpl(Inline)]
    void Descend(int stack)
    {
        var area = process.Stacks.Current;
        if (stack < area.Low)
        {
            area.Low = stack;
            if (stack < area.Floor)
                StackOverflow(stack, area);
        }
    }

    /// <summary>Room that is made on the stack holds nothing, whatever was there before.</summary>
    void Reserve(int stack)
    {
        Descend(stack);
        for (int address = stack; address < cpu.S; address++)
        {
            if ((memory[address] & Writable) != 0)
                memory[address] = (memory[address] & ~Taint.AllBits) | Taint.NeverSet.Bits;
        }
    }

    void TransferBlock(Step step)
    {
        if (Get(Holder.W) is { Unset: not 0 } count)
            DependsOnUnset("the count", count);
        int form = step.Value, from = ValueOf(step.Source), to = ValueOf(step.Target);
        int fromStep = form == 1 ? -1 : form == 3 ? 0 : 1, toStep = form == 1 ? -1 : form == 2 ? 0 : 1;
        for (int left = cpu.W; left > 0; left--, from = (ushort)(from + fromStep), to = (ushort)(to + toStep))
        {
            pointer = Get(step.Source);
            UseAddress(from);
            var value = ReadTaint(from, 1);
            pointer = Get(step.Target);
            UseAddress(to);
            WriteTaint(to, 1, value, onStack: false);
        }
        process.UnsetFlags &= ~step.FlagsWritten;
    }
}
