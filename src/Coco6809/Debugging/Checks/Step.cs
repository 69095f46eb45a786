using Coco6809.Debugging.Checks.Mistakes;
using Coco6809.Isa;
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

    /// <summary>The variable or table that it names.</summary>
    public Variable? Variable;

    /// <summary><see cref="DecodedInstruction.Reads"/> and <see cref="DecodedInstruction.Writes"/>, kept.</summary>
    public RegisterSet Uses, Changes;

    /// <summary>How many more times it is to be searched for mistakes.</summary>
    public int Looks;

    /// <summary>It uses the very byte that a pointer has come to, and not a field at some distance from it.</summary>
    public bool WalksPointer;
}
