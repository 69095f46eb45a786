using System.CommandLine;
using Coco6809.Hardware.Machines;
using Coco6809.Running.Machine;

namespace Coco6809.Cli.Emu;

/// <summary>The options that describe a whole machine, for each command that can run one.</summary>
sealed class MachineOptions
{
    public Option<MachineModel?> Machine { get; } = Options.Choice(
        "--machine", "The model. Default: what the ROM or the disk needs, else coco3.", Options.Machines);

    public Option<int?> Ram { get; } = Options.Value(
        "--ram", "SIZE", "The RAM, such as 64, 512K or 2M. Default: 64K, or 512K in a CoCo 3.",
        MachineSetup.ParseKilobytes);

    public Option<string[]> Roms { get; } =
        Options.List("--rom", "FILE", "In place of the firmware: a folder of ROMs, 32K, 16K, or (repeated) 8K halves.");

    public Option<string> Cartridge { get; } = Options.Text("--cart", "FILE", "A cartridge's ROM, such as Disk BASIC.");

    public Option<string[]> Disks { get; } =
        Options.List("--disk", "IMAGE", "A floppy image; repeat for drives 1 to 3. The first is booted.");

    public Option<string[]> HardDisks { get; } =
        Options.List("--vhd", "IMAGE", "A virtual hard disk, for NitrOS-9's EmuDsk driver; up to four.");

    public Option<string[]> DriveWire { get; } =
        Options.List("--drivewire", "IMAGE", "A disk on the built-in DriveWire server; repeat for more drives.");

    public Option<string> Becker { get; } =
        Options.Text("--becker", "HOST:PORT", "Connect the Becker port to your own DriveWire server.");

    public Option<string> Printer { get; } =
        Options.Text("--printer", "FILE", "Save what the guest prints through DriveWire.");

    public Option<string> Tape { get; } = Options.Text("--tape", "FILE", "A .cas or .wav tape for the guest to play.");

    public Option<string> RecordTape { get; } =
        Options.Text("--record-tape", "FILE", "Save what the guest writes to tape, as .cas or .wav.");

    public Option<string[]> Typed { get; } =
        Options.List("--type", "TEXT", @"Type this once the guest reads the keys. \r is ENTER, \e BREAK, \p a pause.");

    public Option<string> Until { get; } =
        Options.Text("--until", "TEXT", "Stop when all is typed and this is on the screen; exit 124 if it never is.");

    public Option<double?> Seconds { get; } =
        Options.Value("--seconds", "N", "Stop after this many emulated seconds.", Options.Seconds);

    public Option<string> Screenshot { get; } =
        Options.Text("--screenshot", "FILE.png", "Save the picture at the end.");

    public Option<bool> ScreenText { get; } = Options.Flag("--screen-text", "Print the text screen at the end.");

    public IEnumerable<Option> All =>
    [
        Machine, Ram, Roms, Cartridge, Disks, HardDisks, DriveWire, Becker, Printer, Tape, RecordTape, Typed, Until,
        Seconds, Screenshot, ScreenText,
    ];

    /// <summary>For <see cref="MachineSetup.DriveWireTrace"/>.</summary>
    public static void TraceDriveWire(string line) => Messages.ToStandardError($"drivewire: {line}\n");

    /// <summary>The name of the first of these options that the user gave, if any.</summary>
    public static string? FirstGiven(ParseResult parsed, IEnumerable<Option> options) =>
        options.FirstOrDefault(option => parsed.GetResult(option) is { Implicit: false })?.Name;

    /// <summary>An option that the command does not have counts as not given.</summary>
    public MachineSetup Setup(ParseResult parsed) => new()
    {
        Model = parsed.GetValue(Machine),
        RamKilobytes = parsed.GetValue(Ram),
        Roms = parsed.GetValue(Roms) ?? [],
        Cartridge = parsed.GetValue(Cartridge),
        Disks = parsed.GetValue(Disks) ?? [],
        HardDisks = parsed.GetValue(HardDisks) ?? [],
        BasicFolder = Environment.GetEnvironmentVariable(RomFolder.Variable) is { Length: > 0 } folder ? folder : null,
        DriveWireDisks = parsed.GetValue(DriveWire) ?? [],
        Becker = parsed.GetValue(Becker),
        Printer = parsed.GetValue(Printer),
        Tape = parsed.GetValue(Tape),
        RecordedTape = parsed.GetValue(RecordTape),
        Typed = string.Concat(parsed.GetValue(Typed) ?? []),
        Until = parsed.GetValue(Until),
        Seconds = parsed.GetValue(Seconds),
        Screenshot = parsed.GetValue(Screenshot),
        ScreenText = parsed.GetValue(ScreenText),
    };
}
