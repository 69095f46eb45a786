using Coco6809.Text;

namespace Coco6809.Assembler;

sealed class SymbolTable(Reporter reporter, bool allowsExternals)
{
    readonly NameTable<Symbol> symbols = new(8192);
    readonly NameTable<External> externals = new();
    bool isComplete, hasImports;

    /// <summary>Every definition, in order.</summary>
    public List<Symbol> All { get; } = [];

    public List<Export> Exports { get; } = [];

    /// <summary>The order of the last line that tested an expression.</summary>
    public int LastCondition { get; set; }

    public static bool IsLocal(ReadOnlySpan<byte> name, Pragmas pragmas)
    {
        foreach (byte character in name)
        {
            if (character is (byte)'@' or (byte)'?' || (character == '$' && !pragmas.Has(Pragmas.DollarNotLocal)))
                return true;
        }
        return false;
    }

    /// <summary>The latest definition that a name has in a scope.</summary>
    public Symbol? Find(ReadOnlySpan<byte> name, int scope)
    {
        var symbol = symbols.Find(name, scope);
        if (symbol is null && scope != Symbol.Global)
            return symbols.Find(name, Symbol.Global) is { Line.Frame.IsBuiltIn: true } builtIn ? builtIn : null;
        return symbol;
    }

    /// <summary>The same for a use of the name, with any warning that the use deserves.</summary>
    public Symbol? Find(Slice name, int scope, in SourceLine user)
    {
        var symbol = Find(name.Span, scope);
        if (symbol is { IsLocal: true, Line.Frame: { IsGenerated: false } frame }
            && frame != user.Frame && !user.Frame.IsGenerated)
        {
            reporter.Warn(
                Warnings.IncludeScope,
                user,
                $"the local symbol `{symbol}` belongs to another file, at {symbol.Line.Location}",
                "an include does not end a local scope; a blank line does",
                marked: name);
        }
        return symbol;
    }

    public void Define(Symbol symbol)
    {
        var earlier = symbol.Pragmas.Has(Pragmas.SymbolNoCase)
            ? symbols.FindInAnyCase(symbol.Name.Span, symbol.Scope)
            : symbols.Find(symbol.Name.Span, symbol.Scope);
        if (earlier is not null)
        {
            if (!(earlier.IsSet && symbol.IsSet))
            {
                string where = earlier.Line.Frame is null ? "on the command line" : $"at {earlier.Line.Location}";
                string? hint = earlier.IsSet || symbol.IsSet
                    ? "to change a symbol, define it with `set` each time"
                    : null;
                reporter.Error(symbol.Line, $"`{symbol}` is already defined {where}", hint, symbol.Name);
                return;
            }
            symbol.SeenFromBefore = earlier.SeenFromBefore ?? (LastCondition > earlier.Line.Order ? earlier : null);
            symbols.Remove(earlier);
        }
        else if (FindImport(symbol.Name) is { } import && LastCondition > import.Order)
        {
            symbol.SeenFromBefore = import;
        }
        symbols.Add(symbol, symbol.Scope);
        All.Add(symbol);
        if (All.Count > Limits.Symbols)
            reporter.GiveUp(symbol.Line, $"there are more than the limit of {Limits.Symbols} symbols");
        if (symbols.Clashes > Limits.Steps)
            reporter.GiveUp(symbol.Line, "too many names differ only in the case of their letters");
        if (symbol.Pragmas.Has(Pragmas.Export) && !symbol.IsLocal && symbol.Section is not null)
        {
            // Only a `set` symbol can be replaced, so the others need no second search.
            var wanted = new Reference(symbol.Name, symbol.Scope, symbol.Line, symbol.Pragmas)
            {
                Target = symbol.IsSet ? null : symbol,
            };
            Exports.Add(new(wanted, IsAutomatic: true));
        }
    }

    public External? FindImport(Slice name) => hasImports ? externals.Find(name.Span) : null;

    public External Import(Slice name, in SourceLine line)
    {
        hasImports = true;
        if (externals.Find(name.Span) is not { } external)
            externals.Add(external = new(name, line.Order));
        return external;
    }

    /// <summary>Call once the whole source is read: from then on, a name that is not defined may be external.</summary>
    public void ImportUndefinedExports()
    {
        Exports.RemoveAll(export =>
        {
            var wanted = export.Wanted;
            if ((wanted.Target ??= Find(wanted.Name, wanted.Scope, wanted.Line)) is Symbol symbol)
            {
                symbol.IsUsed |= !export.IsAutomatic;
                return false;
            }
            if (wanted.Pragmas.Has(Pragmas.ImportUndefExport))
                Import(wanted.Name, wanted.Line);
            else
                reporter.Error(wanted.Line, $"`{wanted}` is exported but never defined", Suggest(wanted), wanted.Name);
            return true;
        });
        isComplete = true;
    }

    /// <summary>The symbol or external that a reference names, or null if there is none yet.</summary>
    public Node? Bind(Reference reference)
    {
        if (reference.Target is not null || reference.Name.IsEmpty)
            return reference.Target;
        var found = Find(reference.Name, reference.Scope, reference.Line);
        found?.IsUsed = true;
        reference.Target = found?.SeenFromBefore ?? found;
        if (reference.Target is null && isComplete && allowsExternals)
        {
            reference.Target =
                reference.Pragmas.Has(Pragmas.UndefExtern)
                    ? Import(reference.Name, reference.Line)
                    : externals.Find(reference.Name.Span);
        }
        return reference.Target;
    }

    /// <summary>Why a name may be unknown.</summary>
    public string? Suggest(Reference reference)
    {
        if (!reporter.WantsSuggestion())
            return null;
        string name = reference.ToString();
        var elsewhere = All.Find(symbol => symbol.Name.Span.SequenceEqual(reference.Name.Span));
        if (elsewhere is { Line.Frame: not null })
        {
            return name.AsSpan().ContainsAny('@', '?')
                ? $"the one at {elsewhere.Line.Location} is local: a blank line, a section or a macro ends its scope"
                : "a `$` makes a symbol local; put `pragma dollarnotlocal` before its definition";
        }
        if (NearMiss.Find(name, All.Concat<Named>(externals.Entries()).Select(each => each.ToString())) is { } near)
        {
            return near.Equals(name, StringComparison.OrdinalIgnoreCase)
                ? $"did you mean `{near}`? For a source that ignores letter case, use `pragma nosymbolcase`"
                : $"did you mean `{near}`?";
        }
        if (name is ['I' or 'F' or 'E' or 'C', '$', _, ..] or ['S', 'S', '.', _, ..])
            return "OS-9's names come with `use os9.d`; those in a file of your own need `pragma dollarnotlocal`";
        return allowsExternals ? $"if another file defines it, add `import {name}`" : null;
    }
}
