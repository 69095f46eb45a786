using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using Coco6809.Targets;

namespace Coco6809.Os9;

/// <summary>A host folder or disk image that the guest sees as the device <c>/NAME</c>.</summary>
sealed record Mount(string Name, string HostPath);

/// <summary>A signal that the program is sent once it has run for so many cycles.</summary>
readonly record struct TimedSignal(long Cycle, int Code);

/// <summary>All that a run depends on besides the program. The defaults give it no input and no host file.</summary>
sealed record RunSettings
{
    public const long DefaultWriteLimit = 64 << 20;

    public int Level { get; init; } = 2;

    public CpuModel Cpu { get; init; }

    /// <summary>
    /// The disk whose system to run on, in place of the built-in kernel. Its level and CPU are the ones used.
    /// </summary>
    public BootDisk? Boot { get; init; }

    /// <summary>
    /// A whole machine is shown to the observer from its first instruction, and no cached boot is used.
    /// </summary>
    public bool FromReset { get; init; }

    /// <summary>The program gets them joined by spaces, then a CR.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Files of modules to load before the program.</summary>
    public IReadOnlyList<IReadOnlyList<Os9Module>> Preloaded { get; init; } = [];

    public Displacement Displacement { get; init; }

    /// <summary>Pages of data to give the program beyond what it asks for.</summary>
    public int SparePages { get; init; }

    /// <summary>Null for an empty disk in memory, of <see cref="ScratchSectors"/>.</summary>
    public string? DataDirectory { get; init; }

    public int ScratchSectors { get; init; } = 1440;

    /// <summary>A host folder, or a pathlist on one of the <see cref="Mounts"/>.</summary>
    public string? ExecutionDirectory { get; init; }

    public IReadOnlyList<Mount> Mounts { get; init; } = [];

    public bool ReadOnly { get; init; }

    /// <summary>The guest's time at the start; null for the host's.</summary>
    public DateTime? Clock { get; init; }

    public IReadOnlyList<InjectedFailure> Failures { get; init; } = [];

    public IReadOnlyList<TimedSignal> Signals { get; init; } = [];

    public long MaxCycles { get; init; } = long.MaxValue;

    /// <summary>In host time.</summary>
    public TimeSpan? Timeout { get; init; }

    /// <summary>Bytes that the guest may write to files.</summary>
    public long WriteLimit { get; init; } = DefaultWriteLimit;

    /// <summary>
    /// Paths 0, 1 and 2. One that is null is the <see cref="Terminal"/>, or else a booted CoCo's console.
    /// </summary>
    public Stream? Input { get; init; } = Stream.Null;

    public Stream? Output { get; init; } = Stream.Null;

    public Stream? Errors { get; init; } = Stream.Null;

    /// <summary>Line I/O on those streams leaves CR and LF as they are.</summary>
    public bool KeepsLineEnds { get; init; }

    /// <summary>Each line end of <see cref="Input"/> reaches the program as a CR, through I$Read too.</summary>
    public bool InputIsText { get; init; }

    public HostTerminal? Terminal { get; init; }

    /// <summary>Told, once each, of things that the guest asked for and this system cannot do.</summary>
    public Action<string>? Notice { get; init; }

    public CancellationToken Cancellation { get; init; }

    public RunLimits Limits => new(MaxCycles, Timeout, Cancellation);

    /// <summary>The arguments as the program finds them.</summary>
    public byte[] Parameters => System.Text.Encoding.UTF8.GetBytes(string.Join(' ', Arguments) + '\r');

    /// <summary>On that disk's system, which has its own level and CPU, or else on the built-in kernel.</summary>
    public static RunSettings On(BootDisk? disk, int? level = null, CpuModel? cpu = null) =>
        new() { Boot = disk, Level = disk?.Level ?? level ?? 2, Cpu = disk?.Spec.Cpu ?? cpu ?? CpuModel.Mc6809 };

    /// <summary>A shell makes room in the same way; OS-9 would refuse a program whose own size leaves none.</summary>
    public int PagesFor(Os9Module program)
    {
        int leastPages = (Parameters.Length + 14 + 0xFF) >> 8, ownPages = (program.DataSize + 0xFF) >> 8;
        return (leastPages > ownPages ? leastPages + ownPages : ownPages) + SparePages;
    }
}
