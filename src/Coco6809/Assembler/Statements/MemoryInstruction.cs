using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <summary>What a <c>&lt;&lt;</c>, <c>&lt;</c> or <c>&gt;</c> before an operand asks for.</summary>
enum Width
{
    Automatic,
    FiveBits,
    Byte,
    Word,
}

/// <summary>An instruction with a direct or an extended address.</summary>
/// <param name="page">What <c>setdp</c> said; null in an object, where nothing is direct unless forced.</param>
sealed class MemoryInstruction(Mnemonic mnemonic, Value address, Width width, int? page, Value? mask)
    : Instruction(mnemonic.Extended!)
{
    /// <summary>The operand is one label, give or take a number.</summary>
    public bool IsPlainLabel { get; init; }

    public override Value? Operand => address;

    public override (int Least, int Most) Guess => (Head + 1, Head + 2);

    int Head => Opcode.Length + (mask is null ? 0 : 1);

    public override bool TrySettle(Layout layout, bool force)
    {
        bool? isDirect = width != Width.Automatic ? width == Width.Byte
            : page is null ? false
            : layout.IsInPage(this, address, page.Value);
        if (isDirect is null && !force)
            return false;
        if (isDirect == true)
            Opcode = mnemonic.Direct!;
        Size = Head + (isDirect == true ? 1 : 2);
        return true;
    }

    public override void Emit(Emitter emitter)
    {
        emitter.Opcode(Opcode);
        if (mask is { } bits)
            emitter.Mask(bits);
        if (Opcode.Mode == AddressingMode.Direct)
            CheckPage(emitter, emitter.Field(address, 1));
        else
            emitter.Data(address, 2);
        if (IsJump && Opcode.Mode == AddressingMode.Extended
            && emitter.Distance(address) is { IsConstant: true, Offset: >= -128 and <= 127 })
        {
            WarnOfSize(emitter, $"the target is in reach of `{(Opcode.Mnemonic == "jmp" ? "bra" : "bsr")}`");
        }
        if (IsPlainLabel && width != Width.Byte)
        {
            emitter.CheckPositionIndependent(
                !IsJump ? $"{Opcode.Mnemonic} {{0}},pcr" : Opcode.Mnemonic == "jmp" ? "lbra {0}" : "lbsr {0}");
        }
    }

    bool IsJump => Opcode.Mnemonic is "jmp" or "jsr";

    void CheckPage(Emitter emitter, int? written)
    {
        if (written is not { } value)
            return;
        int actual = (value >> 8) & 0xFF;
        if (width == Width.Automatic)
        {
            if (actual != page)
                emitter.Layout.RetryCautiously();
            else if (value is > 0xFFFF or < -0x10000)
                emitter.Error($"{Reporter.Show(value)} is not an address; the last is $FFFF");
        }
        else if (actual != 0 && page is { } declared && actual != declared && value >= 0)
        {
            // In an object there is no `setdp`, and any other object may load DP.
            emitter.DirectPage.Add(this, value, declared);
        }
    }
}
