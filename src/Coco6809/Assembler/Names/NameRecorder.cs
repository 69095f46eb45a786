using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>Notes each name as the parser meets it, and says what they stand for once the source is read.</summary>
sealed class NameRecorder
{
    readonly List<Mention> mentions = [];
    readonly List<UnassembledLine> passedOver = [];
    readonly Dictionary<Symbol, (int Start, Named[] Parts)> composed = [];

    /// <summary>The order of each line with <c>if</c>, <c>else</c> or <c>endc</c>.</summary>
    public List<int> Conditionals { get; } = [];

    /// <summary>Notes a symbol, which may be defined later.</summary>
    public void Add(in SourceLine line, Slice name, int scope, NameRole role) =>
        mentions.Add(new(line, name, scope, null, role));

    /// <summary>Notes a macro, a struct or a field.</summary>
    public void Add(in SourceLine line, Slice name, Named target, NameRole role) =>
        mentions.Add(new(line, name, Symbol.Global, target, role));

    /// <summary>Notes that from <paramref name="start"/> on, a symbol's name is other names joined by dots.</summary>
    public void Compose(Symbol symbol, int start, Named[] parts) => composed[symbol] = (start, parts);

    /// <summary>Notes a line that is not assembled.</summary>
    /// <param name="scope">Null in a macro's body, whose local names belong to no scope yet.</param>
    public void PassOver(in SourceLine line, int? scope, Pragmas pragmas)
    {
        if (!line.Frame.IsBuiltIn)
            passedOver.Add(new(line, scope, pragmas));
    }

    /// <summary>Each use of a label, with the order of the line that uses it.</summary>
    public IEnumerable<(Symbol Label, int Order)> LabelUses(SymbolTable symbols)
    {
        foreach (var mention in mentions)
        {
            if (mention is { Role: NameRole.Use, Target: null }
                && symbols.Find(mention.Name.Span, mention.Scope) is { Space: AddressSpace.Image } label)
            {
                yield return (label, mention.Line.Order);
            }
        }
    }

    public List<SourceName> Finish(Unit unit)
    {
        Dictionary<object, SourceName> names = [];
        HashSet<Node?> exported = [.. unit.Symbols.Exports.Select(export => export.Wanted.Target)];
        foreach (var mention in mentions)
        {
            var target = Note(mention);
            if (target is not Symbol symbol || !composed.TryGetValue(symbol, out var whole))
                continue;
            int at = whole.Start;
            foreach (var part in mention.Name.IndexIn(mention.Line) is null ? [] : whole.Parts)
            {
                var word = mention.Name.Part(at, part.Name.Length);
                Note(part is Symbol variable
                    ? new(mention.Line, word, variable.Scope, null, NameRole.Use)
                    : new(mention.Line, word, Symbol.Global, part, NameRole.Use));
                at += word.Length + 1;
            }
        }
        UnassembledLine.AddMentions(passedOver, unit.Symbols, names);
        return [.. names.Values];

        Named? Note(in Mention mention)
        {
            var target = mention.Target ?? unit.Symbols.Find(mention.Name.Span, mention.Scope);
            object key = target ?? (object)SourceText.ToText(mention.Name.Span);
            if (!names.TryGetValue(key, out var name))
                names[key] = name = Describe(key, unit, exported);
            if (mention.Line.Frame is { IsBuiltIn: false })
                name.Occurrences.Add(Locate(mention));
            return target;
        }
    }

    static Occurrence Locate(in Mention mention)
    {
        var part = mention.Name.IndexIn(mention.Line) is { } at
            ? new(mention.Line, at, mention.Name.Length)
            : LinePart.Subject(mention.Line);
        part = part.Typed();
        return new(mention.Role, part.InFile, part.Span.SequenceEqual(mention.Name.Span));
    }

    SourceName Describe(object named, Unit unit, HashSet<Node?> exported)
    {
        string name = named.ToString()!;
        if (named is not Symbol symbol)
        {
            return named switch
            {
                Macro => new(name, NameKind.Macro),
                Structure structure => new(name, NameKind.Structure) { Size = structure.Size },
                StructureField field => new(name, NameKind.Field) { Value = field.Offset, Size = field.Size },
                _ => new(name, NameKind.Undefined),
            };
        }
        var value = unit.Evaluator.Simplify(new(0, symbol));
        return new(name, NameKind.Symbol)
        {
            Value = value.Node is null or Section ? value.Offset : null,
            Size = symbol.Statement is { IsOpen: false } data and not (Instruction or IdiomStatement) ? data.Size : 0,
            Space = symbol.Space,
            Section = (value.Node as Section)?.Name,
            IsLocal = symbol.IsLocal,
            IsExported = exported.Contains(symbol),
            IsComposed = composed.ContainsKey(symbol),
        };
    }

    readonly record struct Mention(SourceLine Line, Slice Name, int Scope, Named? Target, NameRole Role);
}
