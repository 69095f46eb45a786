using Coco6809.Assembler;
using Coco6809.Isa;

namespace Coco6809.Comparison.Differential;

sealed record GeneratedProgram((string Flag, OutputFormat Value) Format, string Pragmas, List<string> Lines)
{
    /// <summary>The value of <c>--listcol</c>, if the listing is to be set in columns.</summary>
    public int[]? Columns { get; init; }
}

/// <summary>Makes a random program whose lines refer to each other, so that their sizes are entangled.</summary>
/// <param name="uses425">Also use what LWTOOLS 4.25 added. Without it, a seed gives a program for 4.24.</param>
sealed class Generator(int seed, bool uses425)
{
    /// <summary>A file that must lie beside the program.</summary>
    public const string Include = "part.i";

    const int Labels = 6;
    const int Constants = 4;

    static readonly (string, OutputFormat)[] Formats =
    [
        ("raw", OutputFormat.Raw), ("raw", OutputFormat.Raw), ("decb", OutputFormat.Decb), ("os9", OutputFormat.Os9),
        ("os9", OutputFormat.Os9), ("obj", OutputFormat.Object), ("obj", OutputFormat.Object),
        ("hex", OutputFormat.Hex), ("abs", OutputFormat.Absolute), ("basic", OutputFormat.Basic),
    ];

    static readonly int[] Edges = [0, 1, 2, 15, 16, 17, 99, 100, 127, 128, 129, 255, 256, 300, 4096];

    readonly Random random = new(seed);
    readonly List<string> lines = [];
    OutputFormat format;
    bool hasAutomaticBranches, hasAddress;

    public GeneratedProgram Generate()
    {
        var chosen = uses425 && Chance(6) ? ("flex", OutputFormat.Flex) : Pick(Formats);
        format = chosen.Item2;
        string pragmas = Pragmas();
        lines.AddRange(["twice macro" + Pick("", "", " noexpand"), @"\1 \2", @"t@ fcb \#,{L2}"]);
        lines.AddRange([Pick("", "* comment", " ; comment"), " bne t@", " endm"]);
        lines.AddRange(["pair struct", "one rmb 1", " rmb 2", "two rmd 1", " endstruct"]);
        if (uses425)
            Define425Macros();
        lines.AddRange(format switch
        {
            OutputFormat.Os9 => [" mod size,L0,$11,$81,L1,."],
            OutputFormat.Object => [" import X0,X1", " section code"],
            _ => [$" org {Pick("0", "$40", "$E0", "$1000", "$10C0")}", $" setdp {Pick("0", "0", "$10", "$11")}"],
        });
        List<string> body = [.. Enumerable.Range(0, random.Next(4, 24)).Select(_ => AnyStatement())];
        for (int i = 0; i < Labels; i++)
            body.Insert(random.Next(body.Count + 1), $"L{i}{Pick("", ":")}{(Chance(4) ? "" : Instruction())}");
        for (int i = 0; i < Constants; i++)
            body.Insert(
                random.Next(body.Count + 1), $"K{i} equ {(i == 3 && Chance(2) ? $"K{random.Next(3)}+1" : Number())}");
        lines.AddRange(body.SelectMany(statement => statement.Split('\n')));
        lines.AddRange(format == OutputFormat.Os9 ? [" emod", "size equ *"] : [Pick("", " end", " end L0")]);
        return new(chosen, pragmas, lines)
        {
            Columns = uses425 && Chance(3)
                ? [random.Next(3), random.Next(1, 12), random.Next(20), random.Next(40)]
                : null,
        };
    }

    void Define425Macros()
    {
        lines.AddRange(
            [" pragma asm09,6809conv", "pick macro", @" ifc '\1','\2'", " fcb 1", " else", @" lda \1", " endc"]);
        lines.AddRange([@" ifnc '\2',", @" fcb \#", " endc", " endm"]);
        lines.AddRange(["leave macro", " nop", @" ifeq \1", Pick(" exitm", " exit"), " endc", " clra", " endm"]);
    }

    string AnyStatement() => uses425 && Chance(3) ? Statement425() : Statement();

    string Statement425() => random.Next(12) switch
    {
        0 or 1 => $" pick {Pick("1", "(2,x)", "((1+2),y)", "(,u+)")}{Pick("", ",1", ",(2,x)", ",z,(a,b)")}",
        2 => $" leave {Pick(0, 1, 1, 1)}",
        3 => $" pragma 6809\n {Pick("asld", "lsld")} shift\n pragma 6309",
        4 when format != OutputFormat.Object =>
            $" phase {Pick("$40", "$2000")}\nP{random.Next()} rmb 2\n{Instruction()}\n fdb *,.\n dephase",
        5 when format is OutputFormat.Raw or OutputFormat.Decb or OutputFormat.Flex && Chance(3) =>
            $" mod 20,9,$11,$81\n fcs /m/\n{Pick("", " rmb 2", " org 9\n fcb 1,2")}\n emod\n org $3000",
        6 => $" lib {Include}",
        7 => $" ldd #{Part425(3)} a comment",
        _ => $" {Pick("fdb", "fqb")} {Part425(4)}",
    };

    // lwasm writes a shift of an address into an object as an operator that nothing can link.
    string Part425(int depth) => random.Next(depth == 0 ? 3 : 12) switch
    {
        0 => Number(),
        1 => Constant(),
        2 => format == OutputFormat.Object ? Number() : $"({Label()}{Pick(">>8", "<<1", "::1", "&!15")})",
        3 => $"({Part425(depth - 1)})",
        4 => $"{Pick('!', '-')}{Part425(depth - 1)}",
        5 => $"{Part425(depth - 1)}{Pick("<<", ">>")}{random.Next(12)}",
        _ => Part425(depth - 1) + Pick("::", "&", "&", "|", "!", "^", "==", "<>", "<", ">", "&&", "||", "+", "-")
            + Part425(depth - 1),
    };

    string Pragmas()
    {
        hasAutomaticBranches = Chance(3);
        string[] others = "pcaspcr noindex0tonone cd c ct export nosymbolcase operandsizewarning noexpandcond".Split();
        return string.Join(
            ',',
            [
                Pick("forwardrefmax", "noforwardrefmax", "noforwardrefmax"),
                hasAutomaticBranches ? "autobranchlength" : "noautobranchlength",
                .. others.Where(_ => Chance(5)),
            ]);
    }

    string Statement() => random.Next(30) switch
    {
        0 or 1 or 2 => $" zmb {Pick(1, 10, 30, 45, 90, 110) + random.Next(8)}",
        3 => $" {Pick("fcb", "fdb", "fdb")} {Expression(3)},{Expression(2)}",
        4 => $" {Pick("fcc", "fcn", "fcs")} /text {random.Next(100)}/ comment",
        5 => $"{Pick("", $"V{lines.Count}{random.Next()}")} {Pick("rmb", "rmd")} {random.Next(12)}",
        6 => Pick("", "* comment", "\t; comment", $" align {Pick(2, 4, 16)}", " fill K0,3", " opt cc", " nam title"),
        7 => $" {Pick("ifeq", "ifne", "ifgt")} {Number()}\n{Instruction()}\n else\n{Instruction()}\n endc",
        8 => $" twice ,{Pick("nop", "clra")}",
        9 => $"count set {Number()}\n fdb count",
        10 => $"\nl@{Instruction()}\n lbne l@",
        11 when format == OutputFormat.Object => $" section {Pick("code", "data")}",
        12 when format == OutputFormat.Object => $" export {Label()}",
        13 when format != OutputFormat.Os9 => $"S{random.Next()} pair",
        14 => $"E{random.Next()} equ {Expression(2)}",
        15 => $" pragma {Pick("forwardrefmax", "noforwardrefmax", "nolist", "list", "list")}",
        16 => $" fdb {Label()}-{Label()}",
        _ => Instruction(),
    };

    string Instruction() => random.Next(12) switch
    {
        0 or 1 =>
            $" {(hasAutomaticBranches ? Pick("bra", "beq", "bsr", "lbne") : Pick("lbra", "lbeq", "lbsr"))} {Label()}",
        2 or 3 => $" {Pick("leax", "leay", "ldx", "lda", "ldy")} {Indirect($"{Address()},{Pick("pcr", "pcr", "pc")}")}",
        4 => $" {Pick("jsr", "jmp", "lda", "sty")} {Address()}",
        5 => $" {Pick("lda", "leau", "cmpd")} "
            + Indirect($"{Pick(Constant(), Number(), "pair.two", Label())},{Pick("x", "u", "s", "w")}"),
        _ => FromTable(Pick([.. InstructionTable.All.Where(opcode => !opcode.Has(OpcodeTraits.Undocumented))])),
    };

    string FromTable(Opcode opcode) => $"\t{opcode.Mnemonic} {(opcode.Has(OpcodeTraits.Masked) ? "#$12," : "")}"
        + opcode.Mode switch
        {
            AddressingMode.Immediate8 => $"#{Pick("", "~")}({Constant()}&127)",
            AddressingMode.Immediate16 => $"#{Expression(2)}",
            AddressingMode.Immediate32 => $"#{Constant()}*{Number()}",
            AddressingMode.Direct => Pick("<", "") + Constant(),
            AddressingMode.Extended => Pick(">", "") + Address(),
            AddressingMode.Indexed =>
                Pick(",x+", ",--y", "[,u++]", "b,s", "[d,x]", "0,y", "<1,u", ">K1,x", "<<2,s", "[L2]", ",w", "e,y"),
            AddressingMode.Relative8 => "*+2",
            AddressingMode.Relative16 => Label(),
            AddressingMode.RegisterPair => Pick("a,b", "x,y", "d,w", "0,cc"),
            AddressingMode.RegisterList => Pick("a,b", "d,x,pc", "cc,dp,y"),
            AddressingMode.BlockTransfer => Pick("x+,y+", "d-,u-", "x+,s", "u,x+"),
            AddressingMode.BitTransfer => Pick("a,1,2,3", "cc,7,0,<$FF"),
            _ => "",
        };

    string Indirect(string operand) => Chance(5) ? $"[{operand}]" : operand;

    string Address() => random.Next(8) switch
    {
        0 => Constant(),
        1 => $"{Label()}{Pick('+', '-')}{random.Next(20)}",
        2 when format == OutputFormat.Object => Pick("X0", "X1"),
        _ => Label(),
    };

    // lwasm can miscount a sum of two addresses, so an expression has at most one beside differences. In an
    // object it also leaves some differences to the linker, so there they stand alone.
    string Expression(int depth)
    {
        hasAddress = false;
        return Part(depth);
    }

    string FirstAddress()
    {
        hasAddress = true;
        return Address();
    }

    string Part(int depth) => random.Next(depth == 0 ? 3 : 9) switch
    {
        0 => Number(),
        1 => Constant(),
        2 => !hasAddress ? FirstAddress() : format == OutputFormat.Object ? Number() : $"({Label()}-{Label()})",
        3 => $"({Part(depth - 1)})",
        4 => Pick('-', '~') + Part(depth - 1),
        5 => $"{Part(depth - 1)}{Pick("/", "%", "*")}{random.Next(1, 9)}",
        _ => Part(depth - 1) + (format == OutputFormat.Object
            ? Pick("+", "+", "-", "-", "*", "|", "^")
            : Pick("+", "-", "*", "|", "^", "<", "==", "<>", "||")) + Part(depth - 1),
    };

    string Number() => Pick(Edges) is var value && Chance(4) ? $"-{value}" : Chance(2) ? $"{value}" : $"${value:X}";

    string Label() => $"L{random.Next(Labels)}";

    string Constant() => $"K{random.Next(Constants)}";

    bool Chance(int oneIn) => random.Next(oneIn) == 0;

    T Pick<T>(params T[] choices) => choices[random.Next(choices.Length)];
}
