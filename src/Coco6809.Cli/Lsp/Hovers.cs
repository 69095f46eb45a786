using System.Text.Json.Nodes;
using Coco6809.Analysis;
using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Cli.Lsp;

/// <summary>What is shown for the instruction, name or macro under the cursor.</summary>
sealed class Hovers(Workspace workspace, CancellationToken cancellation)
{
    const int MostLines = 40, MostBytes = 16;

    Documents Documents => workspace.Documents;

    public JsonNode? At(Cursor cursor, bool takesMarkdown)
    {
        var line = new TypedLine(Documents.LineOf(cursor.File, cursor.Line));
        var group = NameGroup.Find(workspace, cursor, everywhere: false, cancellation);
        var code = new SourceSpan(cursor.File, cursor.Line, new(line.OperationColumns.Start, line.CodeEnd));
        List<PlacedStatement> made = cursor.IsOn(code)
            ? [.. workspace.ProgramOf(cursor.File, cancellation)
                .StatementsOf(cursor.File, cursor.Line, cursor.Line)[cursor.Line]]
            : [];
        string[] lines = group is not null
            ? [.. OfName(group), .. group.Name.Kind == NameKind.Macro ? Expansion(made) : []]
            : [.. OfLine(made, line)];
        if (lines.Length == 0)
            return null;
        // In a fence the user's text stays text. It is longer than any run of backticks in that text.
        string text = string.Join('\n', lines), fence = new('`', text.Count('`') + 3);
        return new JsonObject
        {
            ["contents"] = new JsonObject
            {
                ["kind"] = takesMarkdown ? "markdown" : "plaintext",
                ["value"] = takesMarkdown ? $"{fence}text\n{text}\n{fence}" : text,
            },
            ["range"] = Documents.Range(group?.At ?? code),
        };
    }

    /// <summary>Null if they make no instruction. A plus says that the time has no bound.</summary>
    public static string? Cycles(IEnumerable<PlacedStatement> statements)
    {
        var nodes =
            statements.Where(each => each.Kind == StatementKind.Instruction).SelectMany(FlowGraph.Decode).ToList();
        bool varies =
            nodes.Exists(node => node.Flow != Flow.Branch && node.Opcode?.Has(OpcodeTraits.VariableTime) == true);
        return nodes.Count == 0 ? null : $"{nodes.Select(CycleRange.Of).Aggregate((a, b) =>
            a + b)}{(varies ? "+" : "")}";
    }

    public static IEnumerable<string> OfCall(SystemCall call)
    {
        if (CallNotes.Of(call) is not { } notes)
            yield break;
        yield return notes.Purpose + ".";
        yield return $"inputs:  {(notes.Inputs == "" ? "none" : notes.Inputs)}";
        yield return $"outputs: {(notes.Outputs == "" ? "none" : notes.Outputs)}";
        if (notes.Errors != "")
            yield return "errors, in B with the carry set:";
        foreach (string name in notes.Errors.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            yield return $"  {"E$" + name,-9} {Definitions.ErrorText(Definitions.FindError("E$" + name)!.Value)}";
    }

    static string Hex(PlacedStatement statement) =>
        string.Join(' ', statement.Bytes.ToArray().Take(MostBytes).Select(each => $"{each:X2}"))
        + (statement.Bytes.Length > MostBytes ? " ..." : "");

    static string Count(int bytes) => bytes == 1 ? "1 byte" : $"{bytes} bytes";

    static string Flags(int bits) =>
        bits == 0 ? "none" : string.Join(' ', ConditionCodes.Letters(bits).Where(char.IsLetter));

    static IEnumerable<string> Expansion(List<PlacedStatement> made)
    {
        if (made.Count == 0)
            yield break;
        yield return $"expands to {Count(made.Sum(each => each.Bytes.Length))}"
            + (Cycles(made) is { } cycles ? $", {cycles} cycles:" : ":");
        foreach (var statement in made.Take(MostLines))
            yield return $"{Hex(statement),-15}{SourceText.ToText(statement.Line.Span, 200)}";
        if (made.Count > MostLines)
            yield return $"and {made.Count - MostLines} more lines";
    }

    static IEnumerable<string> OfLine(List<PlacedStatement> made, TypedLine line)
    {
        if (made is not [{ Bytes.IsEmpty: false } statement, ..])
            yield break;
        yield return $"{line.Text[line.OperationColumns.Start..line.CodeEnd]}";
        yield return $"{Count(statement.Bytes.Length)}: {Hex(statement)}"
            + (statement is { IsLinked: true, LinkedTo: null } ? " (the linker fills in the operand)" : "");
        if (Cycles(made) is not { } cycles)
            yield break;
        var nodes = FlowGraph.Decode(statement).ToList();
        yield return $"{cycles} cycles on a {(statement.Cpu == CpuModel.Mc6809 ? "6809" : "6309 in native mode")}";
        yield return $"flags changed: {Flags(nodes.Aggregate(0, (all, node) => all | node.FlagsWritten))}";
        if (nodes[0].FlagsRead != 0)
            yield return $"flags used: {Flags(nodes[0].FlagsRead)}";
        foreach (string text in nodes[0].Call is { } call ? OfCall(call) : [])
            yield return text;
    }

    IEnumerable<string> OfName(NameGroup group)
    {
        var (program, name) = group.Members.OrderBy(each => each.Name.Kind == NameKind.Undefined).First();
        string value = name.Value is not { } number ? ""
            : $" = ${number & (number is < -0x8000 or > 0xFFFF ? -1 : 0xFFFF):X4} ({number})"
                + (name.Section is null ? "" : $" in section {name.Section}");
        yield return $"{name.Name}{value}: {NameKinds.Of(name).Word}{(name.Size > 0 ? $", {Count(name.Size)}" : "")}";
        foreach (string text in Definitions.FindCall(name.Name) is { } call ? OfCall((SystemCall)call) : [])
            yield return text;
        if (program.Definitions(name).FirstOrDefault() is not { File: not null } definition)
        {
            if (Definitions.Entries.FirstOrDefault(each => each.Name == name.Name).Comment is [_, ..] builtIn)
                yield return builtIn;
            yield break;
        }
        foreach (string text in Comments(definition).Concat(OfRoutine(program, name, definition)))
            yield return text;
    }

    /// <summary>The comment lines just above a definition, and the comment on its own line.</summary>
    IEnumerable<string> Comments(SourceSpan definition)
    {
        string[] lines = Documents.TextOf(definition.File).Replace("\r\n", "\n").Split('\n', '\r');
        return lines.Take(definition.Line - 1).Reverse().Select(text => new TypedLine(text))
            .TakeWhile(line => line.IsComment).Take(MostLines).Reverse()
            .Append(new(lines.ElementAtOrDefault(definition.Line - 1) ?? ""))
            .Select(line => line.Comment).Where(text => text.Any(char.IsLetterOrDigit));
    }

    static IEnumerable<string> OfRoutine(ProgramView program, SourceName name, SourceSpan definition) =>
        (from source in program.Survey.Sources
         from routine in source.Analysis?.Routines ?? []
         let line = routine.Entry.Statement.Origin
         where name is { Space: AddressSpace.Image, Size: 0 } && routine.Entry.Address == name.Value
            && line.Number >= definition.Line && program.IsFile(line.Frame.Path, definition.File)
         select $"stack: {routine.StackText} bytes; " + (source.Analysis!.CyclesOf(routine) is { } cycles
            ? $"{cycles} cycles, with its calls and its return"
            : "its cycles have no known bound")).Take(1);
}
