using System.Text;
using Coco6809.Formats;

namespace Coco6809.Assembler;

/// <summary>
/// The text outputs of a finished assembly, as lwasm lays them out. Source text keeps its own encoding.
/// </summary>
sealed class Reports(Unit unit)
{
    const string Incomplete = "<<incomplete>>";

    public byte[] Listing(ListingOptions options)
    {
        var text = new ByteWriter();
        new Listing(unit, options, text).WriteLines();
        if (options.ShowsSymbols)
        {
            text.Text("\nSymbol Table:\n");
            foreach (var symbol in ListedSymbols().Where(symbol => options.ShowsLocalSymbols || !symbol.IsLocal))
                text.Text(TableRow(symbol));
        }
        return text.ToArray();
    }

    public byte[] Map(string outputName)
    {
        var text = new ByteWriter();
        string output = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(outputName));
        foreach (var symbol in ListedSymbols())
        {
            if (ValueOf(symbol) is not { } value)
                continue;
            text.Text($"Symbol: {symbol.RawName}{(symbol.IsLocal ? $"_{value:X4}" : "")} ({output}) = {value:X4}\n");
        }
        return text.ToArray();
    }

    /// <summary>The global symbols, as source.</summary>
    public byte[] SymbolDump()
    {
        var text = new ByteWriter();
        foreach (var symbol in ListedSymbols().Where(symbol => !symbol.IsLocal))
        {
            string value = ValueOf(symbol) is { } known ? $"${known:X4}" : $"0 ; {Incomplete}";
            text.Text($"{symbol.RawName} {(symbol.IsSet ? "SET" : "EQU")} {value}\n");
        }
        return text.ToArray();
    }

    /// <summary>The source with its macros, includes and conditionals worked out.</summary>
    public byte[] Preprocessed()
    {
        var text = new ByteWriter();
        foreach (var line in unit.Lines.Where(line => !line.IsExpandedAway))
        {
            text.Bytes(line.Line.Span);
            text.Byte('\n');
        }
        return text.ToArray();
    }

    // Whatever its manual says, lwasm lists the symbols defined under nolistcode.
    List<Symbol> ListedSymbols() =>
        SymbolOrder.Sort(unit.Symbols.All.FindAll(symbol => !symbol.Pragmas.Has(Pragmas.NoList)));

    int? ValueOf(Symbol symbol) => unit.OffsetIn(SectionOf(symbol), new(0, symbol));

    Section? SectionOf(Symbol symbol) => unit.Evaluator.Simplify(new(0, symbol)) switch
    {
        { Node: null } => symbol.Section,
        { Node: Section section } => section,
        var value => new Postfix().Of(value).FirstSection,
    };

    string TableRow(Symbol symbol)
    {
        bool isConstant = unit.Evaluator.Simplify(new(0, symbol)).IsConstant;
        string kind = unit.Format != OutputFormat.Object ? "" : isConstant ? "c" : "s";
        string value = ValueOf(symbol) is not { } known ? Incomplete
            : isConstant ? $"{known:X4}"
            : $"{known:X4} ({SectionOf(symbol)!.Name})";
        return $"[{(symbol.IsSet ? 'S' : ' ')}{kind}{(symbol.IsLocal ? 'L' : 'G')}] {symbol.RawName,-32} {value}\n";
    }
}
