using Coco6809.Cpu;
using Coco6809.Hardware.Chips;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;

namespace Coco6809.Debugging.Checks;

// System calls: what they are given, and what they give back.
sealed partial class Checker
{
    /// <summary>The call whose use of memory is being checked, if any.</summary>
    SystemCall? calling;

    void BeginSystemCall(Step step)
    {
        var code = (SystemCall)Peek(step.Next);
        var registers = cpu.Registers;
        (process.Call, settled, calling) = (new(step, code, registers), Unsettled, code);
        Descend(cpu.S - StackOrder.Size(WholeFrame));
        // SWI and SWI3 are for a handler of the program's own.
        if (CallAt(step.Address) is not null)
            CheckArguments(CallEffects.Of(code, registers), registers);
        calling = null;
        if (code is SystemCall.Fork or SystemCall.Chain)
            forks++;
    }

    void CheckArguments(CallEffects effects, in Registers registers)
    {
        foreach (char letter in effects.Reads)
        {
            if (Get(Lettered(letter)) is { Unset: not 0 } value)
                DependsOnUnset($"register {letter}", value);
        }
        foreach (var buffer in effects.Buffers.Where(each => each.Length > 0))
        {
            int start = Start(buffer, registers);
            UseAddress(start);
            if (buffer.Use is Use.Output or Use.Received)
                MayAccess(start, ShadowMemory.Writable);
            else
                CheckInput(buffer, start);
        }
    }

    void CheckInput(Buffer buffer, int start)
    {
        bool inName = false;
        for (int i = 0; i < buffer.Length && !failed; i++)
        {
            int address = (ushort)(start + i), value = Peek(address);
            if (ReadTaint(address, 1) is { Unset: not 0 } taint && buffer.Use != Use.Copy)
                DependsOnUnset($"byte {i} at {buffer.Pointer}", taint);
            bool goesOn =
                char.IsAsciiLetterOrDigit((char)value) || value is '/' or '.' or '_' || (value == ' ' && !inName);
            if (buffer.Use == Use.Line ? value == '\r' : buffer.Use == Use.Name && !goesOn)
                return;
            inName = value != ' ';
        }
    }

    /// <summary>
    /// The process runs again: after the call, or in a routine that the kernel has entered on the way.
    /// </summary>
    void EndSystemCall(PendingCall call, int address)
    {
        (process.Call, here) = (null, call.Step.Address);
        bool isInHandler = cpu.S != call.Registers.S;
        var after = isInHandler ? StackFrame.Pull(cpu, system.Memory) : cpu.Registers with { Pc = address };
        if (after.Pc == (ushort)(call.Step.Next + 1))
        {
            calling = call.Code;
            TakeResults(call.Code, call.Registers, after);
            calling = null;
        }
        if (isInHandler)
            EnterHandler();
    }

    void TakeResults(SystemCall code, in Registers before, in Registers after)
    {
        var effects = CallEffects.Of(code, before);
        bool succeeded = (after.Cc & ConditionCodes.Carry) == 0;
        if (succeeded && code is SystemCall.Link or SystemCall.Load && system.Memory is SamMemoryMap
            && system.Locate(after.U).Module is { Type: >= Formats.ModuleType.System } linked)
        {
            process.LinkedSystemModules.Add(new(linked, after.U));
        }
        if (code is SystemCall.Link or SystemCall.Load or SystemCall.UnLink or SystemCall.UnLoad or SystemCall.Mem
            or SystemCall.MapBlk or SystemCall.ClrBlk)
        {
            UpdateLayout();
        }
        foreach (var buffer in effects.Buffers.Where(each => each.Use is Use.Output or Use.Received))
        {
            // A read that fails part of the way says in Y how far it got.
            int length = buffer.Use == Use.Output ? succeeded ? buffer.Length : 0
                : succeeded || after.Y < before.Y ? Math.Min(after.Y, buffer.Length)
                : 0;
            for (int i = 0, start = Start(buffer, before); i < length; i++)
                WriteTaint((ushort)(start + i), 1, default, onStack: false);
        }
        // F$PrsNam and F$SchBit have results even when they fail.
        foreach (char letter in succeeded ? effects.Writes : code < SystemCall.Attach ? effects.Writes + 'B' : "B")
            Set(Lettered(letter), default);
        process.UnsetFlags = 0;
        if (succeeded && code == SystemCall.Icpt)
            process.InterceptRoutine = before.X;
        if (succeeded && code == SystemCall.GetStt && system.Memory is SamMemoryMap)
            GrantScreen((StatusCode)before.B, after.X);
    }

    /// <summary>Level 1 hands out the address of its screens, which are in the system's memory.</summary>
    void GrantScreen(StatusCode code, int address)
    {
        const StatusCode AlphaScreen = (StatusCode)0x1C;
        if (code is AlphaScreen or StatusCode.DStat && memory[address] == 0)
            process.Grant(address, address + (code == AlphaScreen ? 0x200 : 0x1800));
    }

    int Start(Buffer buffer, in Registers registers)
    {
        pointer = Get(buffer.Pointer);
        int address = buffer.Pointer == Holder.X ? registers.X : buffer.Pointer == Holder.Y ? registers.Y : registers.U;
        return (ushort)(address + buffer.Offset);
    }

    static Holder Lettered(char letter) =>
        letter switch { 'A' => Holder.A, 'B' => Holder.B, 'X' => Holder.X, 'Y' => Holder.Y, _ => Holder.U };
}
