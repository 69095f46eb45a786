using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;
using Coco6809.Isa;

namespace Coco6809.Running.Machine;

/// <summary>
/// What machine to build, what to put in it, when to stop it and what to keep. Files are named by path. Whatever is
/// left null is chosen from the ROM or the first disk.
/// </summary>
sealed record MachineSetup
{
    public MachineModel? Model { get; init; }

    public CpuModel? Cpu { get; init; }

    public int? RamKilobytes { get; init; }

    /// <summary>One ROM, its two halves, or a folder of ROMs. With none, the machine has our firmware.</summary>
    public IReadOnlyList<string> Roms { get; init; } = [];

    /// <summary>The folder of ROMs for input that needs BASIC, when <see cref="Roms"/> is empty.</summary>
    public string? BasicFolder { get; init; }

    /// <summary>Whether the machine must have BASIC even with no BASIC program to load.</summary>
    public bool NeedsBasic { get; init; }

    public string? Cartridge { get; init; }

    /// <summary>A cartridge that was built in memory. It takes the place of <see cref="Cartridge"/>.</summary>
    public byte[]? CartridgeBytes { get; init; }

    public IReadOnlyList<string> Disks { get; init; } = [];

    public IReadOnlyList<string> HardDisks { get; init; } = [];

    public IReadOnlyList<string> DriveWireDisks { get; init; } = [];

    /// <summary>HOST:PORT of the user's own DriveWire server.</summary>
    public string? Becker { get; init; }

    /// <summary>The file for what is printed through DriveWire.</summary>
    public string? Printer { get; init; }

    /// <summary>Takes a line for each DriveWire request.</summary>
    public Action<string>? DriveWireTrace { get; init; }

    /// <summary>A tape to play.</summary>
    public string? Tape { get; init; }

    /// <summary>The file for what the guest writes to tape.</summary>
    public string? RecordedTape { get; init; }

    /// <summary>Whether the guest's changes are written to the images at the end.</summary>
    public bool WriteBack { get; init; }

    /// <summary>A <see cref="GuestProgram"/> to load and start.</summary>
    public string? Program { get; init; }

    /// <summary>Text to type, with escapes such as <c>\r</c> still spelled out.</summary>
    public string Typed { get; init; } = "";

    public DisplayKind? Display { get; init; }

    /// <summary>The run ends when everything is typed and this text is on the screen.</summary>
    public string? Until { get; init; }

    /// <summary>The run ends after this many emulated seconds.</summary>
    public double? Seconds { get; init; }

    /// <summary>Whether the text screen is printed at the end.</summary>
    public bool ScreenText { get; init; }

    public string? Screenshot { get; init; }

    public string? Audio { get; init; }

    public string? LoadState { get; init; }

    public string? SaveState { get; init; }

    /// <summary>The option for the first thing that it asks for; null if it leaves all as it is by default.</summary>
    public string? FirstGiven => new (string Option, bool IsGiven)[]
    {
        ("--ram", RamKilobytes is not null), ("--rom", Roms.Count > 0), ("--cart", Cartridge is not null),
        ("--disk", Disks.Count > 0), ("--vhd", HardDisks.Count > 0), ("--type", Typed != ""),
        ("--until", Until is not null), ("--seconds", Seconds is not null), ("--screenshot", Screenshot is not null),
        ("--drivewire", DriveWireDisks.Count > 0), ("--becker", Becker is not null), ("--printer", Printer is not null),
        ("--tape", Tape is not null), ("--record-tape", RecordedTape is not null),
        ("--trace drivewire", DriveWireTrace is not null), ("--screen-text", ScreenText),
        ("--machine", Model is not null),
    }.FirstOrDefault(each => each.IsGiven).Option;

    /// <summary>Reads a size of RAM such as 64, 512K or 2M.</summary>
    /// <exception cref="FormatException">It is not one.</exception>
    public static int ParseKilobytes(string text)
    {
        string size = text.ToUpperInvariant().TrimEnd('B');
        return ushort.TryParse(size.TrimEnd('K', 'M'), out ushort number)
            ? number * (size.EndsWith('M') ? 1024 : 1)
            : throw new FormatException($"`{text}` is not a size such as 64, 512K or 2M");
    }
}
