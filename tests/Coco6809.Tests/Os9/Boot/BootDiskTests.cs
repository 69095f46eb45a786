using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Os9.Boot;

namespace Coco6809.Tests.Os9.Boot;

/// <summary>What can be tested with no NitrOS-9.</summary>
public sealed class BootDiskTests : IDisposable
{
    static readonly MachineSpec Spec = new(MachineModel.Coco2);

    readonly Scratch scratch = new();

    [Theory]
    [InlineData("", "", "it has no boot track")]
    [InlineData("4F53 113D01", "--cpu 6809", "it needs a 6309, not a 6809")]
    [InlineData("4F53 7FFFA0", "--machine coco2", "it needs a CoCo 3, not a CoCo 2")]
    [InlineData("4F53 7FFFA0", "--level 1", "it holds Level 2, not Level 1")]
    [InlineData("4F53 14", "", "it has a boot track, but no OS9Boot file")]
    public void The_command_says_why_a_disk_does_not_boot(string track, string options, string reason)
    {
        scratch.Variables[BootCache.FolderVariable] = "cache";
        Disk(track, withBootFile: false);
        string[] more = options.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var result = scratch.Coco(["run", "--boot", "os9.dsk", Repository.File("examples/hello/hello.asm"), .. more]);
        Assert.Equal(125, result.Status);
        Assert.Contains($"cannot boot os9.dsk: {reason}", result.Errors);
        Assert.False(Directory.Exists(scratch["cache"]));
    }

    [Theory]
    [InlineData("4F53 14", "the boot track did not start OS-9: opcode $14 locked the CPU up")]
    [InlineData("4F53 1A50 3CFF", "the boot track did not start OS-9: no process had started after 180 seconds")]
    // Sends SWI2 to an RTI, asks F$Link for "Init", and jumps through the reset vector.
    [InlineData("4F53 863B B70103 8E2612 103F00 6E9FFFFE 12 496E69F4", "the module `Init` is missing or damaged")]
    public void A_boot_that_goes_wrong_gives_its_reason(string track, string reason)
    {
        var disk = BootDisk.Open(Disk(track, withBootFile: true), cacheFolder: null);
        Assert.Contains(reason, Assert.ThrowsAny<IOException>(disk.Start).Message);
    }

    [Theory]
    [InlineData("4F53", 1, "Coco2", "Mc6809")]
    [InlineData("4F53 113D01 7FFFA0", 2, "Coco3", "Hd6309")]
    public void The_machine_is_chosen_from_the_disk(string track, int level, string model, string cpu)
    {
        var disk = BootDisk.Open(Disk(track, withBootFile: true), cacheFolder: null);
        Assert.Equal((level, model, cpu), (disk.Level, disk.Spec.Model.ToString(), disk.Spec.Cpu.ToString()));
    }

    [Fact]
    public void The_cache_gives_a_state_back_only_for_the_same_disk_and_machine()
    {
        var image = DiskImage.Open(new byte[256]);
        new BootCache(scratch.Folder, image, Spec).Store(State());
        var computer = Computer.Create(Spec);
        Assert.Equal(State(), new BootCache(scratch.Folder, image, Spec).Load(computer));
        Assert.Equal(42, computer.Peek(0x1000));
        Assert.Null(new BootCache(scratch.Folder, DiskImage.Open([1, .. new byte[255]]), Spec).Load(computer));
        Assert.Null(new BootCache(scratch.Folder, image, Spec with { Cpu = CpuModel.Hd6309 }).Load(computer));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(20)]
    [InlineData(40_000)]
    public void A_damaged_state_is_passed_over_and_replaced(int at)
    {
        var cache = new BootCache(scratch.Folder, DiskImage.Open(new byte[256]), Spec);
        byte[] flipped = State();
        flipped[at] ^= 1;
        foreach (byte[] damaged in new[] { flipped, State()[..at] })
        {
            cache.Store(damaged);
            Assert.Null(cache.Load(Computer.Create(Spec)));
        }
        cache.Store(State());
        Assert.NotNull(cache.Load(Computer.Create(Spec)));
    }

    [Fact]
    public void A_cache_that_cannot_be_written_is_harmless()
    {
        var cache = new BootCache(Path.Join(scratch.Write("file", ""), "cache"), DiskImage.Open(new byte[256]), Spec);
        cache.Store(State());
        Assert.Null(cache.Load(Computer.Create(Spec)));
    }

    [Fact]
    public void The_cache_keeps_few_states_and_leaves_other_files_alone()
    {
        scratch.Write("mine.boot", "");
        for (int i = 0; i < BootCache.MostStates + 3; i++)
            new BootCache(scratch.Folder, DiskImage.Open([(byte)i, .. new byte[255]]), Spec).Store([1]);
        Assert.Equal(BootCache.MostStates + 1, Directory.GetFiles(scratch.Folder).Length);
        Assert.True(File.Exists(scratch["mine.boot"]));
    }

    [Fact]
    public void The_hosts_modules_are_sound_and_small()
    {
        byte[] file = [.. HostModules.For(["H0", "X0"], hasTerminal: true).SelectMany(module => module.Bytes)];
        var modules = Loader.Read(file, level: 1);
        Assert.All(modules, each => Assert.Null(each.Refusal));
        Assert.Equal(["HostDrv", "HostMan", "Std", "H0", "X0", "Tty"], modules.Select(each => each.Module.Name));
        Assert.Equal(4, modules.Count(each => each.Module.Type == ModuleType.Descriptor));
        Assert.InRange(file.Length + HostDevices.VariablesSize, 0, 512);
    }

    public void Dispose() => scratch.Dispose();

    static byte[] State()
    {
        var computer = Computer.Create(Spec);
        computer.RunFor(0.1);
        computer.Poke(0x1000, 42);
        using var state = new MemoryStream();
        computer.Save(state);
        return state.ToArray();
    }

    string Disk(string track, bool withBootFile)
    {
        var volume = new RbfFormat(new DiskGeometry(35, 1)).Create();
        byte[] code = new byte[18 * 256];
        Convert.FromHexString(track.Replace(" ", "")).CopyTo(code, 0);
        RbfBoot.WriteTrack(volume, RbfBoot.CocoTrackStart(volume), code);
        if (withBootFile)
            RbfBoot.WriteBootFile(volume, [1], mayBeFragmented: false);
        return scratch.Write("os9.dsk", volume.Image.ToBytes());
    }
}
