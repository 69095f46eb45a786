using Coco6809.Cpu;
using Coco6809.Isa;

namespace Coco6809.Tests.Cpu;

/// <summary>What the vectors leave out, with values from the MC6809 and HD6309 data sheets.</summary>
public class PinTests
{
    const int Start = 0x1000, Handler = 0x2000;

    readonly byte[] ram = new byte[0x10000];

    [Fact]
    public void Reset_masks_interrupts_clears_DP_and_follows_its_vector()
    {
        var cpu = Cpu(CpuModel.Mc6809);
        cpu.Dp = 0x12;

        cpu.Reset();
        cpu.Run(1);

        Assert.Equal((Handler, 0, 0x50), (cpu.Pc, cpu.Dp, cpu.Cc & 0x50));
    }

    [Theory]
    [InlineData(new byte[] { 0x12, 0x12, 0x12, 0x12 }, false)]
    [InlineData(new byte[] { 0x10, 0xCE, 0x80, 0x00 }, true)]
    public void NMI_is_ignored_until_S_is_loaded(byte[] code, bool taken)
    {
        var cpu = Cpu(CpuModel.Mc6809, [.. code, 0x20, 0xFE]);
        cpu.Run(20);

        cpu.SetNmi(true, cpu.Cycles);
        cpu.Run(100);

        Assert.Equal(taken ? Handler : Start + 4, cpu.Pc);
    }

    [Fact]
    public void HALT_stops_the_CPU_after_the_instruction_and_holds_an_interrupt_back()
    {
        var cpu = Cpu(CpuModel.Mc6809, 0x3D, 0x4C);
        cpu.SetHalt(true, 1);
        cpu.SetIrq(true, 1);

        cpu.Run(1000);
        Assert.Equal((Start + 1, 1000L), (cpu.Pc, cpu.Cycles));

        cpu.SetHalt(false, 1000);
        cpu.Run(1030);
        Assert.Equal((Handler, 0), (cpu.Pc, cpu.A));
    }

    [Theory]
    [InlineData(0x14)]
    [InlineData(0x15)]
    [InlineData(0xCD)]
    public void Three_opcodes_lock_the_6809_up_until_reset(byte opcode)
    {
        var cpu = Cpu(CpuModel.Mc6809, opcode);

        Assert.False(cpu.Run(100));
        cpu.SetIrq(true, 0);
        cpu.Run(200);
        Assert.Equal(Activity.LockedUp, cpu.Activity);

        cpu.Reset();
        cpu.Run(300);
        Assert.Equal(Handler, cpu.Pc);
    }

    [Fact]
    public void Memory_full_of_prefixes_does_not_hang_the_host()
    {
        var cpu = Cpu(CpuModel.Mc6809);
        Array.Fill(ram, (byte)0x10);

        Assert.False(cpu.Run(100));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TFM_copies_everything_however_it_is_broken_up(bool interrupt)
    {
        var cpu = Cpu(CpuModel.Hd6309, 0x11, 0x38, 0x12, 0x20, 0xFE);
        ram[Handler] = 0x3B;
        new Random(1).NextBytes(ram.AsSpan(0x3000, 100));
        (cpu.X, cpu.Y, cpu.W) = (0x3000, 0x4000, 100);

        cpu.Run(50);
        cpu.SetIrq(interrupt, 50);
        cpu.Run(60);
        Assert.Equal(interrupt ? Handler : Start, cpu.Pc);
        cpu.SetIrq(false, 60);
        while (cpu.W != 0)
            cpu.Run(cpu.Cycles + 1);

        Assert.Equal(ram[0x3000..0x3065], ram[0x4000..0x4065]);
        Assert.Equal(Start + 3, cpu.Pc);
        Assert.Equal(!interrupt, cpu.Cycles == 6 + 3 * 100);
    }

    [Theory]
    [InlineData(0, 3)]
    [InlineData(Processor.FirqStacksAll, 12)]
    [InlineData(Processor.FirqStacksAll | Processor.NativeMode, 14)]
    public void The_6309_stacks_what_MD_says_for_FIRQ(int md, int bytes)
    {
        var cpu = Cpu(CpuModel.Hd6309, 0x20, 0xFE);
        cpu.Md = md;
        cpu.SetFirq(true, 0);

        cpu.Run(100);

        Assert.Equal((Handler, 0x8000 - bytes), (cpu.Pc, cpu.S));
    }

    [Fact]
    public void The_6309_traps_an_illegal_postbyte()
    {
        var cpu = Cpu(CpuModel.Hd6309, 0xA6, 0x92);

        cpu.Run(100);

        Assert.Equal((Handler, Processor.IllegalInstructionTrapped), (cpu.Pc, cpu.Md));
    }

    Processor Cpu(CpuModel model, params byte[] code)
    {
        code.CopyTo(ram, Start);
        (ram[Handler], ram[Handler + 1]) = (0x20, 0xFE);
        for (int vector = Vectors.Trap; vector <= Vectors.Reset; vector += 2)
            ram[vector] = Handler >> 8;
        var cpu = Processor.Create(model, new FlatBus(ram));
        (cpu.Pc, cpu.S) = (Start, 0x8000);
        return cpu;
    }

    readonly struct FlatBus(byte[] ram) : IBus
    {
        public int Fetch(nint address, long cycle) => ram[(ushort)address];
        public void FetchFrom(nint address) { }
        public int Read(int address, long cycle) => ram[address];
        public void ReadAndDiscard(int address, long cycle) { }
        public void Idle(long cycle, int count) { }
        public void Write(int address, int value, long cycle) => ram[address] = (byte)value;
        public bool MayExecute(nint address, long cycle) => true;
        public bool MayExecuteAtOnce(nint address, long cycle) => true;
        public void Vectoring(int vector) { }
    }
}
