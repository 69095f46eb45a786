namespace Coco6809;

/// <summary>What a program is built for and runs on.</summary>
public enum CocoTarget
{
    /// <summary>An OS-9 module.</summary>
    Os9,

    /// <summary>A binary for Disk BASIC's LOADM, on the whole machine.</summary>
    Decb,

    /// <summary>A ROM at $C000, on the whole machine.</summary>
    Cart,

    /// <summary>The CPU and 64K of RAM.</summary>
    Bare,
}

/// <summary>How inputs become a program.</summary>
public sealed class BuildSettings
{
    /// <summary>By default it is chosen from the inputs, as by <c>coco run</c>.</summary>
    public CocoTarget? Target { get; init; }

    /// <summary>Whether the program is built for the 6309, and runs on one.</summary>
    public bool Is6309 { get; init; }

    /// <summary>Each is <c>NAME</c> or <c>NAME=VALUE</c>.</summary>
    public IReadOnlyList<string> Defines { get; init; } = [];

    /// <summary>Where else to look for included files.</summary>
    public IReadOnlyList<string> IncludeFolders { get; init; } = [];

    /// <summary>Further modules or binaries, or their sources, which are loaded first.</summary>
    public IReadOnlyList<string> Modules { get; init; } = [];
}
