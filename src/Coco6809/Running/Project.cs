using Coco6809.Hardware.Machines;
using Coco6809.Isa;

namespace Coco6809.Running;

/// <summary>What a <c>coco.toml</c> says. Its paths are from the current folder.</summary>
sealed record Project(string Path, BuildRequest Build)
{
    public const string FileName = "coco.toml";

    public IReadOnlyList<string> Modules { get; init; } = [];

    public int? Level { get; init; }

    public CpuModel? Cpu { get; init; }

    public MachineModel? Machine { get; init; }

    /// <summary>Where <c>coco build</c> writes the program.</summary>
    public string? Output { get; init; }

    public bool Strict { get; init; }

    /// <summary>The names of the warnings to drop.</summary>
    public IReadOnlyList<string> Silenced { get; init; } = [];
}
