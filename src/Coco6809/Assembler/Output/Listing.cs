using System.Runtime.InteropServices;
using System.Text;
using Coco6809.Formats;

namespace Coco6809.Assembler;

/// <param name="TabWidth">0 keeps tabs as they are.</param>
sealed record ListingOptions(
    int TabWidth = 8, bool ShowsFileNames = true, bool ShowsSymbols = false, bool ShowsLocalSymbols = true)
{
    /// <summary>Where to put the label, operation, operand and comment. Null keeps the source's own layout.</summary>
    public IReadOnlyList<int>? Columns { get; init; }
}

/// <summary>Writes the lines of a listing in lwasm's layout, with one byte in each character.</summary>
sealed class Listing(Unit unit, ListingOptions options, ByteWriter text)
{
    const int BytesPerRow = 8;
    const int GutterWidth = 22;
    const int NameWidth = 17;
    const int CycleWidth = 8;

    readonly List<byte> code = [];
    (SourceFrame? Frame, string Text) lastPlace = (null, "");
    int cycleTotal;

    public void WriteLines()
    {
        var warnings = unit.Reporter.ListedWarnings();
        for (int first = 0, next; first < unit.Lines.Count; first = next)
        {
            var line = unit.Lines[first];
            for (next = first + 1; next < unit.Lines.Count && unit.Lines[next].Line.Frame.FoldedInto is not null;)
                next++;
            code.Clear();
            foreach (var statement in line.Statements)
                code.AddRange(unit.CodeOf(statement).Span);
            if (IsHidden(line))
                continue;
            if (line.Pragmas.Has(Pragmas.ClearCycles))
                cycleTotal = 0;
            for (int i = first; i < next; i++)
            {
                foreach (string warning in warnings[unit.Lines[i].Line.Order])
                    text.Text($"Warning: {warning}\n");
            }
            Write(line);
        }
    }

    bool IsHidden(ListedLine line) => line.Pragmas.Has(Pragmas.NoListCode)
        || (line.Pragmas.Has(Pragmas.NoList) && code.Count == 0)
        || (line.Pragmas.Has(Pragmas.NoExpandCond) && line.IsConditional);

    void Write(ListedLine line)
    {
        text.Text(GutterOf(line).PadRight(GutterWidth));
        if (options.ShowsFileNames)
            text.Text(Place(line.Line.Frame));
        text.Text($"{line.Line.Frame.ListedFrom + line.Line.Number:D5} ");
        WriteCycles(line);
        if (options.Columns is { } columns)
            ListingColumns.Write(line, columns, text);
        else
            WriteSource(line.Line.Span);
        for (int at = BytesPerRow; at < code.Count; at += BytesPerRow)
            text.Text($"     {Row(at)}\n");
    }

    static Statement? OwnStatement(ListedLine line) =>
        line.Statements is [var only] && only.Line == line.Line ? only : null;

    string Place(SourceFrame frame)
    {
        if (frame != lastPlace.Frame)
        {
            string name = Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(frame.Name));
            lastPlace = (frame, $"({name[Math.Max(name.Length - NameWidth, 0)..],NameWidth}):");
        }
        return lastPlace.Text;
    }

    string Row(int at) =>
        Convert.ToHexString(CollectionsMarshal.AsSpan(code).Slice(at, Math.Min(BytesPerRow, code.Count - at)));

    string GutterOf(ListedLine line)
    {
        int? shown = unit.OffsetIn(line.Section, line.Shown) & 0xFFFF;
        return line.Gutter switch
        {
            Gutter.Value => shown is null ? "     ????" : $"     {shown:X4}",
            Gutter.Page => $"     {shown:X2}",
            Gutter.Field => $"{shown:X4}s",
            _ when !line.HasLabel && code.Count == 0 && OwnStatement(line) is not { Size: > 0 } => "",
            Gutter.Variable => $"{shown ?? 0:X4}.",
            _ => $"{shown ?? 0:X4} {Row(0)}",
        };
    }

    void WriteCycles(ListedLine line)
    {
        var count = OwnStatement(line)?.Cycles;
        string cycles = "";
        if (count is var (basic, extra, isVariable) && line.Pragmas.Has(Pragmas.Cycles | Pragmas.CycleDetail))
        {
            cycles = line.Pragmas.Has(Pragmas.CycleDetail) && extra is not null
                ? $"{basic}+{extra}"
                : $"{basic + (extra ?? 0)}";
            cycles += isVariable ? "+?" : "";
            cycles = line.Pragmas.Has(Pragmas.Only6809) ? $"[{cycles}]" : $"({cycles})";
            cycleTotal += basic + (extra ?? 0);
        }
        text.Text($"{cycles,-CycleWidth}");
        if (line.Pragmas.Has(Pragmas.CycleTotal))
            text.Text($"{(count is null ? null : cycleTotal),-CycleWidth}");
    }

    void WriteSource(ReadOnlySpan<byte> source)
    {
        int start = text.Length;
        foreach (byte character in source)
        {
            if (character == '\t' && options.TabWidth > 0)
                text.Text(new string(' ', options.TabWidth - ((text.Length - start) % options.TabWidth)));
            else
                text.Byte(character);
        }
        text.Byte('\n');
    }
}
