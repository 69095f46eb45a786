using Coco6809.Cpu;
using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using CsCheck;

namespace Coco6809.Tests.Hardware;

public class StateTests
{
    static readonly byte[] Disk = Guest.BootDisk();

    /// <summary>Line, field and timer interrupts while the clock changes rate.</summary>
    const string Busy = "ldx #irq | stx $10D | lda #$7E | sta $10C | lda #$35 | sta $FF01 | sta $FF03"
        + "| ldd #$EC20 | std $FF90 | stb $FF92 | ldd #700 | stb $FF95 | sta $FF94 | andcc #$EF"
        + "| top: sta $FFD7 | mul | inc $400 | sta $FFD6 | sync | sta $FFD9 | mul | sta $FFD8 | bra top"
        + "| irq: lda $FF00 | lda $FF02 | lda $FF92 | adda 11,s | adda $401 | sta $401 | rti";

    [Theory]
    [InlineData("Coco2")]
    [InlineData("Coco3")]
    public void A_boot_goes_on_alike_from_a_state_saved_at_any_time(string model)
    {
        long end = Ticks.FromSeconds(2.4);
        var straight = Booting(model);
        straight.RunUntil(end);
        Assert.True(straight.Drives[0].Disk!.IsModified);
        Gen.Long[0, end].Seeded().Sample(time =>
        {
            var (first, second) = (Booting(model), Booting(model));
            first.RunUntil(time);
            second.Load(new MemoryStream(first.State()));
            second.RunUntil(end);
            Assert.Equal(straight.State(), second.State());
        }, iter: 4, threads: 1);
    }

    [Theory]
    [InlineData("Coco2")]
    [InlineData("Coco3")]
    public void Neither_looking_nor_cutting_a_run_up_changes_the_guest(string model)
    {
        var (straight, watched) =
            (Guest.Start(Enum.Parse<MachineModel>(model), Busy), Guest.Start(Enum.Parse<MachineModel>(model), Busy));
        long end = straight.Time + Ticks.PerSecond / 10;
        straight.RunUntil(end);

        watched.Watch(_ => { });
        watched.Listen((_, _) => { });
        watched.Observe(new Breakpoint(-1));
        for (var random = new Random(1); watched.Time < end;)
        {
            watched.RunUntil(end, watched.Cpu.Cycles + random.Next(1, 90));
            watched.Peek(random.Next(0xFF00, 0x10000));
            watched.Peek(0xFF92);
        }
        Assert.Equal(straight.State(), watched.State());
    }

    [Fact]
    public void Loading_takes_back_what_was_written_to_a_disk()
    {
        var computer = Booting("Coco2");
        byte[] before = computer.State();
        computer.RunFor(2.4);
        computer.Load(new MemoryStream(before));
        Assert.False(computer.Drives[0].Disk!.IsModified);
        Assert.Equal(before, computer.State());
    }

    [Fact]
    public void A_damaged_state_is_refused_and_changes_nothing()
    {
        var computer = Booting("Coco2");
        byte[] state = computer.State();
        computer.RunFor(0.01);
        byte[] now = computer.State();
        Gen.Select(Gen.OneOf(Gen.Int[0, 40], Gen.Int[0, state.Length - 1]), Gen.Int[0, 7]).Seeded().Sample((at, bit) =>
        {
            byte[] flipped = [.. state];
            flipped[at] ^= (byte)(1 << bit);
            Assert.Throws<MachineException>(() => computer.Load(new MemoryStream(flipped)));
            Assert.Throws<MachineException>(() => computer.Load(new MemoryStream(state[..at])));
        }, threads: 1);
        Assert.Equal(now, computer.State());
    }

    [Fact]
    public void Another_machines_state_is_refused_with_the_difference()
    {
        byte[] state = Booting("Coco2").State();
        string Refusal(Computer other) =>
            Assert.Throws<MachineException>(() => other.Load(new MemoryStream(state))).Message;
        Assert.Equal(
            "the state is that of a 64K CoCo 2 with a 6809, not a 512K CoCo 3 with a 6809", Refusal(Booting("Coco3")));
        Assert.Equal("the state was saved with a disk in drive 0", Refusal(Computer.Create(new(MachineModel.Coco2))));
        Assert.Contains("another ROM", Refusal(Computer.Create(new(MachineModel.Coco2) { Cartridge = [1] })));
    }

    [Fact]
    public void An_observer_stops_the_machine_at_an_address()
    {
        var computer = Booting("Coco3");
        computer.Observe(new Breakpoint(0x2602));
        Assert.False(computer.RunFor(3));
        Assert.Equal(0x2602, computer.Cpu.Pc);
        computer.Observe(null);
        Assert.True(computer.RunFor(0.1));
        Assert.StartsWith("BOOTED", computer.ScreenText());
    }

    static Computer Booting(string model)
    {
        var computer = Computer.Create(new(Enum.Parse<MachineModel>(model)));
        computer.Drives[0].Disk = new(DiskImage.Open(Disk));
        return computer;
    }

    sealed class Breakpoint : BusObserver
    {
        readonly int stop;

        public Breakpoint(int stop)
        {
            this.stop = stop;
            Interests.Fill(Interest.Everything);
        }

        public override bool Executing(int address, long cycle) => address != stop;
    }
}
