using Tomlyn.Syntax;

namespace Coco6809.Testing.Files;

/// <summary>Finds what <see cref="TomlTree"/> understands but TOML 1.0 forbids.</summary>
sealed class TomlLint(string text, Action<int, string> warn)
{
    /// <summary>How a table came to be, which decides what may add to it later.</summary>
    enum Origin { Implied, Header, DottedKey, Value, ArrayOfTables }

    sealed class Node(Origin origin)
    {
        public Origin Origin { get; set; } = origin;

        public Dictionary<string, Node> Children => field ??= [];
    }

    public void Check(DocumentSyntax document)
    {
        var root = new Node(Origin.Header);
        foreach (var pair in document.KeyValues)
            Check(root, pair);
        foreach (var header in document.Tables)
        {
            var table = Open(root, header);
            foreach (var pair in header.Items)
                Check(table, pair);
        }
    }

    static Node Child(Node parent, string name, Origin origin) =>
        parent.Children.GetValueOrDefault(name) ?? (parent.Children[name] = new(origin));

    Node Open(Node table, TableSyntaxBase header)
    {
        string[] names = TomlTree.Names(header.Name!);
        foreach (var (index, name) in names.Index())
        {
            var (parent, isLast) = (table, index == names.Length - 1);
            table = Child(parent, name, Origin.Implied);
            if (table.Origin == Origin.Value)
                Warn(header.Name!, $"`{name}` was given whole, so nothing may be added to it");
            else if (isLast && header is not TableArraySyntax && table.Origin != Origin.Implied)
                Warn(header.Name!, $"the table `{name}` is defined twice");
            if (isLast && header is TableArraySyntax)
                table = parent.Children[name] = new(Origin.ArrayOfTables);
            else if (isLast)
                table.Origin = Origin.Header;
        }
        return table;
    }

    void Check(Node table, KeyValueSyntax pair)
    {
        string[] names = TomlTree.Names(pair.Key!);
        foreach (string name in names.AsSpan(..^1))
        {
            table = Child(table, name, Origin.DottedKey);
            if (table.Origin is not (Origin.DottedKey or Origin.Implied))
                Warn(pair.Key!, $"`{name}` is defined elsewhere, so a dotted key may not add to it");
        }
        if (pair.Value is InlineTableSyntax or ArraySyntax)
            Child(table, names[^1], Origin.Value);
        Check(pair.Value!);
    }

    void Check(ValueSyntax value)
    {
        var written = text.AsSpan(value.Span.Start.Offset..(value.Span.End.Offset + 1));
        switch (value)
        {
            case InlineTableSyntax inline:
                Check(inline);
                break;
            case ArraySyntax array:
                foreach (var item in array.Items)
                    Check(item.Value!);
                break;
            case DateTimeValueSyntax when written.IndexOf(':') is >= 0 and var colon
                && written[colon..] is not [_, _, _, ':', ..]:
                Warn(value, "a time needs its seconds");
                break;
            case StringValueSyntax when written is ['"', ..]:
                CheckEscapes(value, written);
                break;
        }
    }

    void Check(InlineTableSyntax inline)
    {
        var (table, line, isBroken) = (new Node(Origin.Value), inline.Span.Start.Line, false);
        foreach (var item in inline.Items)
        {
            isBroken |= item.KeyValue!.Key!.Span.Start.Line != line;
            line = item.KeyValue.Value!.Span.End.Line;
            Check(table, item.KeyValue);
        }
        if (isBroken || inline.CloseBrace!.Span.Start.Line != line)
            Warn(inline, "a table in braces must be on one line");
        else if (inline.Items.LastOrDefault()?.Comma is not null)
            Warn(inline, "a table in braces may not end with a comma");
    }

    void CheckEscapes(ValueSyntax value, ReadOnlySpan<char> rest)
    {
        while (rest.IndexOf('\\') is >= 0 and var at && at + 1 < rest.Length)
        {
            if (rest[at + 1] is 'e' or 'x')
            {
                Warn(value, $"there is no escape \\{rest[at + 1]}; write \\u and four digits, as in \\u001B");
                return;
            }
            rest = rest[(at + 2)..];
        }
    }

    void Warn(SyntaxNode place, string reason) => warn(place.Span.Start.Line + 1, reason);
}
