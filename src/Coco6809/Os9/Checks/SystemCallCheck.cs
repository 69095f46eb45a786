using Coco6809.Cpu;
using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Checks.Mistakes;
using Coco6809.Formats;
using Coco6809.Hardware.Chips;
using Coco6809.Isa;
using Coco6809.Targets;

namespace Coco6809.Os9.Checks;

/// <summary>Checks what one process gives its system calls, and notes what they give back.</summary>
sealed class SystemCallCheck(CheckedProcess process)
{
    readonly ResultCheck results = new(process);
    readonly LeakCheck leaks = new(process);

    /// <summary>A call that has yet to return, and the registers that it was given.</summary>
    (Step Step, SystemCall Code, Registers Registers)? pending;

    /// <summary>The call whose use of memory is being checked, if any.</summary>
    public SystemCall? Current { get; private set; }

    MemoryFlow Memory => new(process);

    RegisterFlow Registers => new(process);

    bool IsLevel1 => process.Target.Map is SamMemoryMap;

    public void Begin(Step step)
    {
        var (code, registers) = ((SystemCall)process.Pages.Read(step.Next), process.Cpu.Registers);
        (pending, Current) = ((step, code, registers), code);
        process.Unsettle();
        new StackFlow(process).Descend(registers.S - InterruptFrame.Size(registers));
        // SWI and SWI3 are for a handler of the program's own.
        if (step.SystemCall is not null)
            CheckCall(step, code, registers);
        Current = null;
    }

    public void Watch(Step step)
    {
        if (step.SystemCall is not null)
            return;
        leaks.Follow(step);
        results.Follow(step, step.Uses, step.Source == Holder.Memory ? new SourceView(process).AddressOf(step) : -1);
    }

    /// <summary>
    /// The process runs again: after its call, or in a routine that the kernel has entered on the way.
    /// </summary>
    public void End(int address)
    {
        if (pending is not var (step, code, before))
            return;
        var cpu = process.Cpu;
        (pending, process.Here) = (null, step.Address);
        bool isInHandler = cpu.S != before.S;
        var after = isInHandler ? InterruptFrame.Pull(cpu, process.Target.Map) : cpu.Registers with { Pc = address };
        if (after.Pc == (ushort)(step.Next + 1))
        {
            Current = code;
            TakeResults(code, before, after);
            Current = null;
            if (step.SystemCall is not null)
                NoteAnswer(step, code, before, after);
        }
        if (isInHandler)
            process.EnterHandler();
    }

    public void Forget() => pending = null;

    static CallEffects EffectsOf(SystemCall code, in Registers r) => CallEffects.Of(code, new(r.D, r.X, r.Y, r.U));

    static Holder Lettered(char letter) =>
        letter switch { 'A' => Holder.A, 'B' => Holder.B, 'X' => Holder.X, 'Y' => Holder.Y, _ => Holder.U };

    static RegisterSet Lettered(IEnumerable<char> letters) =>
        letters.Aggregate(RegisterSet.None, (all, letter) => all | Lettered(letter).Registers());

    static RegisterSet Arguments(CallEffects effects) =>
        Lettered(effects.Reads.Concat(effects.Buffers.Select(buffer => buffer.Pointer)));

    /// <summary>Without its source, there is no telling what a program means.</summary>
    bool SeeksMistakesAt(Step step) => process.IsOn(CheckKinds.Mistakes) && process.Sources.Knows(step.Place.Image);

    void CheckCall(Step step, SystemCall code, in Registers registers)
    {
        var (effects, buffers) = (EffectsOf(code, registers), new BufferCheck(process));
        if (IsLevel1)
            buffers.CheckLevel1Stack(code);
        Current = null;
        if (SeeksMistakesAt(step))
        {
            bool sends = code is SystemCall.Write or SystemCall.WritLn;
            results.Follow(step, Arguments(effects), sends ? registers.X : -1);
            if (step.Looks > 0)
                new RegisterCheck(process).Look(step, Arguments(effects));
            if (code == SystemCall.Exit)
            {
                results.Exiting();
                leaks.Exiting();
            }
        }
        Current = code;
        foreach (var buffer in effects.Buffers)
            buffers.CheckBounds(code, buffer, Start(buffer, registers));
        CheckArguments(effects, registers);
    }

    void NoteAnswer(Step step, SystemCall code, in Registers before, in Registers after)
    {
        var effects = EffectsOf(code, before);
        bool failed = (after.Cc & ConditionCodes.Carry) != 0;
        var writes = Lettered(effects.Writes);
        // A call that the table does not know may have read or set anything.
        bool isKnown = effects.Writes != "ABXYU" || effects.Buffers.Length > 0;
        var changed = (before.A != after.A ? RegisterSet.A : 0) | (before.B != after.B ? RegisterSet.B : 0)
            | (before.X != after.X ? RegisterSet.X : 0) | (before.Y != after.Y ? RegisterSet.Y : 0)
            | (before.U != after.U ? RegisterSet.U : 0);
        process.Trail.Answer(
            isKnown ? Arguments(effects) : RegisterSet.All,
            failed ? changed | RegisterSet.B : isKnown ? writes : changed,
            failed);
        if (!SeeksMistakesAt(step))
            return;
        if (failed)
            results.Failed(step, code, writes, before, after.B);
        leaks.Returned(step, code, before, after, !failed);
    }

    void CheckArguments(CallEffects effects, in Registers registers)
    {
        foreach (char letter in effects.Reads)
        {
            if (Registers.Get(Lettered(letter)) is { Unset: not 0 } value)
                process.Faults.DependsOnUnset($"register {letter}", value);
        }
        foreach (var buffer in effects.Buffers.Where(each => each.Length > 0))
        {
            int start = Start(buffer, registers);
            Memory.UseAddress(start);
            if (buffer.Use is BufferUse.Output or BufferUse.Received)
                Memory.MayAccess(start, ShadowMemory.Writable);
            else
                CheckInput(buffer, start);
        }
    }

    void CheckInput(CallBuffer buffer, int start)
    {
        bool inName = false;
        for (int i = 0; i < buffer.Length && process.Fault is null; i++)
        {
            int address = (ushort)(start + i), value = process.Pages.Read(address);
            if (Memory.ReadTaint(address, 1) is { Unset: not 0 } taint && buffer.Use != BufferUse.Copy)
                process.Faults.DependsOnUnset($"byte {i} at {buffer.Pointer}", taint);
            bool goesOn =
                char.IsAsciiLetterOrDigit((char)value) || value is '/' or '.' or '_' || (value == ' ' && !inName);
            if (buffer.Use == BufferUse.Line ? value == '\r' : buffer.Use == BufferUse.Name && !goesOn)
                return;
            inName = value != ' ';
        }
    }

    void TakeResults(SystemCall code, in Registers before, in Registers after)
    {
        var effects = EffectsOf(code, before);
        bool succeeded = (after.Cc & ConditionCodes.Carry) == 0;
        if (succeeded && code is SystemCall.Link or SystemCall.Load && IsLevel1
            && process.Target.Locate(after.U).Image is { IsSystem: true } linked)
        {
            process.LinkedSystemModules.Add(new(linked, after.U));
        }
        if (code is SystemCall.Link or SystemCall.Load or SystemCall.UnLink or SystemCall.UnLoad or SystemCall.Mem
            or SystemCall.MapBlk or SystemCall.ClrBlk)
        {
            process.UpdateLayout();
        }
        foreach (var buffer in effects.Buffers.Where(each => each.Use is BufferUse.Output or BufferUse.Received))
        {
            // A read that fails part of the way says in Y how far it got.
            int length = buffer.Use == BufferUse.Output ? succeeded ? buffer.Length : 0
                : succeeded || after.Y < before.Y ? Math.Min(after.Y, buffer.Length)
                : 0;
            for (int i = 0, start = Start(buffer, before); i < length; i++)
                Memory.WriteTaint((ushort)(start + i), 1, default, onStack: false);
        }
        // F$PrsNam and F$SchBit have results even when they fail.
        foreach (char letter in succeeded ? effects.Writes : code < SystemCall.Attach ? effects.Writes + 'B' : "B")
            Registers.Set(Lettered(letter), default);
        process.UnsetFlags = 0;
        if (succeeded && code == SystemCall.GetStt && IsLevel1)
            GrantScreen((StatusCode)before.B, after.X);
    }

    /// <summary>Level 1 hands out the address of its screens, which are in the system's memory.</summary>
    void GrantScreen(StatusCode code, int address)
    {
        const StatusCode AlphaScreen = (StatusCode)0x1C;
        if (code is AlphaScreen or StatusCode.DStat && process.Shadow[address] == 0)
            process.Grant(address, address + (code == AlphaScreen ? 0x200 : 0x1800));
    }

    int Start(CallBuffer buffer, in Registers registers)
    {
        process.Pointer = Registers.Get(Lettered(buffer.Pointer));
        int address = buffer.Pointer == 'X' ? registers.X : buffer.Pointer == 'Y' ? registers.Y : registers.U;
        return (ushort)(address + buffer.Offset);
    }
}
