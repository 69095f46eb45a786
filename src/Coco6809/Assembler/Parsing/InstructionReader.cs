using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <summary>
/// Reads instructions. It leaves direct, indexed and extended operands to an <see cref="OperandReader"/>.
/// </summary>
sealed class InstructionReader(Unit unit, CurrentLine line, LocationCounter counter, ExpressionReader expressions)
{
    const int ReturnOpcode = 0x39;
    const string ConditionFlags = "cvznihfe";

    /// <summary>The registers with names of one letter, by their codes.</summary>
    const string RegisterLetters = "dxyus wvab  0 ef";

    readonly Scanner scanner = line.Scanner;
    readonly OperandReader operands = new(unit, line, counter, expressions);

    /// <summary>Where the last <c>rts</c> is, for <c>?rts</c>.</summary>
    Value? lastReturn;

    public bool IsAvailable(Mnemonic mnemonic) => UsesIdiom(mnemonic)
        || (mnemonic.First is { } opcode && (line.Pragmas & mnemonic.Needs) == mnemonic.Needs
            && !opcode.Has(line.Is6809 ? OpcodeTraits.Only6309 : OpcodeTraits.Undocumented));

    public void Read(Mnemonic mnemonic)
    {
        if (UsesIdiom(mnemonic))
        {
            scanner.SkipComment();
            counter.Add(new IdiomStatement(mnemonic.Idiom!));
            return;
        }
        var opcode = mnemonic.First!;
        if (opcode.Code == ReturnOpcode)
            lastReturn = counter.Here;
        line.Listed?.HasOperand = opcode.Mode != AddressingMode.Inherent;
        if (opcode.Mode == AddressingMode.Inherent)
            scanner.SkipComment();
        else if (scanner.AtEnd)
            scanner.Fail($"`{mnemonic}` needs an operand");
        counter.Add(opcode.Mode switch
        {
            AddressingMode.Inherent => new PlainInstruction(opcode),
            AddressingMode.Relative8 or AddressingMode.Relative16 => ReadBranch(mnemonic),
            AddressingMode.RegisterPair => new PlainInstruction(opcode, ReadRegisterPair()),
            AddressingMode.RegisterList => ReadRegisterList(opcode),
            AddressingMode.BlockTransfer => ReadBlockTransfer(mnemonic.Transfers!),
            AddressingMode.BitTransfer => ReadBitTransfer(opcode),
            _ when mnemonic.Indexed is null => ReadConditionCodes(opcode),
            _ => operands.Read(mnemonic),
        });
    }

    bool UsesIdiom(Mnemonic mnemonic) => mnemonic.Idiom is { Needs: var needs } && (line.Pragmas & needs) == needs;

    /// <summary>ANDCC, ORCC and CWAI also take the letters of the flags.</summary>
    Instruction ReadConditionCodes(Opcode opcode)
    {
        if (scanner.Take('#'))
            return operands.ReadImmediate(opcode);
        int flags = 0;
        while (opcode.Length == 1 && ConditionFlags.IndexOf((char)scanner.PeekLower) is >= 0 and var bit)
        {
            flags |= 1 << bit;
            scanner.Position++;
            scanner.Take(',');
        }
        if (flags == 0)
            scanner.Fail($"`{opcode.Mnemonic}` takes an immediate operand", "write `#` before the value");
        return new PlainInstruction(opcode, opcode.Mnemonic == "orcc" ? flags : ~flags & 0xFF);
    }

    Instruction ReadBranch(Mnemonic mnemonic)
    {
        scanner.Take('#');
        if (line.Pragmas.Has(Pragmas.Qrts) && scanner.Take("?rts"))
            return BranchToReturn(mnemonic);
        var width = mnemonic.First!.Mode == AddressingMode.Relative8 ? Width.Byte : Width.Word;
        if (line.Pragmas.Has(Pragmas.AutoBranchLength))
        {
            bool isPrefixed = scanner.Peek is '<' or '>' && !Scanner.IsSpace(scanner.PeekAt(1));
            width = !isPrefixed ? Width.Automatic : scanner.Next() == '<' ? Width.Byte : Width.Word;
        }
        expressions.WaitsForDefinitions = width == Width.Byte;
        var target = expressions.ReadOperand();
        expressions.WaitsForDefinitions = false;
        return new Branch(mnemonic, target, width, counter.Phased);
    }

    Instruction BranchToReturn(Mnemonic mnemonic)
    {
        if (lastReturn is { } target
            && unit.Evaluator.Simplify(counter.Here - target) is { IsConstant: true, Offset: >= 0 and <= 128 })
        {
            return new Branch(mnemonic, target, Width.Automatic, counter.Phased);
        }
        if (mnemonic.Short!.Mnemonic == "bsr")
            scanner.Fail("`bsr ?rts` has no `rts` in reach");
        lastReturn = counter.Here + 2;
        return new ConditionalReturn(mnemonic.Short);
    }

    /// <summary>Reads a register's name, and returns its code in a register pair, or -1.</summary>
    int TakeRegister()
    {
        scanner.SkipGap();
        var (code, length) = (scanner.PeekLower, Scanner.Fold(scanner.PeekAt(1))) switch
        {
            ('p', 'c') => (5, 2),
            ('c', 'c') => (10, 2),
            ('d', 'p') => (11, 2),
            (' ', _) => (-1, 0),
            var (letter, _) => (RegisterLetters.IndexOf((char)letter), 1),
        };
        scanner.Position += code < 0 ? 0 : length;
        return code;
    }

    int ReadPairRegister()
    {
        int code = TakeRegister();
        if (code < 0)
            scanner.Expected("a register");
        else if (line.Is6809 && !InstructionTable.Is6809Register(code))
            scanner.Fail(
                $"only the 6309 has the register `{InstructionTable.PairRegisters[code]}`", "use `pragma 6309`");
        return code & 15;
    }

    int ReadRegisterPair()
    {
        int from = ReadPairRegister();
        scanner.Expect(',');
        return (from << 4) | ReadPairRegister();
    }

    Instruction ReadRegisterList(Opcode opcode)
    {
        if (scanner.Take('#'))
            return operands.ReadImmediate(opcode);
        char own = opcode.Mnemonic[^1];
        int bits = 0;
        do
        {
            int start = scanner.Position, code = TakeRegister();
            int bit = code switch
            {
                0 => 0x06,
                1 => 0x10,
                2 => 0x20,
                3 when own == 's' => 0x40,
                4 when own == 'u' => 0x40,
                5 => 0x80,
                8 => 0x02,
                9 => 0x04,
                10 => 0x01,
                11 => 0x08,
                _ => 0,
            };
            if (bit == 0)
            {
                scanner.Position = start;
                scanner.Expected($"a register that `{opcode.Mnemonic}` can move");
            }
            bits |= bit;
        }
        while (scanner.Problem is null && scanner.Take(',') && !scanner.AtBreak);
        return new PlainInstruction(opcode, bits);
    }

    PlainInstruction ReadBlockTransfer(List<Opcode> forms)
    {
        if (forms is [var only])
        {
            int pair = ReadRegisterPair();
            if (pair >> 4 is 5 or 6 or 7 or 10 or 11 || (pair & 15) is 5 or 6 or 7 or 10 or 11)
                scanner.Fail("a block is moved through D, X, Y, U or S");
            return new(only, pair);
        }
        int from = ReadPairRegister(), fromStep = ReadStep();
        scanner.Expect(',');
        int to = ReadPairRegister(), toStep = ReadStep();
        int form = (fromStep, toStep) switch { (1, 1) => 0, (-1, -1) => 1, (1, 0) => 2, (0, 1) => 3, _ => -1 };
        if (from > 4 || to > 4)
            scanner.Fail("a block is moved through D, X, Y, U or S");
        else if (form < 0)
            scanner.Fail("`tfm` has the forms `x+,y+`, `x-,y-`, `x+,y` and `x,y+`");
        return new(forms[Math.Max(form, 0)], (from << 4) | to);

        int ReadStep() => scanner.Take('+') ? 1 : scanner.Take('-') ? -1 : 0;
    }

    BitInstruction ReadBitTransfer(Opcode opcode)
    {
        int register = scanner.Take("cc") ? 0 : scanner.Take('a') ? 1 : scanner.Take('b') ? 2 : -1;
        if (register < 0)
            scanner.Expected("CC, A or B");
        scanner.Expect(',');
        var firstBit = expressions.Read();
        scanner.Expect(',');
        var secondBit = expressions.Read();
        scanner.Expect(',');
        scanner.Take('<');
        return new(opcode, register, firstBit, secondBit, expressions.ReadOperand(), counter.DirectPage);
    }
}
