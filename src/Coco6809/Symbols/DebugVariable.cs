namespace Coco6809.Symbols;

/// <summary>A variable of a compiled language, and the lines on which its name means it.</summary>
/// <param name="Offset">In its section, or from its function's frame base; null if its place is not known.</param>
sealed record DebugVariable(string Name, DataType Type, int? Offset)
{
    /// <summary>For a static variable that was declared in a function, that function.</summary>
    public string? Function { get; init; }

    public int FirstLine { get; init; }

    public int LastLine { get; init; } = int.MaxValue;

    public bool IsParameter { get; init; }

    public bool IsInScope(int line) => line >= FirstLine && line <= LastLine;
}

/// <summary>A function of a compiled language, by its place in its section.</summary>
/// <param name="Variables">Those on the stack: the parameters in order, and then the locals.</param>
sealed record DebugFunction(string Name, int Offset, int Size, IReadOnlyList<DebugVariable> Variables)
{
    /// <summary>A frame's base is just under its return address, where the function saves its caller's U.</summary>
    public static int FrameBase(int returnSlot) => returnSlot - 2;
}
