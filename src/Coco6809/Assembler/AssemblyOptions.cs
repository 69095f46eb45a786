using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Assembler;

enum OutputFormat
{
    Decb,
    Raw,
    Os9,
    Object,
    RawRelative,
    Absolute,
    Dragon,
    Basic,
    Hex,
    SRecords,
    IntelHex,
    Flex,

    /// <summary><see cref="Os9"/> if the source uses <c>mod</c>, and otherwise <see cref="Object"/>.</summary>
    ModuleOrObject,
}

/// <summary>A source file, and its contents if they are not to be read from the path.</summary>
sealed record SourceFile(string Path, byte[]? Contents = null);

sealed record AssemblyOptions
{
    public OutputFormat Format { get; init; }

    /// <summary>As given to <c>-I</c>.</summary>
    public IReadOnlyList<string> IncludeFolders { get; init; } = [];

    /// <summary>For many assemblies in one folder, so that each need not read its names again.</summary>
    public FolderListings? Listings { get; init; }

    /// <summary>As given to <c>-D</c>: <c>NAME</c> or <c>NAME=VALUE</c>.</summary>
    public IReadOnlyList<string> Defines { get; init; } = [];

    /// <summary>As given to <c>--pragma</c>, in order. <c>6809</c> and <c>6309</c> choose the CPU.</summary>
    public IReadOnlyList<string> Pragmas { get; init; } = [];

    /// <summary>Whose bytes to give where the releases of LWTOOLS differ.</summary>
    public string Release { get; init; } = Lwtools.Chosen;

    /// <summary>Stands in for the host's files. It returns null for a path that has no file.</summary>
    public Func<string, byte[]?>? ReadFile { get; init; }

    /// <summary>An editor's text, which is read in place of the files that it belongs to.</summary>
    public UnsavedFiles? Unsaved { get; init; }

    /// <summary>Ends the assembly with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Asks for <see cref="AssemblyResult.Names"/>.</summary>
    public bool WithNames { get; init; }

    public bool WithDebugInfo { get; init; }

    /// <summary>Asks for <see cref="AssemblyOutput.Reports"/>, for which every line must be remembered.</summary>
    public bool WithReports { get; init; }

    /// <summary>What <c>dts</c> and <c>dtb</c> give; by default the local time.</summary>
    public DateTime? BuildTime { get; init; }

    /// <summary>Stop once the source is read, for its dependencies or its expanded text. There are no bytes.</summary>
    public bool ReadOnly { get; init; }

    /// <summary>A missing include counts as an empty dependency.</summary>
    public bool AllowMissingIncludes { get; init; }
}
