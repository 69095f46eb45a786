using System.Buffers;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>
/// Warns of a comment that was meant as more of the operand, as in <c>ldx #top + 32</c>. Comments often start with a
/// dash or a star, so it must be nothing but operators, numbers and defined symbols, one space apart.
/// </summary>
static class SpacedOperand
{
    static readonly SearchValues<byte> HexDigits = SearchValues.Create("0123456789ABCDEFabcdef"u8);

    /// <param name="line">Its scanner is at the space after the operand.</param>
    public static void Check(Unit unit, CurrentLine line, int scope)
    {
        var scanner = line.Scanner;
        if (scanner.PeekAt(1) is not ('+' or '-' or '*' or '/' or '&' or '|' or ',' or '<' or '>'))
            return;
        int start = ++scanner.Position, end = start;
        List<Slice> names = [];
        while (!scanner.AtEnd && scanner.Peek != ';')
        {
            if (!IsOperator(scanner.Word().Span) || scanner.Next() != ' '
                || scanner.Word() is not { IsEmpty: false } term)
                return;
            if (!IsNumber(term.Span))
                names.Add(term);
            end = scanner.Position;
            scanner.SkipSpaces();
        }
        var (source, pragmas) = (line.Source, line.Pragmas);
        var ignored = new Slice(source.Frame.Text, start, end - start);
        bool isStarred = ignored.Span[0] == '*';
        if (isStarred && (names.Count == 0 || line.Statement is not ImmediateInstruction))
            return;
        unit.LateChecks.Add(() =>
        {
            if (names.TrueForAll(IsDefined))
                Warn(unit.Reporter, source, ignored);
        });

        bool IsDefined(Slice name) =>
            unit.Symbols.Find(name.Span, SymbolTable.IsLocal(name.Span, pragmas) ? scope : Symbol.Global) is not null;
    }

    static bool IsOperator(ReadOnlySpan<byte> word) =>
        word is [var only] ? "+-*/&|,"u8.Contains(only) : word.SequenceEqual("<<"u8) || word.SequenceEqual(">>"u8);

    static bool IsNumber(ReadOnlySpan<byte> word) => word is [(byte)'$' or (byte)'%', _, ..]
        ? !word[1..].ContainsAnyExcept(HexDigits)
        : Scanner.IsDigit(word[0]) && Numbers.Parse(word) is not null;

    static void Warn(Reporter reporter, in SourceLine line, Slice ignored) => reporter.Warn(
        Warnings.IgnoredOperand,
        line,
        $"a space ends the operand, so `{SourceText.ToText(ignored.Span)}` is a comment",
        "remove the spaces, or use `pragma newsource`; if it is a comment, put `;` before it",
        marked: ignored);
}
