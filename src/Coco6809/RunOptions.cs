using System.Collections.ObjectModel;
using Coco6809.Running;

namespace Coco6809;

/// <summary>A model of the Color Computer.</summary>
public enum CocoMachine
{
    /// <summary>The first Color Computer.</summary>
    Coco1,

    /// <summary>The CoCo 2, with the MC6847.</summary>
    Coco2,

    /// <summary>The later CoCo 2, with the MC6847T1.</summary>
    Coco2B,

    /// <summary>The CoCo 3.</summary>
    Coco3,
}

/// <summary>What a run is given. Text is written with <c>\n</c>, and the guest gets it in UTF-8 with CR.</summary>
public sealed class RunOptions
{
    /// <summary>The program gets them joined by spaces and ended by a CR.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Standard input.</summary>
    public string Input { get; init; } = "";

    /// <summary>The text of the files in the data directory, by pathlist.</summary>
    public IReadOnlyDictionary<string, string> Files { get; init; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>Exact bytes for standard input, after <see cref="Input"/>.</summary>
    public ReadOnlyMemory<byte> InputBytes { get; init; }

    /// <summary>More files, with their exact bytes.</summary>
    public IReadOnlyDictionary<string, byte[]> BinaryFiles { get; init; } = ReadOnlyDictionary<string, byte[]>.Empty;

    /// <summary>The model, where there is a whole machine. By default a CoCo 3, or what the disk boots on.</summary>
    public CocoMachine? Machine { get; init; }

    /// <summary>The paths of floppy images for the machine's drives. The run writes to copies.</summary>
    public IReadOnlyList<string> Disks { get; init; } = [];

    /// <summary>With any, the run ends after the last one, whether or not the program has.</summary>
    public IReadOnlyList<RunStep> Steps { get; init; } = [];

    /// <summary>What runs is added to this.</summary>
    public CodeCoverage? Coverage { get; init; }

    /// <summary>Whether a warning of the run-time checks throws, as a failed check does.</summary>
    public bool Strict { get; init; }

    /// <summary>The level of OS-9. By default it is 2, or the <see cref="BootDisk"/>'s.</summary>
    public int? Level { get; init; }

    /// <summary>The path of a NitrOS-9 disk image to run on, in place of the built-in kernel.</summary>
    public string? BootDisk { get; init; }

    /// <summary>Whether the run-time checks are on, as they are by default.</summary>
    public bool Checks { get; init; } = true;

    /// <summary>The cycles after which the program is taken to hang. By default 100 million.</summary>
    public long MaxCycles { get; init; } = TrialSetup.DefaultMaxCycles;
}
