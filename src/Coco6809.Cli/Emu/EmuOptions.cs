using System.CommandLine;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;
using Coco6809.Isa;

namespace Coco6809.Cli.Emu;

/// <summary>The options of <c>coco emu</c>.</summary>
sealed class EmuOptions
{
    public Option<MachineModel?> Machine { get; } = Options.Choice(
        "--machine", "The model. Default: what the ROM or the disk needs, else coco3.",
        Options.Machines);

    public Option<CpuModel?> Cpu { get; } = Options.Choice(
        "--cpu", "The CPU. Default: what the disk needs, else 6809.",
        Options.Cpus);

    public Option<int?> Ram { get; } =
        Options.Value(
            "--ram", "SIZE", "The RAM, such as 64, 512K or 2M. Default: 64K, or 512K in a CoCo 3.", ParseKilobytes);

    public Option<string[]> Disks { get; } =
        Options.List("--disk", "IMAGE", "A floppy image; repeat for drives 1 to 3. The first is booted.");

    public Option<string[]> HardDisks { get; } =
        Options.List("--vhd", "IMAGE", "A virtual hard disk, for NitrOS-9's EmuDsk driver; up to four.");

    public Option<bool> WriteBack { get; } =
        Options.Flag("--write-back", "At the end, write what the guest changed to the images.");

    public Option<string[]> Roms { get; } =
        Options.List("--rom", "FILE", "In place of the firmware: 32K, 16K, or (repeated) its two 8K halves.");

    public Option<string> Cartridge { get; } = Options.Text("--cart", "FILE", "A cartridge's ROM, such as Disk BASIC.");

    public Option<string> Program { get; } = Options.Text("--load", "FILE.bin", "Load a Disk BASIC binary and run it.");

    public Option<string[]> Typed { get; } =
        Options.List("--type", "TEXT", @"Type this once the guest reads the keys. \r is ENTER, \e BREAK, \p a pause.");

    public Option<DisplayKind?> Display { get; } = Options.Choice(
        "--display", "The kind of screen. Default: rgb for a CoCo 3, else composite.",
        ("rgb", DisplayKind.Rgb), ("composite", DisplayKind.Composite),
        ("composite-swapped", DisplayKind.CompositeSwapped));

    public Option<bool> Headless { get; } =
        Options.Flag("--headless", "No window or sound device; as fast as the host can.");

    public Option<double?> Seconds { get; } =
        Options.Value("--seconds", "N", "Stop after this many emulated seconds.", Options.Seconds);

    public Option<string> Until { get; } =
        Options.Text("--until", "TEXT", "Stop when all is typed and this is on the screen; exit 124 if it never is.");

    public Option<bool> ScreenText { get; } =
        Options.Flag("--screen-text", "Print the text screen at the end.");

    public Option<string> Screenshot { get; } =
        Options.Text("--screenshot", "FILE.png", "Save the picture at the end.");

    public Option<string> RecordAudio { get; } = Options.Text("--record-audio", "FILE.wav", "Save the sound.");

    public Option<string> LoadState { get; } =
        Options.Text("--load-state", "FILE", "Go on from a state saved with the same machine, ROMs and images.");

    public Option<string> SaveState { get; } =
        Options.Text("--save-state", "FILE", "Save the machine's state at the end.");

    public WindowOptions Window { get; } = new();

    public IEnumerable<Option> All =>
    [
        Machine, Cpu, Ram, Disks, HardDisks, WriteBack, Roms, Cartridge, Program, Typed, Display, Headless, Seconds,
        Until, ScreenText, Screenshot, RecordAudio, LoadState, SaveState, .. Window.All,
    ];

    static int ParseKilobytes(string text)
    {
        string size = text.ToUpperInvariant().TrimEnd('B');
        return ushort.TryParse(size.TrimEnd('K', 'M'), out ushort number)
            ? number * (size.EndsWith('M') ? 1024 : 1)
            : throw new FormatException($"`{text}` is not a size such as 64, 512K or 2M");
    }
}
