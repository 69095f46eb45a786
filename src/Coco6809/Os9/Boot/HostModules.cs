using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9.Io;
using Coco6809.Text;

namespace Coco6809.Os9.Boot;

/// <summary>
/// The modules that join a booted system to the host: those in roms/host.asm, and a descriptor for each device.
/// </summary>
static class HostModules
{
    /// <summary>A write here hands the machine to the host.</summary>
    public const int Port = 0xFF77;

    /// <summary>The redirected standard streams, and the host's terminal. /Term is the CoCo's own.</summary>
    public const string Streams = "Std", Terminal = "Tty";

    /// <summary>RBF's DRVBEG and DRVMEM: where each drive's table is in the driver's storage.</summary>
    public const int FirstDriveTable = 0x0F, DriveTableSize = 0x26;

    /// <summary>Devices share their storage if they share a port, and the terminal needs its own.</summary>
    public const int TerminalPort = Port - 1;

    /// <summary>PD.SAS. A file has at most 48 segments, and two that grow in turn get one each time.</summary>
    const byte SegmentSectors = 128;

    static readonly Lazy<Os9Module[]> Assembled = new(() =>
    {
        var options = new AssemblyOptions
        {
            Format = OutputFormat.Os9,
            Pragmas = ["dollarnotlocal"],
            ReadFile = path => EmbeddedRoms.Find(Path.GetFileName(path)),
        };
        byte[] bytes = Assembly.Assemble("host.asm", options, new Diagnostics()).Output?.Bytes
            ?? throw new InvalidOperationException("roms/host.asm does not assemble");
        return [.. Loader.Read(bytes, level: 2).Select(each => each.Module)];
    });

    /// <summary>Where the driver's interrupt routine is in it.</summary>
    public static int SignalRoutine => Assembled.Value[0].ExecutionOffset + 6 * 3;

    /// <summary>The driver, the file manager, then the descriptors. Drives are numbered in the order given.</summary>
    public static List<Os9Module> For(IReadOnlyList<string> drives, bool hasTerminal)
    {
        byte[] driver = [.. Assembled.Value[0].Bytes];
        Disks.BigEndian.Write(driver.AsSpan(11, 2), FirstDriveTable + drives.Count * DriveTableSize);
        ModuleChecksums.Seal(driver);
        List<Os9Module> modules = [new(driver), Assembled.Value[1]];
        modules.Add(Descriptor(Streams, modules[1].Name, Port, Volume.RbfOptions()));
        foreach (var (drive, name) in drives.Index())
            modules.Add(Descriptor(name, "RBF", Port, [1, (byte)drive, .. Volume.RbfOptions()[2..^1], SegmentSectors]));
        if (hasTerminal)
            modules.Add(Descriptor(Terminal, "SCF", TerminalPort, TerminalOptions.Defaults, echoesToItself: true));
        return modules;
    }

    static Os9Module Descriptor(string name, string manager, int port, byte[] options, bool echoesToItself = false)
    {
        const int OptionsStart = 0x12;
        // SCF's parity and baud rate come before the name of the device that echoes.
        byte nameAt = (byte)(OptionsStart + options.Length + (echoesToItself ? 4 : 0));
        byte managerAt = (byte)(nameAt + name.Length), driverAt = (byte)(managerAt + manager.Length);
        byte[] bytes =
        [
            0x87, 0xCD, 0, 0, 0, nameAt, 0xF1, Os9Module.ReentrantBit, 0, 0, managerAt, 0, driverAt,
            0xFF, 0x07, (byte)(port >> 8), (byte)port, (byte)(nameAt - OptionsStart),
            .. options, .. echoesToItself ? [0, 0, 0, nameAt] : Array.Empty<byte>(),
            .. Os9Module.StoredName(name), .. Os9Module.StoredName(manager),
            .. Os9Module.StoredName(Assembled.Value[0].Name),
            0, 0, 0,
        ];
        bytes[3] = (byte)bytes.Length;
        bytes[8] = ModuleChecksums.Parity(bytes);
        ModuleChecksums.Seal(bytes);
        return new(bytes);
    }
}
