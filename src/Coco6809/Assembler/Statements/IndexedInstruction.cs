using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <summary>The registers that an offset can be added to. The first four are in the order of their codes.</summary>
enum IndexBase
{
    X,
    Y,
    U,
    S,
    W,
    Pc,

    /// <summary>PC, with an operand that is the target and not the offset.</summary>
    Pcr,

    /// <summary>None: the operand is <c>[address]</c>.</summary>
    Absolute,
}

sealed class IndexedInstruction(Opcode opcode, Value? mask) : Instruction(opcode)
{
    /// <summary>
    /// How near a PC-relative target must be, at worst, for lwasm to choose 8 bits without knowing more.
    /// </summary>
    const int SafeReach = 100;

    int postbyte, sizedFor;
    Width chosen;

    public IndexBase Base { get; init; }

    public Value Offset { get; init; }

    public bool IsIndirect { get; init; }

    public Width Width { get; init; }

    /// <summary>The offset is written as just <c>0</c>, which lwasm keeps.</summary>
    public bool IsLiteralZero { get; init; }

    /// <summary>The run address, if it is not the load address.</summary>
    public Value? Phased { get; init; }

    public override Value RunAddress => Phased ?? Address;

    public override Value? Operand => Offset;

    public override (int Least, int Most) Guess =>
        Opcode.Code is >= 0x30 and <= 0x33 ? default : (Head, Head + 2);

    public override CycleCount? Cycles
    {
        get
        {
            int extra = InstructionTable.IndexCycles(postbyte, Cpu);
            return Opcode.Mnemonic == "divq" ? new(BaseCycles + extra) : new(BaseCycles, extra);
        }
    }

    /// <summary>The bytes before the offset.</summary>
    int Head => Opcode.Length + (mask is null ? 1 : 2);

    int Indirection => IsIndirect ? 0x10 : 0;

    /// <summary>Makes this one of the forms that have no offset.</summary>
    public IndexedInstruction With(int fixedPostbyte)
    {
        (postbyte, Size) = (fixedPostbyte, Head);
        return this;
    }

    public override bool TrySettle(Layout layout, bool force)
    {
        if (Width != Width.Automatic)
            return Choose(Width);
        bool isRelative = Base == IndexBase.Pcr;
        if (layout.OffsetWithSize(this, Offset, isRelative, Head + 1) is { } offset)
            return Choose(Shortest(sizedFor = offset));
        if (Base >= IndexBase.Pc && layout.IsSurelyNear(this, Offset, isRelative, Head + 1, SafeReach, SafeReach))
            return Choose(Width.Byte);
        return force && Choose(Width.Word);
    }

    public override void Emit(Emitter emitter)
    {
        emitter.Opcode(Opcode);
        if (mask is { } bits)
            emitter.Mask(bits);
        var offset = Base == IndexBase.Pcr ? emitter.Distance(Offset) : Offset;
        if (chosen == Width.FiveBits)
        {
            int value = (short)(emitter.Constant(offset, "a 5-bit offset") ?? 0);
            emitter.Byte(postbyte | (value & 0x1F));
            emitter.Layout.OffsetMoved |= Width == Width.Automatic && value != sizedFor;
            CheckRange(emitter, value, 16);
            return;
        }
        emitter.Byte(postbyte);
        if (chosen == Width.Byte)
            CheckRange(emitter, emitter.Field(offset, 1), 128);
        else if (chosen == Width.Automatic && emitter.Constant(offset, "this offset") is not (0 or null))
            emitter.Layout.RetryCautiously();
        else if (chosen == Width.Word && emitter.Data(offset, 2) is >= -128 and <= 127
            && Base is not (IndexBase.W or IndexBase.Absolute))
        {
            WarnOfSize(emitter, "the offset fits in 8 bits");
        }
    }

    /// <summary>The least that holds the offset, where <see cref="Width.Automatic"/> stands for no offset.</summary>
    Width Shortest(int offset) => offset switch
    {
        0 when Base <= IndexBase.W && !Pragmas.Has(Pragmas.NoIndex0ToNone) && (!IsLiteralZero || Base == IndexBase.W)
            => Width.Automatic,
        _ when Base == IndexBase.W => Width.Word,
        >= -16 and <= 15 when Base <= IndexBase.S && !IsIndirect => Width.FiveBits,
        >= -128 and <= 127 => Width.Byte,
        _ => Width.Word,
    };

    bool Choose(Width width)
    {
        int register = (int)Base << 5;
        postbyte = (Base, width) switch
        {
            (IndexBase.Absolute, _) => 0x9F,
            (IndexBase.W, Width.Word) => IsIndirect ? 0xB0 : 0xAF,
            (IndexBase.W, _) => IsIndirect ? 0x90 : 0x8F,
            (IndexBase.Pc or IndexBase.Pcr, _) => (width == Width.Byte ? 0x8C : 0x8D) | Indirection,
            (_, Width.FiveBits) => register,
            (_, Width.Byte) => 0x88 | register | Indirection,
            (_, Width.Word) => 0x89 | register | Indirection,
            _ => 0x84 | register | Indirection,
        };
        chosen = width;
        Size = Head + width switch { Width.Byte => 1, Width.Word => 2, _ => 0 };
        return true;
    }

    void CheckRange(Emitter emitter, int? offset, int reach)
    {
        if (offset is not { } value || (value >= -reach && value < reach))
            return;
        if (Width == Width.Automatic && emitter.Layout.RetryCautiously())
            return;
        emitter.Error(
            $"the offset is {value}, but {(reach == 16 ? 5 : 8)} bits reach only from {-reach} to {reach - 1}",
            reach == 16 ? "drop the `<<`" : "drop the `<`");
    }
}
