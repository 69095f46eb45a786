namespace Coco6809.Isa;

/// <summary>One instruction as found in memory.</summary>
/// <param name="Operand">In the assembler's syntax; empty if there is none.</param>
/// <param name="Target">
/// The address that a branch, a PC-relative operand or an extended operand names. With indirection, that of the
/// pointer.
/// </param>
/// <param name="IsDocumented">The CPU's data sheet defines both the opcode and its postbyte.</param>
/// <param name="Reassembles">Assembling <see cref="Text"/> gives exactly these bytes.</param>
sealed record DecodedInstruction(
    int Address,
    int Length,
    string Mnemonic,
    string Operand,
    AddressingMode Mode,
    int? Target,
    bool IsDocumented,
    bool Reassembles)
{
    public string Text => Operand.Length == 0 ? Mnemonic : $"{Mnemonic,-7} {Operand}";

    /// <summary>The CPU never goes on to the bytes that follow.</summary>
    public bool EndsFlow => Mnemonic switch
    {
        "bra" or "lbra" or "jmp" or "rts" or "rti" => true,
        "puls" or "pulu" or "tfr" => Operand.EndsWith("pc", StringComparison.Ordinal),
        _ => false,
    };
}
