using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Media;
using Coco6809.Isa;

namespace Coco6809.Tests.Hardware;

public class BootTests
{
    [Theory]
    [InlineData("Coco1", "Mc6809")]
    [InlineData("Coco2", "Hd6309")]
    [InlineData("Coco2B", "Mc6809")]
    [InlineData("Coco3", "Mc6809")]
    [InlineData("Coco3", "Hd6309")]
    public void The_firmware_boots_a_disk_which_then_uses_the_controller(string model, string cpu)
    {
        byte[] bytes = Guest.BootDisk();
        var disk = new MountedDisk(DiskImage.Open([.. bytes]));
        var computer = Boot(new(Enum.Parse<MachineModel>(model), Enum.Parse<CpuModel>(cpu)), disk);

        Assert.StartsWith("BOOTED\nCOPIED\n", computer.ScreenText());
        Assert.Equal(bytes, disk.Original.ToBytes());
        bytes.AsSpan((4 * 18 + 5) * 256, 256).Fill(3 * 18 + 4);
        Assert.Equal(bytes, disk.ToImage().ToBytes());
    }

    [Fact]
    public void A_protected_disk_is_not_written()
    {
        var disk = new MountedDisk(DiskImage.Open(Guest.BootDisk())) { IsWriteProtected = true };
        Assert.StartsWith("BOOTED\nREFUSED\n", Boot(new(MachineModel.Coco2), disk).ScreenText());
        Assert.False(disk.IsModified);
    }

    [Theory]
    [InlineData("none", 64, "THERE IS NO DISK IN DRIVE 0.")]
    [InlineData("blank", 64, "THE DISK HAS NO BOOT TRACK.")]
    [InlineData("short", 64, "TRACK 34 CANNOT BE READ.")]
    [InlineData("$FFA0", 64, "THE DISK NEEDS A COCO 3.")]
    [InlineData("$113D", 64, "THE DISK NEEDS A 6309.")]
    [InlineData("$FFDF", 32, "THE DISK NEEDS 64K OF RAM.")]
    [InlineData("blank", 4, "THE DISK NEEDS 64K OF RAM.")]
    public void The_firmware_says_why_it_cannot_boot(string disk, int kilobytes, string reason)
    {
        var image = disk switch
        {
            "none" => null,
            "blank" => DiskImage.Blank(new(35, 1)),
            "short" => DiskImage.Blank(new(20, 1)),
            _ => DiskImage.Open(Guest.BootDisk(Mention(disk))),
        };
        var computer = Boot(new(MachineModel.Coco2) { RamKilobytes = kilobytes }, image is null ? null : new(image));
        Assert.Equal(reason, computer.ScreenText().Split('\n')[2]);
    }

    [Fact]
    public void A_key_makes_the_firmware_try_again()
    {
        var computer = Boot(new(MachineModel.Coco3), null);
        computer.Drives[0].Disk = new(DiskImage.Open(Guest.BootDisk()));
        computer.Keyboard.Type(" ");
        computer.RunFor(3);
        Assert.StartsWith("BOOTED\n", computer.ScreenText());
    }

    [Theory]
    [InlineData("$FFDF", "Coco2", "Mc6809")]
    [InlineData("$FFA0", "Coco3", "Mc6809")]
    [InlineData("$113D", "Coco2", "Hd6309")]
    public void A_boot_track_tells_its_machine(string word, string model, string cpu)
    {
        var spec = BootTrack.MachineFor(DiskImage.Open(Guest.BootDisk(Mention(word))))!;
        Assert.Equal((model, cpu), ($"{spec.Model}", $"{spec.Cpu}"));
    }

    [Theory]
    [InlineData("Coco2")]
    [InlineData("Coco3")]
    public void A_cartridge_starts_itself(string model)
    {
        var computer = Computer.Create(new(Enum.Parse<MachineModel>(model)) { Cartridge = [0x12, 0x12, 0x20, 0xFE] });
        computer.RunFor(0.05);
        Assert.Equal(0xC002, computer.Cpu.Pc);
    }

    [Fact]
    public void The_halves_of_a_Rom_go_in_either_order()
    {
        byte[] extended = [.. "EX"u8, .. new byte[0x1FFE]], basic = [.. new byte[0x1FFE], 0xA0, 0x27];
        byte[] whole = [.. extended, .. basic];
        Assert.All(
            new byte[][][] { [extended, basic], [basic, extended], [whole], [[.. basic, .. extended]] },
            files => Assert.Equal(whole, SystemRom.Join(files)));
        Assert.Equal(basic, SystemRom.Join([basic])[0x2000..]);
        Assert.Throws<MachineException>(() => SystemRom.Join([extended]));
    }

    static string Mention(string word) => $"MENTION={Convert.ToInt32(word[1..], 16)}";

    static Computer Boot(MachineSpec spec, MountedDisk? disk)
    {
        var computer = Computer.Create(spec);
        computer.Drives[0].Disk = disk;
        computer.RunFor(3.5);
        return computer;
    }
}
