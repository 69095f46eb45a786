using Coco6809.Isa;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>
/// A line of a skipped conditional or of a macro's body. No reader has parsed it, so its names are found by their look.
/// </summary>
/// <param name="Scope">Null in a macro's body.</param>
readonly record struct UnassembledLine(SourceLine Line, int? Scope, Pragmas Pragmas)
{
    /// <param name="names">By their symbol or macro; an import by its spelling.</param>
    public static void AddMentions(
        List<UnassembledLine> lines, SymbolTable symbols, Dictionary<object, SourceName> names)
    {
        var macros = new NameTable<Macro>();
        foreach (var macro in names.Keys.OfType<Macro>())
            macros.Add(macro);
        foreach (var (line, scope, pragmas) in lines)
        {
            var fields = LineFields.Of(line.Span);
            var called = macros.Find(line.Span[fields.Operation]);
            var keyword = Keywords.Find(line.Span[fields.Operation]);
            if (called is not null && keyword is null)
                Note(called, Part(line, fields.Operation));
            bool hasNames = keyword is null ? called is not null && TakesArguments(called) : TakesNames(keyword);
            foreach (var word in Words(Part(line, fields.Label)))
            {
                bool isMacro = keyword is Directive { Kind: DirectiveKind.Macro };
                Note(isMacro ? macros.Find(word.Span) : Find(word, scope, pragmas), word);
            }
            bool hasRegisters = keyword is Mnemonic && line.Span[fields.Operand].Contains((byte)',');
            foreach (var word in hasNames ? Words(Part(line, fields.Operand)) : [])
            {
                if (!hasRegisters || !IsRegister(SourceText.ToText(word.Span)))
                    Note(Find(word, scope, pragmas), word);
            }
        }

        object? Find(LinePart word, int? scope, Pragmas pragmas) => !SymbolTable.IsLocal(word.Span, pragmas)
            ? symbols.Find(word.Span, Symbol.Global) ?? (object)SourceText.ToText(word.Span)
            : scope is { } known ? symbols.Find(word.Span, known) : null;

        void Note(object? key, LinePart word)
        {
            if (key is not null && names.TryGetValue(key, out var name) && word.Typed() is var typed
                && typed.Span.SequenceEqual(word.Span))
            {
                name.Unassembled.Add(typed.InFile);
            }
        }
    }

    static LinePart Part(in SourceLine line, Range range) =>
        new(line, range.Start.Value, range.End.Value - range.Start.Value);

    /// <summary>What follows the call of a macro that takes none is a comment.</summary>
    static bool TakesArguments(Macro macro) => macro.Body.Exists(line => line.Span.ContainsAny("\\{"u8));

    public static bool TakesNames(Keyword keyword) => keyword.TakesOperand && keyword switch
    {
        Mnemonic mnemonic => mnemonic.First?.Mode is not (AddressingMode.RegisterList or AddressingMode.RegisterPair),
        Directive directive => directive.Kind is not ((>= DirectiveKind.String and <= DirectiveKind.StringWithHighBit)
            or DirectiveKind.Section or (>= DirectiveKind.Include and <= DirectiveKind.PopPragma)
            or >= DirectiveKind.IfPragma),
        _ => false,
    };

    static bool IsRegister(string word) => word.Equals("pcr", StringComparison.OrdinalIgnoreCase)
        || InstructionTable.PairRegisters.Contains(word, StringComparer.OrdinalIgnoreCase);

    /// <summary>But for characters in quotes, and for words that a macro's argument is pasted to.</summary>
    static List<LinePart> Words(LinePart field)
    {
        List<LinePart> words = [];
        var text = field.Span;
        for (int at = 0; at < text.Length;)
        {
            int start = at;
            while (at < text.Length && Scanner.IsSymbolPart(text[at]))
                at++;
            if (at == start)
            {
                at += text[at] switch
                {
                    (byte)'\'' => text[at..] is [_, _, (byte)'\'', ..] ? 3 : 2,
                    (byte)'"' => Math.Max(text[(at + 1)..].IndexOf((byte)'"') + 2, 3),
                    _ => 1,
                };
            }
            else if (text[..start] is not [.., (byte)'\\' or (byte)'}']
                && text[at..] is not [(byte)'\\' or (byte)'{', ..])
            {
                words.Add(field with { Start = field.Start + start, Length = at - start });
            }
        }
        return words;
    }
}
