using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using static Coco6809.Targets.BusState;

namespace Coco6809.Targets;

/// <summary>Memory and nothing else. A software interrupt ends the run, so that the target can answer it.</summary>
unsafe struct PlainBus(BusState state) : IBus
{
    const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    readonly PageTables pages = state.Memory.Pages;

    /// <summary>This plus an address in the instruction is that byte's place, so its page is found once.</summary>
    byte* code;

    public static bool IsPlainMemory => true;

    public static bool LooksAtCpu => false;

    [MethodImpl(Inline)]
    public readonly int Fetch(nint address, long cycle) => code[address];

    [MethodImpl(Inline)]
    public void FetchFrom(nint address)
    {
        for (nint i = 0; i < LongestInstruction; i++)
            pages.Room[GatheredAt + i] = (byte)pages.Read((int)(address + i));
        code = pages.Room + GatheredAt - address;
    }

    [MethodImpl(Inline)]
    public readonly int Read(int address, long cycle) => pages.Read(address);

    public readonly void ReadAndDiscard(int address, long cycle)
    {
    }

    public readonly void Idle(long cycle, int count)
    {
    }

    [MethodImpl(Inline)]
    public readonly void Write(int address, int value, long cycle) => pages.Write(address, value);

    [MethodImpl(Inline)]
    public readonly int ReadWord(int address) => pages.ReadWord(address);

    [MethodImpl(Inline)]
    public readonly void WriteWord(int address, int value) => pages.WriteWord(address, value);

    [MethodImpl(Inline)]
    public bool MayExecute(nint address, long cycle)
    {
        if (MayExecuteAtOnce(address, cycle))
            return true;
        FetchFrom(address);
        return pages.Room[AccessAt + address] != (byte)CodeAccess.Denied;
    }

    [MethodImpl(Inline)]
    public bool MayExecuteAtOnce(nint address, long cycle)
    {
        InstructionTrail.Record(pages.Room + TrailAt, address, cycle);
        code = pages.ReadEntry(address);
        return pages.Room[AccessAt + address] == (byte)CodeAccess.InPlace;
    }

    [MethodImpl(Inline)]
    public readonly void Vectoring(int vector)
    {
        state.Vector = vector;
        state.Cpu!.StopBy(0);
    }
}
