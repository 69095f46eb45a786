using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks;

/// <summary>An instruction with what its source line tells the checks.</summary>
sealed record Step : Site
{
    /// <summary>The symbol that the source line names.</summary>
    public DebugOperand? Operand;

    /// <summary>What naming that symbol makes of the value that is loaded.</summary>
    public Taint Named;

    /// <summary>For a direct or extended operand, where that symbol really is; otherwise -1.</summary>
    public int Meant = -1;
}
