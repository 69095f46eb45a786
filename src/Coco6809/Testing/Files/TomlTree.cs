using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Coco6809.Testing.Files;

/// <summary>Turns Tomlyn's syntax tree into tables of values that know their places.</summary>
static class TomlTree
{
    const int MostKeyParts = 16;

    /// <param name="warn">Told of each line that is understood but is not TOML 1.0, and why.</param>
    /// <exception cref="TestFileException">The text is not TOML.</exception>
    public static TomlValue Parse(string text, Action<int, string>? warn = null)
    {
        var document = Syntax(text);
        if (document.Diagnostics.FirstOrDefault(each => each.Kind == DiagnosticMessageKind.Error) is { } fault)
            throw new TestFileException(fault.Span.Start.Line + 1, NotToml(fault.Message));
        var root = TomlValue.NewTable("", 1);
        foreach (var pair in document.KeyValues)
            Add(root, pair);
        foreach (var header in document.Tables)
        {
            var (names, line) = (Names(header.Name!), LineOf(header.Name!));
            var table = header is TableArraySyntax ? Append(Descend(root, names[..^1], line), names[^1], line)
                : Descend(root, names, line);
            foreach (var pair in header.Items)
                Add(table, pair);
        }
        if (warn is not null)
            new TomlLint(text, warn).Check(document);
        return root;
    }

    /// <summary>Sets <c>a.b.c</c> in a table.</summary>
    public static void Set(TomlValue table, string[] names, TomlValue value)
    {
        if (!Descend(table, names[..^1], value.Line).Table.TryAdd(names[^1], value))
            throw value.Error($"`{string.Join('.', names)}` is given twice");
    }

    // Tomlyn's own check for repeated keys is left off: building the tables finds them, in a fraction of the time.
    static DocumentSyntax Syntax(string text)
    {
        try
        {
            return SyntaxParser.Parse(text, "", validate: false);
        }
        catch (TomlException failure)
        {
            throw new TestFileException(failure.Line ?? 0, NotToml(failure.Message));
        }
    }

    /// <summary>Without Tomlyn's advice to programmers on its limit of depth.</summary>
    static string NotToml(string reason) => $"this is not TOML: {reason.Split(" Change TomlSerializer")[0]}";

    static void Add(TomlValue table, KeyValueSyntax pair)
    {
        string[] names = Names(pair.Key!);
        Set(table, names, Convert(names[^1], pair.Value!));
    }

    static TomlValue Append(TomlValue parent, string name, int line)
    {
        parent.Table.TryAdd(name, new(name, new List<TomlValue>(), line));
        parent[name]!.List.Add(TomlValue.NewTable(name, line));
        return parent[name]!.List[^1];
    }

    static TomlValue Descend(TomlValue table, string[] names, int line)
    {
        foreach (string name in names)
        {
            table.Table.TryAdd(name, TomlValue.NewTable(name, line));
            table = table[name]!.Items is [.., { IsTable: true } last] ? last
                : throw new TestFileException(line, $"`{name}` is given twice");
        }
        return table;
    }

    static TomlValue Convert(string key, ValueSyntax syntax)
    {
        var (line, span) = (LineOf(syntax), syntax.Span.Start.Offset..(syntax.Span.End.Offset + 1));
        if (syntax is InlineTableSyntax inline)
        {
            var table = TomlValue.NewTable(key, line, span);
            foreach (var item in inline.Items)
                Add(table, item.KeyValue!);
            return table;
        }
        object content = syntax switch
        {
            StringValueSyntax text => text.Value ?? "",
            IntegerValueSyntax number => number.Value,
            FloatValueSyntax fraction => fraction.Value,
            BooleanValueSyntax flag => flag.Value,
            DateTimeValueSyntax { Value: { Kind: TomlDateTimeKind.LocalTime } time } => time.DateTime.TimeOfDay,
            DateTimeValueSyntax time => time.Value.DateTime.DateTime,
            _ => ((ArraySyntax)syntax).Items.Select(item => Convert(key, item.Value!)).ToList(),
        };
        return new(key, content, line, span);
    }

    public static string[] Names(KeySyntax key) => key.DotKeys.ChildrenCount < MostKeyParts
        ? [Name(key.Key), .. key.DotKeys.Select(part => Name(part.Key))]
        : throw new TestFileException(LineOf(key), $"this key has more than {MostKeyParts} parts");

    static string Name(BareKeyOrStringValueSyntax? part) =>
        (part is BareKeySyntax bare ? bare.Key?.Text : (part as StringValueSyntax)?.Value) ?? "";

    static int LineOf(SyntaxNode node) => node.Span.Start.Line + 1;
}
