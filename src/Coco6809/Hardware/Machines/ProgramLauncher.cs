using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Isa;

namespace Coco6809.Hardware.Machines;

/// <summary>A program that is about to run its first instruction.</summary>
/// <param name="ReturnAddress">Where the program's last RTS goes. It is the word on top of the stack.</param>
/// <param name="Stack">S at the entry. The program has returned when PC is the return address and S is 2 more.</param>
sealed record LaunchedProgram(int Entry, int ReturnAddress, int Stack);

/// <summary>Does what LOADM and EXEC do, with no disk.</summary>
static class ProgramLauncher
{
    const int Rti = 0x3B;
    const int PatienceSeconds = 10;

    /// <summary>BASIC's stack begins this far below the top of its RAM, under the space for strings.</summary>
    const int StringSpace = 0xCB;

    const int StackRoom = 0x400;

    /// <summary>Reads a file in the format of Disk BASIC's SAVEM.</summary>
    /// <exception cref="MachineException">It is not one.</exception>
    public static LoadImage Parse(byte[] file)
    {
        try
        {
            return DecbReader.Read(file);
        }
        catch (InvalidDataException damage)
        {
            throw new MachineException($"it is not a Disk BASIC binary, as `coco asm --decb` makes: {damage.Message}");
        }
    }

    /// <summary>
    /// Runs a machine that has just been switched on until it is ready, then loads a program and calls it. An entry
    /// of zero, which an assembler gives when END names none, stands for the first block.
    /// </summary>
    /// <exception cref="MachineException">The ROM never gets ready.</exception>
    public static LaunchedProgram Launch(Computer computer, LoadImage program)
    {
        bool ours = computer.Spec.Rom is null;
        RunUntilReady(computer);
        if (ours)
            EnterAsBasicDoes(computer, program);
        int[] frame = ours ? [Firmware.Idle] : ReturnToBasic(computer);
        Push(computer, frame);
        foreach (var block in program.Blocks)
            Store(computer, block);
        if (program.Entry != 0 || program.Blocks.Count > 0)
            computer.Cpu.Pc = program.Entry != 0 ? program.Entry : program.Blocks[0].Address;
        return new(computer.Cpu.Pc, frame[^1], computer.Cpu.S);
    }

    /// <summary>Does what LOAD does, once Tandy's ROM waits for a key.</summary>
    /// <param name="lines">Tokenized: each is a link, a number, the text and a zero, and a link of zero ends
    /// them.</param>
    /// <exception cref="MachineException">The ROM never gets ready, or the program does not fit.</exception>
    public static void LoadBasic(Computer computer, ReadOnlySpan<byte> lines)
    {
        const int ProgramStart = 0x19, ProgramEnd = 0x1B, StackTop = 0x21, LineHeader = 4, LeastStack = 0x100;
        RunUntilReady(computer);
        int address = Word(ProgramStart), room = Word(StackTop) - LeastStack - address;
        if (lines.Length > room)
            throw new MachineException($"the program is {lines.Length} bytes, and BASIC has room for {room}");
        while (lines is { Length: > LineHeader } and not [0, 0, ..]
               && lines[LineHeader..].IndexOf((byte)0) is >= 0 and var end)
        {
            int length = LineHeader + end + 1;
            Store(computer, new(address, lines[..length].ToArray()));
            SetWord(address, address += length);
            lines = lines[length..];
        }
        SetWord(address, 0);
        SetWord(ProgramEnd, address + 2);

        int Word(int at) => computer.Peek(at) << 8 | computer.Peek(at + 1);

        void SetWord(int at, int value) => Store(computer, new(at, new[] { (byte)(value >> 8), (byte)value }));
    }

    static void RunUntilReady(Computer computer)
    {
        long giveUp = computer.Time + PatienceSeconds * Ticks.PerSecond;
        while (!IsReady())
        {
            if (computer.Time > giveUp)
                throw new MachineException($"the machine was not ready for a program after {PatienceSeconds} seconds");
            computer.RunUntil(cycle: computer.Cpu.Cycles + 500);
        }

        bool IsReady() => computer.Spec.Rom is null
            ? computer.Cpu.Pc is >= Firmware.Ready and < Firmware.ReadyEnd
            : computer.Keyboard.GuestIsListening && computer.Cpu.Activity == Activity.Running;
    }

    /// <summary>
    /// Interrupts are on, and the stack is at the top of RAM. A program that loads there expects a CLEAR to have moved
    /// the stack, so then it stays below the text screen.
    /// </summary>
    static void EnterAsBasicDoes(Computer computer, LoadImage program)
    {
        int top = Math.Min(computer.Spec.RamKilobytes << 10, 0x8000) - StringSpace;
        if (!program.Blocks.Any(block => block.Address < top && block.End > top - StackRoom))
            computer.Cpu.S = top;
        // A field may have begun while the firmware set up, and the program's first instruction should come first.
        // The CPU sees IRQ for a few cycles after it has been let go.
        computer.Read(0xFF02, computer.Cpu.Cycles);
        computer.RunUntil(cycle: computer.Cpu.Cycles + InterruptLine.Latency + 1);
        computer.Cpu.Cc = ConditionCodes.Entire | ConditionCodes.Zero;
    }

    /// <summary>By bus cycles, for a file may set the MMU or the palette as it loads.</summary>
    static void Store(Computer computer, ImageBlock block)
    {
        for (int i = 0; i < block.Bytes.Length; i++)
            computer.Write((block.Address + i) & 0xFFFF, block.Bytes.Span[i], computer.Cpu.Cycles);
    }

    /// <summary>BASIC was interrupted as it read the keys, so the program returns to an RTI that resumes it.</summary>
    static int[] ReturnToBasic(Computer computer)
    {
        var cpu = computer.Cpu;
        int rti = Enumerable.Range(0xA000, 0x2000).FirstOrDefault(address => computer.Peek(address) == Rti);
        return [cpu.Pc, cpu.U, cpu.Y, cpu.X, cpu.B << 8 | cpu.Dp, (cpu.Cc | ConditionCodes.Entire) << 8 | cpu.A, rti];
    }

    static void Push(Computer computer, int[] words)
    {
        var cpu = computer.Cpu;
        foreach (int word in words)
        {
            cpu.S = (cpu.S - 2) & 0xFFFF;
            computer.Poke(cpu.S, word >> 8);
            computer.Poke((cpu.S + 1) & 0xFFFF, word & 0xFF);
        }
    }
}
