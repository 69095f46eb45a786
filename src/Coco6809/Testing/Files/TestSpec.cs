using System.Text.RegularExpressions;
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

/// <summary>What a routine should leave behind.</summary>
/// <param name="MayChange">Registers that need not be preserved.</param>
sealed record ExpectedReturn(
    TomlValue Call,
    IReadOnlyList<(string Register, Stated<Operand> Expected)> Registers,
    IReadOnlyList<Stated<MemoryBlock>> Memory,
    IReadOnlyList<string> MayChange,
    IReadOnlyList<Stated<string>> NamesUsed,
    IReadOnlyList<Stated<MemoryBlock>> MemoryGiven);

/// <summary>One test, or one row of a test, as its file states it.</summary>
sealed record TestSpec(TestFile File, string Name, int Line, BuildRequest Build, TrialSetup Setup)
{
    public const string BuiltIn = "built-in", AnyDisk = "boot";

    public IReadOnlyList<string> Modules { get; init; } = [];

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

    public Stated<string>? Screenshot { get; init; }

    public IReadOnlyList<(string Path, ExpectedContent Content)> FilesAfter { get; init; } = [];

    /// <summary>Each value as <see cref="HeaderFields"/> would spell it.</summary>
    public IReadOnlyList<(string Field, Stated<string> Expected)> Header { get; init; } = [];

    public Stated<long>? Cycles { get; init; }

    public Stated<long>? MaxCycles { get; init; }

    public Stated<long>? MaxStack { get; init; }

    public Stated<long>? MaxSize { get; init; }

    public ExpectedReturn? Return { get; init; }

    public IEnumerable<ExpectedContent> Contents =>
        new[] { Output, Errors, Screen }.Concat(FilesAfter.Select(file => file.Content)).OfType<ExpectedContent>();
}
