using System.Collections.ObjectModel;
using Coco6809.Running;

namespace Coco6809;

/// <summary>What a run is given. Text is written with <c>\n</c>, and the guest gets it in UTF-8 with CR.</summary>
public sealed class RunOptions
{
    /// <summary>The program gets them joined by spaces and ended by a CR.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Standard input.</summary>
    public string Input { get; init; } = "";

    /// <summary>The text of the files in the data directory, by pathlist.</summary>
    public IReadOnlyDictionary<string, string> Files { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>The level of OS-9. By default it is 2, or the <see cref="BootDisk"/>'s.</summary>
    public int? Level { get; init; }

    /// <summary>The path of a NitrOS-9 disk image to run on, in place of the built-in kernel.</summary>
    public string? BootDisk { get; init; }

    /// <summary>Whether the run-time checks are on, as they are by default.</summary>
    public bool Checks { get; init; } = true;

    /// <summary>The cycles after which the program is taken to hang. By default 100 million.</summary>
    public long MaxCycles { get; init; } = TrialSetup.DefaultMaxCycles;
}
