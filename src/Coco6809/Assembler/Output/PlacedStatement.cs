using Coco6809.Isa;

namespace Coco6809.Assembler;

enum StatementKind
{
    Instruction,

    /// <summary><c>fcb</c> and <c>fdb</c>, with which people also write opcodes.</summary>
    Numbers,

    /// <summary>Text, a reservation, a fill or a module's CRC.</summary>
    Data,
    Padding,
    ModuleHeader,
}

/// <param name="Area">Tells apart sections and modules, whose addresses each count from their own start.</param>
readonly record struct AreaAddress(int Area, int Address);

/// <summary>A line that takes up room in the program, with its bytes.</summary>
sealed class PlacedStatement
{
    public SourceLine Line { get; init; }

    public StatementKind Kind { get; init; }

    /// <summary>Where it runs.</summary>
    public AreaAddress Place { get; init; }

    /// <summary>What is left to the linker is zero. A reservation has none.</summary>
    public ReadOnlyMemory<byte> Bytes { get; init; }

    public CpuModel Cpu { get; init; }

    /// <summary>Its address is one that only the linker knows.</summary>
    public bool IsInSection { get; init; }

    /// <summary>Its operand is such an address.</summary>
    public bool IsLinked { get; init; }

    /// <summary>For a linked operand in one of this source's sections.</summary>
    public AreaAddress? LinkedTo { get; init; }

    /// <summary>A conditional starts or ends just before it, so another build may have other code there.</summary>
    public bool FollowsConditional { get; init; }

    public string? Label { get; set; }

    /// <summary>A label on it or in it is exported, or is used other than to branch or call there.</summary>
    public bool IsAddressTaken { get; set; }

    /// <summary>The line in a file that made it: its own, or the outermost call of a macro.</summary>
    public SourceLine Origin
    {
        get
        {
            var line = Line;
            while (line.Frame.Call is not null || line.Frame.IsGenerated)
                line = line.Frame.CallingLine;
            return line;
        }
    }
}
