using System.Text.Json.Nodes;
using Coco6809.Assembler;
using Coco6809.Cli.Protocol;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>The words that may stand in the field that the cursor is in.</summary>
sealed class Completions(Workspace workspace, CancellationToken cancellation)
{
    const int KeywordKind = 14, FunctionKind = 3, ConstantKind = 21, MostItems = 3000;

    public JsonNode At(Cursor cursor)
    {
        string text = workspace.Documents.LineOf(cursor.File, cursor.Line);
        int end = Math.Clamp(cursor.Column, 0, text.Length), start = end;
        while (start > 0 && TypedLine.IsNamePart(text[start - 1]))
            start--;
        // With a letter where the word starts, a field that is still empty is found too.
        var line = new TypedLine(text[..start] + "x");
        bool IsIn(Columns field) => field.Start <= start && field.End > start;
        var program = workspace.ProgramOf(cursor.File, cancellation);
        var items = IsIn(line.OperationColumns) ? Operations(program)
            : !IsIn(line.OperandColumns) || (line.Keyword is { } known && !UnassembledLine.TakesNames(known)) ? []
            : line.Keyword is Directive { Kind: DirectiveKind.Os9 }
                ? Os9Names().Where(each => each.Kind == FunctionKind)
            : Symbols(program, cursor).Concat(Os9Names());
        List<Item> all = [.. items.DistinctBy(item => item.Label)];
        // An editor filters the list itself, but takes long over a very large one.
        bool isCut = all.Count > MostItems;
        string typed = text[start..end];
        var word = new SourceSpan(cursor.File, cursor.Line, new(start, end));
        return new JsonObject
        {
            ["isIncomplete"] = isCut,
            ["items"] = Frames.List(
                all.Where(item => !isCut || item.Label.Contains(typed, StringComparison.OrdinalIgnoreCase))
                    .Take(MostItems),
                item => new JsonObject
                {
                    ["label"] = item.Label,
                    ["kind"] = item.Kind,
                    ["detail"] = item.Detail,
                    ["textEdit"] = Documents.Edit(word, item.Label),
                }),
        };
    }

    static IEnumerable<Item> Operations(ProgramView program) => program.Names
        .Where(name => name.Kind is NameKind.Macro or NameKind.Structure).Select(Of)
        .Concat(Keywords.All.Where(keyword => IsOffered(keyword, program.Cpu)).Select(keyword =>
            new Item(keyword.RawName, KeywordKind, keyword is Mnemonic ? "instruction" : "directive")));

    static bool IsOffered(Keyword keyword, CpuModel cpu) => keyword is Mnemonic mnemonic
        ? mnemonic.First is { } opcode && !opcode.Has(OpcodeTraits.Undocumented)
            && (cpu == CpuModel.Hd6309 || !opcode.Has(OpcodeTraits.Only6309))
        : keyword.RawName is not ['*' or '=', ..];

    static Item Of(SourceName name) => new(name.Name, NameKinds.Of(name).Completion, NameKinds.Of(name).Word);

    static IEnumerable<Item> Os9Names() => Definitions.Entries.Select(each => each.Name is ['F' or 'I', '$', ..]
        ? new Item(each.Name, FunctionKind, CallNotes.Of((SystemCall)each.Value)?.Purpose ?? "system call")
        : new(each.Name, ConstantKind, each.Comment));

    /// <summary>A local label is offered between the blank lines that bound its scope.</summary>
    IEnumerable<Item> Symbols(ProgramView program, Cursor cursor)
    {
        string[] lines = workspace.Documents.TextOf(cursor.File).Replace("\r\n", "\n").Split('\n', '\r');
        int first = cursor.Line - lines.Take(cursor.Line - 1).Reverse().TakeWhile(IsFilled).Count();
        int last = cursor.Line + lines.Skip(cursor.Line).TakeWhile(IsFilled).Count();
        var own =
            program.Survey.Sources.FindAll(each => each.Result.Files.Any(path => program.IsFile(path, cursor.File)));
        return own.SelectMany(source => source.Result.Names)
            .Where(name => name.Kind == NameKind.Symbol && (!name.IsLocal || program.Definitions(name).Any(IsInScope))
                || name.Occurrences.Exists(each => each.Role == NameRole.Import))
            .Concat(program.Names.Where(name => name.IsExported)).Where(name => Definitions.FindCall(name.Name) is null)
            .Select(Of);

        static bool IsFilled(string line) => !string.IsNullOrWhiteSpace(line);
        bool IsInScope(SourceSpan span) => span.File == cursor.File && span.Line >= first && span.Line <= last;
    }

    sealed record Item(string Label, int Kind, string Detail);
}
