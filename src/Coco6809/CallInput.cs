namespace Coco6809;

/// <summary>
/// What a routine is called with. U and DP point to the process's data, and other registers hold arbitrary values.
/// A value may be signed or unsigned, but must fit in its register.
/// </summary>
public sealed class CallInput
{
    /// <summary>Accumulator A.</summary>
    public int? A { get; init; }

    /// <summary>Accumulator B.</summary>
    public int? B { get; init; }

    /// <summary>A and B together. Either of those, if also given, wins.</summary>
    public int? D { get; init; }

    /// <summary>Index register X.</summary>
    public int? X { get; init; }

    /// <summary>Index register Y.</summary>
    public int? Y { get; init; }

    /// <summary>In place of <see cref="X"/>: bytes that are copied to a buffer, which X then points to.</summary>
    public byte[]? AtX { get; init; }

    /// <summary>The same for Y.</summary>
    public byte[]? AtY { get; init; }
}
