namespace Coco6809.Cpu;

/// <summary>
/// What the CPU is wired to. It hears of every E cycle once, through <see cref="Fetch"/>, <see cref="Read"/>,
/// <see cref="ReadAndDiscard"/>, <see cref="Idle"/> or <see cref="Write"/>, where <c>cycle</c> counts the cycles
/// before this one. Addresses are $0000 to $FFFF and values $00 to $FF; they are ints because narrow types are slow.
/// </summary>
/// <remarks>The core works on a copy, so what must outlast an instruction lives behind a reference.</remarks>
interface IBus
{
    /// <summary>Unless this is true, a waiting or halted CPU skips its dead cycles in one step.</summary>
    static virtual bool SeesEveryWaitCycle => false;

    /// <summary>Nothing on this bus can tell one cycle from the next, so a word moves in one call.</summary>
    static virtual bool IsPlainMemory => false;

    /// <summary>Unless this is true, the CPU's PC and cycle count are brought up to date only when it stops.</summary>
    static virtual bool LooksAtCpu => true;

    /// <summary>Reads an opcode or one of its operand bytes. The address may have run on past $FFFF.</summary>
    int Fetch(nint address, long cycle);

    /// <summary>After a needless prefix, the instruction goes on here as if it had only just begun.</summary>
    void FetchFrom(nint address);

    /// <summary>Reads data or a vector.</summary>
    int Read(int address, long cycle);

    /// <summary>A read whose value the CPU ignores, as CLR's is. A device notices it all the same.</summary>
    void ReadAndDiscard(int address, long cycle);

    /// <summary>One or more dead cycles, which the chip shows as reads of $FFFF.</summary>
    void Idle(long cycle, int count);

    void Write(int address, int value, long cycle);

    /// <summary>Called only if <see cref="IsPlainMemory"/>.</summary>
    int ReadWord(int address) => throw new NotSupportedException();

    /// <summary>Called only if <see cref="IsPlainMemory"/>.</summary>
    void WriteWord(int address, int value) => throw new NotSupportedException();

    /// <summary>Asked before each instruction; false stops the run with nothing of it done.</summary>
    bool MayExecute(nint address, long cycle);

    /// <summary>
    /// Stands in for <see cref="MayExecute"/> where the answer is plainly yes; after false that is asked after all.
    /// With no call in this, the instruction loop has none either.
    /// </summary>
    bool MayExecuteAtOnce(nint address, long cycle);

    /// <summary>The CPU has stacked its registers and is about to read this vector, such as $FFF8 for IRQ.</summary>
    void Vectoring(int vector);
}
