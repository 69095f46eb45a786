using System.CommandLine;
using Coco6809.Hardware.Video;
using Coco6809.Isa;
using Coco6809.Running.Machine;

namespace Coco6809.Cli.Emu;

/// <summary>The options of <c>coco emu</c>.</summary>
sealed class EmuOptions
{
    readonly MachineOptions machine = new();

    readonly Option<CpuModel?> cpu =
        Options.Choice("--cpu", "The CPU. Default: what the disk needs, else 6809.", Options.Cpus);

    readonly Option<bool> writeBack =
        Options.Flag("--write-back", "At the end, write what the guest changed to the images.");

    readonly Option<string> program =
        Options.Text("--load", "FILE", "Load and run a Disk BASIC binary, a BASIC program, or a tape's first program.");

    readonly Option<int?> trace =
        Options.Choice("--trace", "Print each DriveWire request on standard error.", ("drivewire", 0));

    readonly Option<DisplayKind?> display = Options.Choice(
        "--display", "The kind of screen. Default: rgb for a CoCo 3, else composite.",
        ("rgb", DisplayKind.Rgb), ("composite", DisplayKind.Composite),
        ("composite-swapped", DisplayKind.CompositeSwapped));

    readonly Option<string> recordAudio = Options.Text("--record-audio", "FILE.wav", "Save the sound.");

    readonly Option<string> loadState =
        Options.Text("--load-state", "FILE", "Go on from a state saved with the same machine, ROMs and images.");

    readonly Option<string> saveState = Options.Text("--save-state", "FILE", "Save the machine's state at the end.");

    public Argument<string> File { get; } = new("FILE")
    {
        Description = "A disk, binary, source, cartridge, tape or BASIC program to start, or IMAGE,NAME.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public Option<bool> Headless { get; } =
        Options.Flag("--headless", "No window or sound device; as fast as the host can.");

    public WindowOptions Window { get; } = new();

    public IEnumerable<Option> All =>
    [
        .. machine.All, cpu, writeBack, program, display, Headless, recordAudio, loadState, saveState, trace,
        .. Window.All,
    ];

    public MachineSetup Setup(ParseResult parsed) => machine.Setup(parsed) with
    {
        Cpu = parsed.GetValue(cpu),
        WriteBack = parsed.GetValue(writeBack),
        Program = parsed.GetValue(program),
        DriveWireTrace = parsed.GetValue(trace) is null ? null : MachineOptions.TraceDriveWire,
        Display = parsed.GetValue(display),
        Audio = parsed.GetValue(recordAudio),
        LoadState = parsed.GetValue(loadState),
        SaveState = parsed.GetValue(saveState),
    };
}
