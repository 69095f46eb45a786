using System.Text.RegularExpressions;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Running;

namespace Coco6809.Testing.Files;

/// <summary>What some bytes should be. All that is given must hold.</summary>
/// <param name="Source">Where the file says so.</param>
sealed record ExpectedContent(TomlValue Source)
{
    public string? Text { get; init; }

    public byte[]? Bytes { get; init; }

    public IReadOnlyList<string> Parts { get; init; } = [];

    public Regex? Pattern { get; init; }

    public bool IsAbsent { get; init; }

    /// <summary>
    /// It gives the whole of the bytes, in the test file itself, so that <c>--update</c> can replace it.
    /// </summary>
    public bool IsLiteral { get; init; }
}

/// <summary>A value, and where the file gives it.</summary>
sealed record Stated<T>(T Value, TomlValue Source);

/// <summary>What registers and variables should hold.</summary>
/// <param name="NamesUsed">The symbols and buffers that the test's values refer to.</param>
sealed record ExpectedState(
    IReadOnlyList<(string Register, Stated<Operand> Expected)> Registers,
    IReadOnlyList<Stated<MemoryBlock>> Memory,
    IReadOnlyList<Stated<string>> NamesUsed);

/// <summary>What a routine should leave behind.</summary>
/// <param name="MayChange">Registers that need not be preserved.</param>
sealed record ExpectedReturn(
    TomlValue Call,
    ExpectedState State,
    IReadOnlyList<string> MayChange,
    IReadOnlyList<Stated<MemoryBlock>> MemoryGiven);

/// <param name="Area">The part to compare; null for all.</param>
sealed record ExpectedPicture(string Path, TomlValue Source, PictureArea? Area);

/// <summary>What should hold at the end of one step.</summary>
sealed record ExpectedStep(TomlValue Source, PlayStep Step, ExpectedState State)
{
    public ExpectedContent? Screen { get; init; }

    public ExpectedPicture? Screenshot { get; init; }
}

/// <summary>One test, or one row of a test, as its file states it.</summary>
sealed record TestSpec(TestFile File, string Name, int Line, TrialSetup Setup)
{
    public const string BuiltIn = "built-in", AnyDisk = "boot";

    public BuildRequest Build => Setup.Run.Build;

    /// <summary>The key that makes the program a command of the booted disk, if one does.</summary>
    public TomlValue? DiskCommand { get; init; }

    /// <summary>The first of its keys that makes sense only under OS-9.</summary>
    public TomlValue? Os9Key { get; init; }

    /// <summary>It looks at the screen, presses keys or has disks.</summary>
    public bool NeedsMachine => Setup.UsesScreen || Setup.Run.Machine.Disks.Count > 0;

    /// <summary>It is run again for each of its system calls, with that call failing.</summary>
    public bool FailsEachCall { get; init; }

    public IReadOnlyList<ExpectedStep> Steps { get; init; } = [];

    public IReadOnlyList<MachineModel> Machines { get; init; } = [];

    /// <summary>The matrix. An empty list leaves the choice to the command line.</summary>
    public IReadOnlyList<int> Levels { get; init; } = [];

    public IReadOnlyList<CpuModel> Cpus { get; init; } = [];

    /// <summary><see cref="BuiltIn"/>, <see cref="AnyDisk"/> or the path of a disk.</summary>
    public IReadOnlyList<string> Systems { get; init; } = [];

    public Stated<int>? Status { get; init; }

    public Stated<int>? Refusal { get; init; }

    public ExpectedContent? Output { get; init; }

    public ExpectedContent? Errors { get; init; }

    public ExpectedContent? Screen { get; init; }

    public ExpectedPicture? Screenshot { get; init; }

    public IReadOnlyList<(string Path, ExpectedContent Content)> FilesAfter { get; init; } = [];

    /// <summary>Each value as <see cref="HeaderFields"/> would spell it.</summary>
    public IReadOnlyList<(string Field, Stated<string> Expected)> Header { get; init; } = [];

    public Stated<long>? Cycles { get; init; }

    public Stated<long>? MaxCycles { get; init; }

    public Stated<long>? MaxMachineCycles { get; init; }

    public Stated<long>? MaxStack { get; init; }

    public Stated<long>? MaxSize { get; init; }

    public ExpectedReturn? Return { get; init; }

    public IEnumerable<ExpectedContent> Contents =>
        new[] { Output, Errors, Screen }.Concat(FilesAfter.Select(file => file.Content))
            .Concat(Steps.Select(step => step.Screen)).OfType<ExpectedContent>();

    public IEnumerable<ExpectedPicture> Pictures =>
        Steps.Select(step => step.Screenshot).Append(Screenshot).OfType<ExpectedPicture>();
}
