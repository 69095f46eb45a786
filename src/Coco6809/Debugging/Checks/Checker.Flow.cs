using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Symbols;
using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Debugging.Checks;

// Branches, calls, returns and the stack; and whether what is run is code.
sealed partial class Checker
{
    const int WithPc = 0x80;

    /// <summary>The postbyte that would push what an interrupt does.</summary>
    int WholeFrame => (cpu.Md & Processor.NativeMode) != 0 ? 0xFF | StackOrder.W : 0xFF;

    [MethodImpl(Rare)]
    Step Decode(int address)
    {
        var step = StepDecoder.Decode(Peek, address, cpu.Model);
        step.BytesMask =
            BitConverter.IsLittleEndian ? (1UL << (8 * step.Length)) - 1 : ~(ulong.MaxValue >> (8 * step.Length));
        step.Bytes = BytesAt(address) & step.BytesMask;
        if (memory[address] == 0 && IsOn(CheckKinds.Outside))
            UpdateLayout();
        var place = process.Locate(address);
        if (sources.LineAt(place) is { Operand: { } operand } line && line.Offset == place.Offset)
            Name(step, operand, place);
        if (place.Module is null && (memory[address] == 0 || (ushort)memory[address] != 0))
            RanOutsideCode(address);
        else if (DataAt(place, step) is { } data)
            RanData(place, data);
        if (!Disassembler.Decode(Peek, address, cpu.Model).IsDocumented)
            Undocumented(step);
        process.Keep(step);
        return step;
    }

    void Name(Step step, DebugOperand operand, CodePlace place)
    {
        // The variables of a subroutine module are wherever its caller puts them.
        bool isLabel = operand.Space == AddressSpace.Image;
        if (!isLabel && (operand.Space != AddressSpace.Data || place.Module != process.Program))
            return;
        step.Operand = operand;
        if (step is { Effect: Effect.Load, HasAddress: false, Width: 2 } && NamesPlace(place.Module, operand))
            step.Named = Taint.Naming(isLabel ? Taint.LabelOffset : Taint.VariableOffset, step.Address);
        else if (step is { Effect: Effect.Lea, IsIndirect: false })
            step.Named = Taint.Naming(Taint.Pointer, step.Address);
        if (step is { HasAddress: true, Base: Holder.Dp or Holder.Zero })
            step.Meant = (ushort)(operand.Value + (isLabel ? place.Address - place.Offset : process.Info.DataStart));
    }

    /// <summary>As against a length, which is the difference of two labels.</summary>
    bool NamesPlace(Os9Module? module, DebugOperand operand) => operand.Space == AddressSpace.Data
        || sources.Symbols(module).Any(each => each.Symbol.Name == operand.Symbol && operand.Value >= each.Value - 1);

    /// <summary>What kind of data is at that place; null if it may be code.</summary>
    string? DataAt(CodePlace place, Step step)
    {
        if (place.Module is not { } module)
            return null;
        if (place.Offset < (module.CanBeForked ? Os9Module.ExecutableHeaderSize : Os9Module.CommonHeaderSize))
            return "the module's header";
        if (place.Offset >= module.NameOffset && place.Offset < module.NameEnd)
            return "the module's name";
        if (place.Offset >= module.CrcOffset)
            return "the module's CRC";
        // Code may be built in the room that a module which is not re-entrant has reserved.
        if (sources.LineAt(place) is not { Kind: not LineKind.Instruction } line
            || (line.Kind == LineKind.Reserved && Peek(place.Address) != module.Bytes[place.Offset]))
        {
            return null;
        }
        // `fcb $8C` and its like are opcodes that take the next instruction as their operand, to skip it.
        bool skips = line.Length <= 2 && step.Length > line.Length
            && (step.Source == Holder.Immediate || step is { Effect: Effect.Branch, Value: 0 }
                || step is { KeepsResult: false, HasAddress: true, Base: Holder.Zero })
            && sources.LineAt(place with { Offset = line.Offset + line.Length })?.Kind == LineKind.Instruction;
        return line.Offset == place.Offset && (skips || CallAt(place.Address) is not null) ? null
            : sources.LabelAt(place) is (var name, 0) ? $"`{name}`"
            : "this line";
    }

    void Branch(Step step)
    {
        int read = step.Value switch
        {
            0x0 => 0,
            0x2 => Carry | Zero,
            0x4 => Carry,
            0x6 => Zero,
            0x8 => Overflow,
            0xA => Negative,
            0xC => Negative | Overflow,
            _ => Negative | Overflow | Zero,
        };
        int unset = read & process.UnsetFlags;
        bool isDecided = step.Value == 0x2 && (cpu.Cc & read & ~unset) != 0;
        if (unset == 0 || isDecided)
            return;
        DependsOnUnset("the branch", FlagsTaint(unset));
        process.UnsetFlags = 0;
    }

    [MethodImpl(Inline)]
    void Jump(Step step, int target)
    {
        if (step.HasAddress && memory[target] == 0 && IsOn(CheckKinds.Outside))
            Outside("jump to", target);
    }

    void Call(Step step, int target)
    {
        Jump(step, target);
        int slot = cpu.S - 2;
        Descend(slot);
        pointer = default;
        WriteTaint((ushort)slot, 2, default, onStack: true);
        process.Enter(step.Address, step.Next, slot);
    }

    void Push(Holder stack, int postbyte)
    {
        int address = (stack == Holder.S ? cpu.S : cpu.U) - StackOrder.Size(postbyte);
        pointer = Get(stack);
        UseAddress((ushort)address);
        if (stack == Holder.S)
            Descend(address);
        WriteRegisters(stack, postbyte, address);
    }

    [MethodImpl(Inline)]
    void WriteRegisters(Holder stack, int postbyte, int address)
    {
        foreach (var register in StackOrder.Of(postbyte))
        {
            int width = register < Holder.A ? 2 : 1;
            WriteTaint((ushort)address, width, Get(register == stack ? Holder.S : register), stack == Holder.S);
            address += width;
        }
    }

    void Pull(Holder stack, int postbyte)
    {
        int address = stack == Holder.S ? cpu.S : cpu.U;
        pointer = Get(stack);
        UseAddress(address);
        foreach (var register in StackOrder.Of(postbyte))
        {
            int width = register < Holder.A ? 2 : 1;
            if (register == Holder.Pc && stack == Holder.S)
                Return(address);
            var value = ReadTaint(address, width);
            if (register != Holder.Pc || value.Unset != 0)
                Set(register == stack ? Holder.S : register, value);
            address = (ushort)(address + width);
        }
    }

    [MethodImpl(Inline)]
    void Return(int slot)
    {
        process.Unwind(slot - 1);
        if (process.Depth > 0 && process.Frames[process.Depth - 1] is var frame
            && frame.Slot == slot && frame.ReturnAddress == Word(slot))
        {
            process.Depth--;
        }
        else if (IsOn(CheckKinds.Return))
        {
            ReturnElsewhere(slot);
        }
    }

    /// <summary>
    /// Text after a call, and a jump made by pushing its target, return to an instruction all the same.
    /// </summary>
    [MethodImpl(Rare)]
    void ReturnElsewhere(int slot)
    {
        int target = Word(slot);
        var place = process.Locate(target);
        bool isAskew = process.Depth > 0 && Math.Abs(process.Frames[process.Depth - 1].Slot - slot) == 1;
        bool followsCall = Enumerable.Range(2, 3).Any(
            length => process.StepAt(target - length) is { Effect: Effect.Call } call && call.Next == target);
        bool isCode = process.StepAt(target) is not null || (place.Module is not null
            && DataAt(place, StepDecoder.Decode(Peek, target, cpu.Model)) is null
            && (sources.LineAt(place)?.Offset ?? place.Offset) == place.Offset);
        if (!followsCall && (isAskew || !isCode))
            BadReturn(slot, place);
    }

    void ReturnFromInterrupt() => Pull(Holder.S, (Peek(cpu.S) & Entire) != 0 ? WholeFrame : WithPc | 1);

    /// <summary>
    /// Unless the program itself went there, the kernel has stacked the registers that RTI will restore.
    /// </summary>
    [MethodImpl(Rare)]
    void EnterInterceptRoutine()
    {
        if (Math.Abs(cpu.S - process.PreviousStack) > 2 && Peek(process.Previous) != 0x3B)
            EnterHandler();
    }

    void EnterHandler()
    {
        Descend(cpu.S);
        pointer = default;
        WriteRegisters(Holder.S, WholeFrame, cpu.S);
        int slot = cpu.S + StackOrder.Size(WholeFrame) - 2;
        process.Enter(process.Previous, Word(slot), slot);
        (process.Registers, process.UnsetFlags, process.PreviousStack) = (default, 0, cpu.S);
    }
}
