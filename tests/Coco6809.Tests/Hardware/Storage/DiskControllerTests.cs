using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Media;

namespace Coco6809.Tests.Hardware.Storage;

/// <summary>Drives the registers from outside while the CPU waits. Figures are from the WD1773's data sheet.</summary>
public class DiskControllerTests
{
    const int Latch = 0xFF40, Command = 0xFF48, Track = 0xFF49, Sector = 0xFF4A, Data = 0xFF4B;
    const int Busy = 1, Request = 2, Track00 = 4, LostData = 4, NotFound = 0x10;

    readonly Computer computer = Guest.Start(MachineModel.Coco2, "sync");
    readonly MountedDisk disk = new(DiskImage.Blank(new(40, 2)));

    public DiskControllerTests()
    {
        computer.Drives[0].Disk = disk;
        computer.Out(Latch, 0x09);
    }

    [Theory]
    [InlineData(0, 6)]
    [InlineData(1, 12)]
    [InlineData(2, 20)]
    [InlineData(3, 30)]
    public void A_seek_takes_its_step_rate(int rate, int milliseconds)
    {
        long start = computer.Time;
        computer.Out(Data, 10);
        Assert.Equal(0, Execute(0x10 | rate).Status & Track00);
        Assert.Equal(10 * milliseconds, (computer.Time - start) / Ticks.PerMillisecond);
        Assert.Equal((10, 10), (computer.In(Track), computer.Drives[0].Cylinder));
        Assert.Equal(Track00, Execute(0x00).Status & Track00);
        Assert.Equal(0, computer.In(Track));
    }

    [Fact]
    public void A_step_without_update_fails_verification()
    {
        Assert.Equal(0, Execute(0x54).Status & NotFound);
        Assert.Equal(NotFound, Execute(0x44).Status & NotFound);
        Assert.Equal((1, 2), (computer.In(Track), computer.Drives[0].Cylinder));
    }

    [Fact]
    public void A_missing_sector_is_given_up_at_the_fifth_index_pulse()
    {
        long start = computer.Time;
        computer.Out(Sector, 19);
        Assert.Equal(NotFound, Execute(0x80).Status);
        Assert.InRange((computer.Time - start) / Ticks.PerMillisecond, 800, 1000);
    }

    [Theory]
    [InlineData(0x29, 1, 0x00)]
    [InlineData(0x29, 2, 0x20)] // deleted data
    [InlineData(0x29, 3, 0x08)] // a wrong CRC in the data
    [InlineData(0x29, 4, 0x18)] // and in the ID field
    [InlineData(0x29, 5, 0x10)] // recorded in single density
    [InlineData(0x09, 5, 0x00)]
    [InlineData(0x09, 1, 0x10)]
    public void A_Dmk_image_keeps_marks_errors_and_density(int latch, int sector, int status)
    {
        var image = BlankDmk();
        image.FormatTrack(0, 0, [.. Enumerable.Range(1, 5).Select(number =>
            new FormattedSector(new(0, 0, (byte)number, 1), Enumerable.Repeat((byte)(0x60 + number), 256).ToArray())
            {
                Marks = number == 5 ? SectorMarks.SingleDensity : SectorMarks.None,
            })]);
        image.MarkDeleted(0, 0, 2);
        byte[] file = image.ToBytes();
        file[file.AsSpan().IndexOf("cccc"u8)]++;
        file[file.AsSpan().IndexOf<byte>([0xFE, 0, 0, 4, 1]) + 5]++;
        computer.Drives[0].Disk = new(DiskImage.Open(file));
        computer.Out(Latch, latch);
        computer.Out(Sector, sector);
        Assert.Equal(status, Execute(0x80).Status);
    }

    [Fact]
    public void A_deleted_data_mark_is_written_saved_and_written_back()
    {
        var image = BlankDmk();
        image.FormatTrack(0, 0, [new(new(0, 0, 1, 1), new byte[256])]);
        var dmk = computer.Drives[0].Disk = new(image);
        computer.Out(Latch, 0x29);
        Execute(0xA1, [1, 2, 3]);
        computer.Load(new MemoryStream(computer.State()));
        Assert.Equal(0x20, Execute(0x80).Status);
        Assert.Equal(SectorMarks.Deleted, dmk.ToImage().Marks(0, 0, 1));
    }

    [Fact]
    public void An_immediate_interrupt_stays_until_D0()
    {
        computer.Out(Latch, 0x29);
        computer.Out(Command, 0xD8);
        computer.In(Command);
        Assert.True(computer.Board.Nmi.IsPulled);
        computer.Out(Command, 0xD0);
        Assert.False(computer.Board.Nmi.IsPulled);
    }

    [Fact]
    public void D4_interrupts_at_every_index_pulse()
    {
        computer.Out(Latch, 0x29);
        computer.Out(Command, 0xD4);
        for (int turn = 0; turn < 3; turn++)
        {
            computer.RunFor(0.2);
            Assert.True(computer.Board.Nmi.IsPulled);
            computer.In(Command);
            Assert.False(computer.Board.Nmi.IsPulled);
        }
    }

    [Fact]
    public void Bytes_that_are_not_taken_are_lost()
    {
        computer.Out(Command, 0x80);
        computer.RunFor(0.3);
        Assert.Equal(LostData, computer.In(Command) & (Busy | LostData));
    }

    [Fact]
    public void Reading_many_sectors_ends_past_the_last()
    {
        computer.Out(Sector, 17);
        var (status, bytes) = Execute(0x90);
        Assert.Equal((NotFound, 512, 19), (status, bytes.Count, computer.In(Sector)));
    }

    [Fact]
    public void An_empty_drive_stays_busy_until_interrupted()
    {
        computer.Out(Latch, 0x0A);
        computer.Out(Command, 0x80);
        computer.RunFor(2);
        Assert.Equal(Busy, computer.In(Command));
        computer.Out(Command, 0xD0);
        Assert.Equal(0, computer.In(Command));
    }

    [Theory]
    [InlineData(0x09, 0, 0)]
    [InlineData(0x4A, 1, 1)]
    [InlineData(0x0C, 2, 0)]
    [InlineData(0x48, 3, 0)]
    public void The_latch_selects_drive_and_side(int latch, int drive, int side)
    {
        computer.Drives[0].Disk = null;
        computer.Drives[drive].Disk = disk;
        computer.Out(Latch, latch);
        Assert.Equal(0, Execute(0xA0, [.. Enumerable.Repeat<byte>(7, 256)]).Status);
        Assert.Equal(7, disk.Read(0, side, 1)[255]);
    }

    [Fact]
    public void A_formatted_track_reads_back()
    {
        byte[] track =
        [
            .. Enumerable.Repeat<byte>(0x4E, 32), .. new byte[8], 0xF5, 0xF5, 0xF5, 0xFE, 0, 0, 1, 1, 0xF7,
            .. Enumerable.Repeat<byte>(0x4E, 22), .. new byte[12], 0xF5, 0xF5, 0xF5, 0xFB,
            .. Enumerable.Repeat<byte>(0xE5, 256), 0xF7,
        ];
        Assert.Equal(0, Execute(0xF0, track).Status & ~Request);
        // CRC-16/CCITT of A1 A1 A1 FE 00 00 01 01.
        Assert.Equal([0, 0, 1, 1, 0xFA, 0x0C], Execute(0xC0).Bytes);
        computer.Out(Sector, 1);
        Assert.Equal(Enumerable.Repeat<byte>(0xE5, 256), Execute(0x80).Bytes);
        var whole = Execute(0xE0).Bytes;
        Assert.Equal((6250, 256), (whole.Count, whole.Count(value => value == 0xE5)));
        Assert.Equal(0xE5, disk.ToImage().Read(0)[0]);
    }

    [Fact]
    public void The_hard_disk_moves_a_sector_at_once()
    {
        var hard = computer.HardDisks[1] = new(DiskImage.Open(new byte[0x10400 * 256]));
        computer.Poke(0x30FF, 0x42);
        Assert.Equal(0, HardDisk(1, 0x010203, 0x3000, command: 1));
        Assert.Equal(0x42, hard.Read(0x010203)[255]);
        Assert.Equal(0, hard.Original.Read(0x010203)[255]);
        Assert.Equal(0, HardDisk(1, 0x010203, 0x4000, command: 0));
        Assert.Equal(0x42, computer.Peek(0x40FF));
        Assert.Equal(2, HardDisk(0, 0, 0x4000, command: 0));
        Assert.Equal(5, HardDisk(1, 0xFFFFFF, 0x4000, command: 1));
        Assert.Equal(254, HardDisk(1, 0, 0x4000, command: 9));
    }

    [Fact]
    public void An_empty_file_grows_into_a_hard_disk()
    {
        var hard = computer.HardDisks[0] = new(DiskImage.Open([]));
        computer.Poke(0x3000, 0x42);
        Assert.Equal(0, HardDisk(0, 9000, 0x3000, command: 1));
        Assert.Equal(0, HardDisk(0, 8000, 0x3000, command: 0));
        Assert.Equal(0, computer.Peek(0x3000));
        byte[] file = hard.ToImage().ToBytes();
        Assert.Equal((9001 * 256, 0x42), (file.Length, file[9000 * 256]));
    }

    static DiskImage BlankDmk() => DiskImage.Open([0, 1, 0x00, 0x19, 0x10, .. new byte[11 + 0x1900]]);

    int HardDisk(int drive, int sector, int buffer, int command)
    {
        int[] registers = [sector >> 16, sector >> 8, sector, command, buffer >> 8, buffer, drive];
        foreach (int index in new[] { 0, 1, 2, 4, 5, 6, 3 })
            computer.Out(0xFF80 + index, registers[index] & 0xFF);
        return computer.In(0xFF83);
    }

    (int Status, List<byte> Bytes) Execute(int command, byte[]? written = null)
    {
        List<byte> moved = [];
        computer.Out(Command, command);
        for (long giveUp = computer.Time + 2 * Ticks.PerSecond; computer.Time < giveUp;)
        {
            computer.RunUntil(cycle: computer.Cpu.Cycles + 20);
            int status = computer.In(Command);
            if ((status & Busy) == 0)
                return (status, moved);
            if (command < 0x80 || (status & Request) == 0)
                continue;
            if (written is null)
            {
                moved.Add((byte)computer.In(Data));
                continue;
            }
            moved.Add(moved.Count < written.Length ? written[moved.Count] : (byte)0x4E);
            computer.Out(Data, moved[^1]);
        }
        throw new TimeoutException("the command never ended");
    }
}
