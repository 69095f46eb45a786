namespace Coco6809.Assembler;

[Flags]
enum Pragmas
{
    None = 0,
    DollarNotLocal = 1 << 0,
    NoIndex0ToNone = 1 << 1,
    UndefExtern = 1 << 2,
    CEscapes = 1 << 3,
    ImportUndefExport = 1 << 4,
    PcAsPcr = 1 << 5,
    Shadow = 1 << 6,
    NoList = 1 << 7,
    NoListCode = 1 << 8,
    AutoBranchLength = 1 << 9,
    Export = 1 << 10,
    SymbolNoCase = 1 << 11,
    CondUndefZero = 1 << 12,
    Compat6800 = 1 << 13,
    NoForwardRefMax = 1 << 14,
    TestMode = 1 << 15,
    Cycles = 1 << 16,
    ClearCycles = 1 << 17,
    CycleDetail = 1 << 18,
    CycleTotal = 1 << 19,
    Qrts = 1 << 20,
    M80Ext = 1 << 21,
    Only6809 = 1 << 22,
    Conv6809 = 1 << 23,
    Conv6309 = 1 << 24,
    NewSource = 1 << 25,
    OperandSizeWarning = 1 << 26,
    EmuExt = 1 << 27,
    NoOutput = 1 << 28,
    NoExpandCond = 1 << 29,
    Asm09 = 1 << 30,
}

/// <summary>What a pragma's name asks for.</summary>
readonly record struct PragmaSetting(Pragmas Flag, bool IsOn)
{
    static readonly (string Name, Pragmas Flag, bool IsOn)[] Known =
    [
        ("dollarnotlocal", Pragmas.DollarNotLocal, true), ("dollarlocal", Pragmas.DollarNotLocal, false),
        ("index0tonone", Pragmas.NoIndex0ToNone, false), ("undefextern", Pragmas.UndefExtern, true),
        ("cescapes", Pragmas.CEscapes, true), ("importundefexport", Pragmas.ImportUndefExport, true),
        ("pcaspcr", Pragmas.PcAsPcr, true), ("shadow", Pragmas.Shadow, true),
        ("list", Pragmas.NoList, false), ("listcode", Pragmas.NoListCode, false),
        ("autobranchlength", Pragmas.AutoBranchLength, true), ("export", Pragmas.Export, true),
        ("symbolnocase", Pragmas.SymbolNoCase, true), ("symbolcase", Pragmas.SymbolNoCase, false),
        ("condundefzero", Pragmas.CondUndefZero, true), ("6800compat", Pragmas.Compat6800, true),
        ("forwardrefmax", Pragmas.NoForwardRefMax, false), ("testmode", Pragmas.TestMode, true),
        ("c", Pragmas.Cycles, true), ("cc", Pragmas.ClearCycles, true),
        ("cd", Pragmas.CycleDetail, true), ("ct", Pragmas.CycleTotal, true),
        ("qrts", Pragmas.Qrts, true), ("m80ext", Pragmas.M80Ext, true),
        ("6809", Pragmas.Only6809, true), ("6309", Pragmas.Only6809, false),
        ("6809conv", Pragmas.Conv6809, true), ("6309conv", Pragmas.Conv6309, true),
        ("newsource", Pragmas.NewSource, true), ("oldsource", Pragmas.NewSource, false),
        ("operandsizewarning", Pragmas.OperandSizeWarning, true), ("emuext", Pragmas.EmuExt, true),
        ("output", Pragmas.NoOutput, false), ("expandcond", Pragmas.NoExpandCond, false),
        ("asm09", Pragmas.Asm09, true),
    ];

    public static IEnumerable<string> Names => Known.SelectMany(known => new[] { known.Name, "no" + known.Name });

    public static PragmaSetting? Find(ReadOnlySpan<char> name)
    {
        bool negated = name.StartsWith("no", StringComparison.OrdinalIgnoreCase);
        foreach (var (known, flag, isOn) in Known)
        {
            if (name[(negated ? 2 : 0)..].Equals(known, StringComparison.OrdinalIgnoreCase))
                return negated && flag == Pragmas.Only6809 ? null : new(flag, isOn != negated);
        }
        return null;
    }

    public Pragmas ApplyTo(Pragmas state) => IsOn ? state | Flag : state & ~Flag;

    public bool HoldsIn(Pragmas state) => ApplyTo(state) == state;
}

static class PragmaTests
{
    /// <summary>Whether any of <paramref name="flags"/> is in force.</summary>
    public static bool Has(this Pragmas state, Pragmas flags) => (state & flags) != 0;
}
