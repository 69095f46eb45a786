using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Hardware.Machines;
using Coco6809.Os9;
using Coco6809.Running.Machine;

namespace Coco6809.Running;

/// <summary>
/// What to build, on which target to run it, and with which observers. Options, a debug adapter's launch, a test file
/// and the library each fill one in, and all that follows is shared.
/// </summary>
sealed record RunDescription(BuildRequest Build)
{
    /// <summary>Each is built by itself, and loaded before the program.</summary>
    public IReadOnlyList<string> Modules { get; init; } = [];

    /// <summary>The streams and limits of any target, and the rest of OS-9's.</summary>
    public RunSettings Settings { get; init; } = new();

    /// <summary>For a target that has the whole machine.</summary>
    public MachineSetup Machine { get; init; } = new();

    /// <summary>The model if <see cref="Machine"/> names none. A target with no machine passes over it.</summary>
    public MachineModel? UsualMachine { get; init; }

    /// <summary>Listings and maps, each for the program or, as <c>MODULE=FILE</c>, for another module.</summary>
    public IReadOnlyList<string> SymbolFiles { get; init; } = [];

    /// <summary>Someone watches the machine in a window, so the run need have no end.</summary>
    public bool HasWindow { get; init; }

    public CheckKinds Checks { get; init; }

    /// <summary>A check that would only warn stops the run.</summary>
    public bool IsStrict { get; init; }

    public TraceKinds Trace { get; init; }

    public bool Profiles { get; init; }

    public bool Covers { get; init; }

    public bool MeasuresStack { get; init; }
}
