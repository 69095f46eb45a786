namespace Coco6809.Isa;

enum AddressingMode
{
    Inherent,
    Immediate8,
    Immediate16,
    Immediate32,
    Direct,
    Indexed,
    Extended,
    Relative8,
    Relative16,

    /// <summary>TFR, EXG and the 6309's register-to-register arithmetic.</summary>
    RegisterPair,

    /// <summary>Pushes and pulls.</summary>
    RegisterList,

    /// <summary>TFM.</summary>
    BlockTransfer,

    /// <summary>BAND, LDBT and the like: a register's bit, and a bit in the direct page.</summary>
    BitTransfer,
}

[Flags]
enum OpcodeTraits
{
    None = 0,
    Only6309 = 1,

    /// <summary>Left out of the 6809's data sheet. The 6309 traps it or gives it another meaning.</summary>
    Undocumented = 2,

    /// <summary>An immediate byte comes before the address, as in AIM.</summary>
    Masked = 4,

    /// <summary>The time depends on more than the instruction's bytes, and the table gives the least.</summary>
    VariableTime = 8,
}

/// <summary>One encoding of an instruction.</summary>
/// <param name="Code">The opcode, with its $10 or $11 prefix in the high byte.</param>
/// <param name="Cycles">On a 6809, before what indexing or pushing adds; 0 if unknown.</param>
/// <param name="NativeCycles">The same on a 6309 in native mode.</param>
sealed record Opcode(int Code, string Mnemonic, AddressingMode Mode, int Cycles, int NativeCycles, OpcodeTraits Traits)
{
    public Behaviour Behaviour { get; init; }

    /// <summary>The register or memory that it loads, stores or changes, unless its postbyte names that.</summary>
    public Holder Subject { get; init; } = Holder.Zero;

    public int Length => Code > 0xFF ? 2 : 1;

    public bool Has(OpcodeTraits traits) => (Traits & traits) != 0;
}
