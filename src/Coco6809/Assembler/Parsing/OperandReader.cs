using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <summary>Reads immediate, direct, indexed and extended operands.</summary>
sealed class OperandReader(Unit unit, CurrentLine line, LocationCounter counter, ExpressionReader expressions)
{
    readonly Scanner scanner = line.Scanner;
    readonly Reporter reporter = unit.Reporter;

    public ImmediateInstruction ReadImmediate(Opcode opcode)
    {
        int width = opcode.Mode switch { AddressingMode.Immediate16 => 2, AddressingMode.Immediate32 => 4, _ => 1 };
        expressions.ComplementsByte = width == 1;
        var operand = expressions.ReadOperand();
        expressions.ComplementsByte = false;
        return new(opcode, operand, width) { IsPlainLabel = expressions.IsPlain };
    }

    public Instruction Read(Mnemonic mnemonic)
    {
        expressions.QuoteTakesTwo = line.Pragmas.Has(Pragmas.M80Ext)
            && mnemonic.Immediate?.Mode == AddressingMode.Immediate16;
        var instruction = Read(mnemonic, mnemonic.Indexed!.Has(OpcodeTraits.Masked) ? ReadMask() : null);
        expressions.QuoteTakesTwo = false;
        return instruction;
    }

    Instruction Read(Mnemonic mnemonic, Value? mask)
    {
        var indexed = mnemonic.Indexed!;
        if (scanner.Take('#'))
        {
            if (mnemonic.Immediate is null)
                scanner.Fail($"`{mnemonic}` takes no immediate operand");
            return ReadImmediate(mnemonic.Immediate ?? indexed);
        }
        bool isIndirect = scanner.Take('[');
        var instruction = ReadOffsetless(indexed, mask, isIndirect) ?? ReadWithOffset(mnemonic, mask, isIndirect);
        if (isIndirect)
            scanner.Expect(']');
        return instruction;
    }

    Value ReadMask()
    {
        scanner.Take('#');
        var mask = expressions.Read();
        if (!scanner.Take(';'))
            scanner.Expect(',');
        return mask;
    }

    /// <summary>The forms such as <c>,x+</c> and <c>a,x</c>; null if the operand is none of them.</summary>
    IndexedInstruction? ReadOffsetless(Opcode opcode, Value? mask, bool isIndirect)
    {
        int start = scanner.Position;
        int accumulator = scanner.PeekLower switch
        {
            'a' => 0x86,
            'b' => 0x85,
            'd' => 0x8B,
            'e' when !line.Is6809 => 0x87,
            'f' when !line.Is6809 => 0x8A,
            'w' when !line.Is6809 => 0x8E,
            _ => 0,
        };
        if (accumulator != 0)
            scanner.Position++;
        if (!scanner.Take(','))
        {
            scanner.Position = start;
            return null;
        }
        int postbyte = accumulator == 0 ? ReadStepping(isIndirect) : ReadAccumulatorBase(accumulator, isIndirect);
        return new IndexedInstruction(opcode, mask).With(postbyte);
    }

    int ReadAccumulatorBase(int accumulator, bool isIndirect)
    {
        var register = ReadIndexBase();
        if (register > IndexBase.S)
        {
            scanner.Fail(
                "an accumulator can be added only to X, Y, U or S",
                "if a symbol has that name, write it in parentheses");
        }
        return accumulator | ((int)register << 5) | (isIndirect ? 0x10 : 0);
    }

    int ReadStepping(bool isIndirect)
    {
        int step = scanner.Take('-') ? scanner.Take('-') ? -2 : -1 : 0;
        var register = ReadIndexBase();
        if (step == 0)
            step = scanner.Take('+') ? scanner.Take('+') ? 2 : 1 : 0;
        if (register > IndexBase.W)
            scanner.Fail("PC needs an offset before the comma");
        else if (step is 1 or -1 && (isIndirect || register == IndexBase.W))
            scanner.Fail($"{(isIndirect ? "an indirect operand" : "W")} can step only by two");
        if (register == IndexBase.W)
            return step switch { 0 => 0x8F, 2 => 0xCF, _ => 0xEF } + (isIndirect ? 1 : 0);
        int form = step switch { 1 => 0, 2 => 1, -1 => 2, -2 => 3, _ => 4 };
        return 0x80 | ((int)register << 5) | (isIndirect ? 0x10 : 0) | form;
    }

    IndexBase ReadIndexBase()
    {
        if (scanner.Take("pc"))
            return scanner.Take("r") || line.Pragmas.Has(Pragmas.PcAsPcr) ? IndexBase.Pcr : IndexBase.Pc;
        int register = "xyusw".IndexOf((char)scanner.PeekLower);
        if (register < 0)
            scanner.Expected("X, Y, U, S or PCR");
        else if (register == (int)IndexBase.W && line.Is6809)
            scanner.Fail("only the 6309 has the register `w`", "use `pragma 6309`");
        else
            scanner.Position++;
        return (IndexBase)Math.Max(register, 0);
    }

    Instruction ReadWithOffset(Mnemonic mnemonic, Value? mask, bool isIndirect)
    {
        int start = scanner.Position;
        var width = scanner.Take('<') ? scanner.Take('<') ? Width.FiveBits : Width.Byte
            : scanner.Take('>') ? Width.Word
            : Width.Automatic;
        if (width == Width.Automatic && !isIndirect && mnemonic.Direct is not null && TakeDirectStar())
            width = Width.Byte;
        bool isLiteralZero = scanner.Peek == '0' && scanner.Rest[1..].TrimStart(" \t"u8) is [(byte)',', ..];
        var value = expressions.ReadOperand();
        var register = scanner.Take(',') ? ReadIndexBase() : IndexBase.Absolute;
        if (register == IndexBase.Absolute && !isIndirect)
            return Addressed(mnemonic, value, width, mask);
        if (width == Width.FiveBits && (isIndirect || register > IndexBase.S))
            scanner.Fail("only X, Y, U and S take a 5-bit offset, and never an indirect one", "drop the `<<`");
        else if (width == Width.Byte && register is IndexBase.W or IndexBase.Absolute)
            scanner.Fail(
                $"{(register == IndexBase.W ? "an offset from W" : "an indirect address")} has 16 bits",
                "drop the `<`");
        else if (width == Width.Byte && line.Source.Frame.Text[start] == '*')
            scanner.Fail("`*` marks a direct address, not an offset", "write `<`");
        return new IndexedInstruction(mnemonic.Indexed!, mask)
        {
            Base = register,
            Offset = value,
            IsIndirect = isIndirect,
            Width = register == IndexBase.Absolute ? Width.Word : width,
            IsLiteralZero = isLiteralZero,
            Phased = counter.Phased,
        };
    }

    /// <summary>A <c>*</c> before a name, a number or a sign marks a direct address, as gcc6809 writes them.</summary>
    bool TakeDirectStar()
    {
        int next = scanner.PeekAt(1);
        bool isSigned = next is '+' or '-';
        if (scanner.Peek != '*' || !(isSigned || (Scanner.IsSymbolPart(next) && next != '$')))
            return false;
        if (isSigned)
        {
            var rest = scanner.Rest;
            if (rest.IndexOfAny(", \t"u8) is >= 0 and var stop && rest[stop] == ',')
                return false;
            reporter.Warn(
                Warnings.StarPrefix,
                line.Source,
                "this `*` marks a direct address, and is not the address of this line",
                "write `>*` for this line's address, or `<` for a direct one");
        }
        scanner.Position++;
        return true;
    }

    Instruction Addressed(Mnemonic mnemonic, Value value, Width width, Value? mask)
    {
        if (mnemonic.Direct is null)
        {
            scanner.Fail($"`{mnemonic}` takes only an indexed operand", "for a label, add `,pcr`");
            return new PlainInstruction(mnemonic.Indexed!);
        }
        if (width == Width.FiveBits)
            scanner.Fail("`<<` goes only with an index register", "write `<` for a direct address");
        int? page = unit.Format == OutputFormat.Object ? null : counter.DirectPage;
        return new MemoryInstruction(mnemonic, value, width, page, mask) { IsPlainLabel = expressions.IsPlain };
    }
}
