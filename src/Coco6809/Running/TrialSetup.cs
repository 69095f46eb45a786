using Coco6809.Debugging.Checks;

namespace Coco6809.Running;

/// <summary>All that a <see cref="Trial"/> depends on besides its program.</summary>
sealed record TrialSetup
{
    /// <summary>About a minute on a CoCo 3.</summary>
    public const long DefaultMaxCycles = 100_000_000;

    public static readonly DateTime DefaultClock = new(2000, 1, 1);

    /// <summary>Its streams, folders and limit of cycles are the trial's to set.</summary>
    public RunDescription Run { get; init; } = new(new([])) { Checks = CheckKinds.All };

    public byte[] Input { get; init; } = [];

    public IReadOnlyList<(string Path, byte[] Bytes)> Files { get; init; } = [];

    /// <summary>Null to run the program from its entry.</summary>
    public RoutineCall? Routine { get; init; }

    /// <summary>With none, the program runs to its end.</summary>
    public IReadOnlyList<PlayStep> Steps { get; init; } = [];

    /// <summary>Of the programs' own, on either system.</summary>
    public long MaxCycles { get; init; } = DefaultMaxCycles;

    /// <summary>With those of a booted system's kernel, drivers and interrupts.</summary>
    public long? MaxMachineCycles { get; init; }

    /// <summary>The screen is kept. On a booted system, standard output is that screen.</summary>
    public bool UsesScreen { get; init; }

    /// <summary>Standard output is captured even so.</summary>
    public bool KeepsOutput { get; init; }

    /// <summary>The names of the build's warnings to drop.</summary>
    public IReadOnlyList<string> Silenced { get; init; } = [];

    /// <summary>Takes each line of a trace.</summary>
    public Action<string>? TraceLine { get; init; }
}
