using Coco6809.Debugging.Checks;
using Coco6809.Os9;

namespace Coco6809.Running;

/// <summary>A program with the modules to load before it. Any number of trials on any threads may share it.</summary>
sealed record TrialSubject(BuiltProgram Program, IReadOnlyList<BuiltProgram> Preloaded)
{
    public IReadOnlyDictionary<string, ProgramSymbol> Symbols { get; } = ProgramSymbol.All(Program.Debug);
}

/// <summary>All that a <see cref="Trial"/> depends on besides its program.</summary>
sealed record TrialSetup
{
    /// <summary>About a minute on a CoCo 3.</summary>
    public const long DefaultMaxCycles = 100_000_000;

    public static readonly DateTime DefaultClock = new(2000, 1, 1);

    /// <summary>Its streams, folders and limits are the trial's to set.</summary>
    public RunSettings Settings { get; init; } = new();

    public byte[] Input { get; init; } = [];

    public IReadOnlyList<(string Path, byte[] Bytes)> Files { get; init; } = [];

    /// <summary>Null to run the program from its entry.</summary>
    public RoutineCall? Routine { get; init; }

    /// <summary>Of the programs' own, on either system.</summary>
    public long MaxCycles { get; init; } = DefaultMaxCycles;

    public CheckKinds Checks { get; init; } = CheckKinds.All;

    /// <summary>Even with no checks.</summary>
    public bool MeasuresStack { get; init; }

    /// <summary>On a booted system, standard output is the CoCo's screen, and the screen is kept.</summary>
    public bool UsesScreen { get; init; }

    /// <summary>Standard output is captured even so.</summary>
    public bool KeepsOutput { get; init; }
}
