using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <param name="width">Automatic only under <c>autobranchlength</c>.</param>
/// <param name="phased">The run address, if it is not the load address.</param>
sealed class Branch(Mnemonic mnemonic, Value target, Width width, Value? phased) : Instruction(mnemonic.Short!)
{
    const int ShortSize = 2;

    bool hasWaited;

    public override Value RunAddress => phased ?? Address;

    public override Value? Operand => target;

    public override (int Least, int Most) Guess => (ShortSize, mnemonic.Long!.Length + 2);

    public override bool TrySettle(Layout layout, bool force)
    {
        bool? isShort = width != Width.Automatic ? width == Width.Byte
            : layout.OffsetWithSize(this, target, true, ShortSize) is { } offset ? offset is >= -128 and <= 127
            : layout.IsSurelyNear(this, target, true, ShortSize, 128, 127) ? true
            : null;
        // Once a branch has had to wait, lwasm makes it long early only if its target lies ahead.
        if (!force && (isShort is null || (isShort == false && hasWaited && !layout.IsAhead(this, target))))
        {
            hasWaited = true;
            return false;
        }
        Opcode = isShort == true ? mnemonic.Short! : mnemonic.Long!;
        Size = isShort == true ? ShortSize : Guess.Most;
        return true;
    }

    public override void Emit(Emitter emitter)
    {
        emitter.Opcode(Opcode);
        var distance = emitter.Distance(target);
        if (Opcode.Mode == AddressingMode.Relative16)
        {
            if (emitter.Field(distance, 2) is >= -128 and <= 127)
                WarnOfSize(emitter, $"the target is in reach of `{ShortName}`");
            return;
        }
        int offset = emitter.Constant(distance, "the target of a short branch", $"use l{ShortName}") ?? 0;
        emitter.Byte(offset);
        if (offset is < -128 or > 127 && !(width == Width.Automatic && emitter.Layout.RetryCautiously()))
        {
            emitter.Error(
                $"branch is {Math.Abs((long)offset)} bytes away; use l{ShortName}",
                "a short branch reaches 128 bytes back and 127 forward");
        }
    }

    string ShortName => mnemonic.RawName.TrimStart('l');
}

/// <summary>A branch to <c>?rts</c> with no <c>rts</c> in reach: the opposite branch, over a new one.</summary>
sealed class ConditionalReturn : Instruction
{
    public ConditionalReturn(Opcode branch) : base(branch) => Size = 3;

    public override CycleCount? Cycles => new(6);

    public override void Emit(Emitter emitter) => emitter.Bytes([(byte)(Opcode.Code ^ 1), 1, 0x39]);
}
