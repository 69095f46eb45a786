using System.Text;
using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <summary>A word that has a meaning of its own in the operation field.</summary>
abstract class Keyword(string name) : Named(Encoding.ASCII.GetBytes(name))
{
    public abstract bool TakesOperand { get; }

    /// <summary>LWTOOLS 4.24 lacks this directive, so a source may have a macro or struct of its name.</summary>
    public bool IsNewIn425 { get; init; }
}

/// <summary>A run of instructions that a pragma gives a name to.</summary>
sealed record Idiom(Pragmas Needs, string Hex, CycleCount? Cycles, bool IsNewIn425 = false);

/// <summary>An instruction's name, with its opcode for each way of addressing.</summary>
sealed class Mnemonic(string name) : Keyword(name)
{
    /// <summary>One of its opcodes, which shows what kind of operand it takes; null if it is only an idiom.</summary>
    public Opcode? First { get; set; }

    public Opcode? Immediate { get; set; }

    public Opcode? Direct { get; set; }

    public Opcode? Indexed { get; set; }

    public Opcode? Extended { get; set; }

    public Opcode? Short { get; set; }

    public Opcode? Long { get; set; }

    /// <summary>The four forms of TFM, for the name that covers them all.</summary>
    public List<Opcode>? Transfers { get; set; }

    public Idiom? Idiom { get; set; }

    /// <summary>The pragma without which the name is unknown.</summary>
    public Pragmas Needs { get; set; }

    public override bool TakesOperand => First is { Mode: not AddressingMode.Inherent };

    public void Add(Opcode opcode)
    {
        First ??= opcode;
        switch (opcode.Mode)
        {
            case AddressingMode.Immediate8 or AddressingMode.Immediate16 or AddressingMode.Immediate32:
                Immediate = opcode;
                break;
            case AddressingMode.Direct:
                Direct = opcode;
                break;
            case AddressingMode.Indexed:
                Indexed = opcode;
                break;
            case AddressingMode.Extended:
                Extended = opcode;
                break;
            case AddressingMode.Relative8:
                Short = opcode;
                break;
            case AddressingMode.Relative16:
                Long = opcode;
                break;
            case AddressingMode.BlockTransfer:
                (Transfers ??= []).Add(opcode);
                break;
        }
    }
}

/// <summary>The instructions and directives by name. Nothing changes it once it is built.</summary>
static class Keywords
{
    static readonly NameTable<Keyword> Table = Build();

    public static IEnumerable<Keyword> All => Table.Entries();

    public static IEnumerable<string> Names => All.Select(keyword => keyword.RawName);

    public static Keyword? Find(ReadOnlySpan<byte> name) => Table.Find(name);

    static NameTable<Keyword> Build()
    {
        var table = new NameTable<Keyword>(2048);
        AddInstructions(table);
        AddIdioms(table);
        Directive.AddAll(table);
        return table;
    }

    static Mnemonic Entry(NameTable<Keyword> table, string name)
    {
        Span<byte> bytes = stackalloc byte[name.Length];
        Encoding.ASCII.GetBytes(name, bytes);
        if (table.Find(bytes) is not Mnemonic mnemonic)
            table.Add(mnemonic = new(name));
        return mnemonic;
    }

    static void AddInstructions(NameTable<Keyword> table)
    {
        foreach (var opcode in InstructionTable.All)
        {
            string name = opcode.Mnemonic;
            AddAs(name, opcode);
            if (name.StartsWith("asl", StringComparison.Ordinal))
                AddAs("lsl" + name[3..], opcode);
            string? others = opcode.Code switch
            {
                0x24 => "bhs",
                0x25 => "blo",
                0x1024 => "lbhs",
                0x1025 => "lblo",
                0x14 when name == "hcf" => "rhf",
                0x8C or 0x9C or 0xAC or 0xBC => "cpx",
                0x1138 => "copy copy+ tfrp",
                0x1139 => "copy- tfrm",
                0x113A => "imp implode tfrs",
                0x113B => "exp expand tfrr",
                _ => null,
            };
            foreach (string other in others?.Split(' ') ?? [])
                AddAs(other, opcode);
        }
        Entry(table, "cpx").Needs = Pragmas.Compat6800;

        // Under autobranchlength either name of a branch may give either opcode.
        void AddAs(string name, Opcode opcode)
        {
            var mnemonic = Entry(table, name);
            mnemonic.Add(opcode);
            if (opcode.Mode == AddressingMode.Relative16)
                (mnemonic.Short, Entry(table, name[1..]).Long) = (Entry(table, name[1..]).Short, opcode);
        }
    }

    static void AddIdioms(NameTable<Keyword> table)
    {
        var needs = Pragmas.Compat6800;
        Add("aba", "3404ABE0", 12);
        Add("cba", "3404A1E0", 12);
        Add("sba", "3404A0E0", 12);
        Add("clc", "1CFE", 3);
        Add("clf", "1CBF", 3);
        Add("cli", "1CEF", 3);
        Add("clif", "1CAF", 3);
        Add("clv", "1CFD", 3);
        Add("sec", "1A01", 3);
        Add("sef", "1A40", 3);
        Add("sei", "1A10", 3);
        Add("seif", "1A50", 3);
        Add("sev", "1A02", 3);
        Add("des", "327F", 5);
        Add("dex", "301F", 5);
        Add("dey", "313F", 5);
        Add("ins", "3261", 5);
        Add("inx", "3001", 5);
        Add("iny", "3121", 5);
        Add("tab", "1F894D", 8);
        Add("tba", "1F984D", 8);
        Add("tap", "1F8A", 6);
        Add("tpa", "1FA8", 6);
        Add("tsx", "1F41", 6);
        Add("txs", "1F14", 6);
        Add("wai", "3CFF", 22);

        needs = Pragmas.Conv6809 | Pragmas.Only6809;
        Entry(table, "asld").Idiom = new(needs, "5849", new(4), IsNewIn425: true);
        Add("asrd", "4756", 4);
        Add("clrd", "4F5F", 4);
        Add("comd", "4353", 4);
        Add("lsld", "5849", 4);
        Add("lsrd", "4456", 4);
        Add("negd", "435383FFFF", 8);
        Add("tstd", "ED7E", 6);

        needs = Pragmas.Conv6309;
        Add("asrq", "10471056", 4);
        Add("clrq", "104F105F", 4);
        Add("comq", "10431053", 4);
        Add("lsle", "1030EE", 4);
        Add("lslf", "1030FF", 4);
        Add("lslq", "1030661049", 6);
        Add("lsrq", "10441056", 4);
        Add("nege", "1032CE", 4);
        Add("negf", "1032CF", 4);
        Add("negw", "1032C6", 4);
        Add("negq", "104310531031C61031C0", 12);
        Entry(table, "tstq").Idiom = new(needs, "10ED7C", new(9, 0));

        Entry(table, "break").Idiom = new(Pragmas.EmuExt, "113E", null);
        Entry(table, "log").Idiom = new(Pragmas.EmuExt, "103E", null);

        void Add(string name, string hex, int cycles) => Entry(table, name).Idiom = new(needs, hex, new(cycles));
    }
}
