namespace Coco6809.Running;

/// <summary>What a program is built for and runs on.</summary>
enum TargetKind
{
    /// <summary>A module, on the built-in kernel or a booted disk.</summary>
    Os9,

    /// <summary>A binary for Disk BASIC's LOADM, on the whole machine.</summary>
    Decb,

    /// <summary>A ROM at $C000, on the whole machine.</summary>
    Cart,

    /// <summary>The CPU and 64K of RAM.</summary>
    Bare,
}

static class TargetKinds
{
    /// <summary>As options and files spell them.</summary>
    public static (string Word, TargetKind Value)[] Words =>
        [("os9", TargetKind.Os9), ("decb", TargetKind.Decb), ("cart", TargetKind.Cart), ("bare", TargetKind.Bare)];

    public static string Word(this TargetKind kind) => Words[(int)kind].Word;
}
