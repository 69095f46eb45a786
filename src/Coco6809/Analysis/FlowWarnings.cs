using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Text;

namespace Coco6809.Analysis;

/// <summary>Words what the analysis has found. docs/editor.md explains each name.</summary>
static class FlowWarnings
{
    public const string UnbalancedStack = "unbalanced-stack";
    public const string MismatchedPull = "mismatched-pull";
    public const string BranchNeverTaken = "branch-never-taken";
    public const string UnusedCompare = "unused-compare";
    public const string UnsetInput = "unset-input";
    public const string UntestedError = "untested-error";
    public const string UnreachableCode = "unreachable-code";
    public const string RunsIntoData = "runs-into-data";

    /// <summary>Only a hint, for an editor.</summary>
    public const string LongBranch = "long-branch";

    public static readonly string[] Names =
    [
        UnbalancedStack, MismatchedPull, BranchNeverTaken, UnusedCompare, UnsetInput, UntestedError, UnreachableCode,
        RunsIntoData,
    ];

    /// <summary>In the order of the source, each once.</summary>
    public static IEnumerable<Diagnostic> Of(CodeAnalysis analysis) =>
        Worded(analysis.Routines.SelectMany(OfStack).Concat(analysis.Nodes.Select(OfInstruction).OfType<Finding>()));

    public static IEnumerable<Diagnostic> Hints(CodeAnalysis analysis) => Worded(
        from node in analysis.Nodes
        where node is { Mode: AddressingMode.Relative16, Goal: not null, Statement.Line.Frame.Call: null }
            && node.Goal.Statement.Place.Area == node.Statement.Place.Area && !IsInTable(node)
            && (node.Offset < 0 ? node.Offset + node.Length - 2 : node.Offset) is >= -128 and <= 127
        select new Finding(node, LongBranch, "the target is in reach of a short branch"));

    /// <summary>The entries of a table must keep their size.</summary>
    static bool IsInTable(FlowNode node) =>
        node.EndsFlow && (node.IsOpen || node.Following is { IsOpen: true, Label: null });

    static IEnumerable<Finding> OfStack(Routine routine)
    {
        string name = routine.Entry.Label is { } label ? $"`{label}`" : $"the routine at {routine.Entry}";
        foreach (var (node, depth) in routine.BadReturns)
        {
            string bytes = Math.Abs(depth) == 1 ? "1 byte" : $"{Math.Abs(depth)} bytes";
            yield return new(
                node,
                UnbalancedStack,
                depth > 0
                    ? $"a path through {name} returns here with {bytes} left on the stack"
                    : $"a path through {name} returns here after pulling {bytes} more than it pushed",
                "this goes to the wrong address; every path must pull just what it has pushed");
        }
        foreach (var (node, pushed) in routine.BadPulls)
        {
            string? pulled = StackPicture.Name(StackPicture.Spell(node.Value & ~StackOrder.Pc));
            yield return new(
                node,
                MismatchedPull,
                $"this pulls {pulled}, but the top of the stack holds {pushed}",
                "undo each push with a pull of the same registers, the last push first");
        }
    }

    static Finding? OfInstruction(FlowNode node)
    {
        // A macro's body is written for all of its calls, and only some may need a line of it.
        bool isInMacro = node.Statement.Line.Frame.Call is not null;
        if (node.Known is not { } known)
        {
            return node is { Preceding: { Known: not null, Statement.Line.Frame.Call: null } before, Label: null }
                && !isInMacro && node.Mnemonic != "nop"
                ? new(node, UnreachableCode, "nothing leads to this instruction", Explain(before))
                : null;
        }
        if (node.Call is { } call && OfCall(node, call, known) is { } finding)
            return finding;
        if (node is { MayGoOn: true, Flow: Flow.Next or Flow.Branch, IsTrap: false, FollowingData: { } data }
            && IsPlainlyData(data) && (node.Flow == Flow.Next || node.Preceding?.Flow != Flow.Branch)
            && node.Preceding?.Flow != Flow.Call)
        {
            return new(node, RunsIntoData, $"after this the CPU runs on into the data at {data.Line.Location}",
                "end the code with a return or a branch");
        }
        if (node.Outcome == false && !isInMacro)
        {
            string flags = ConditionCodes.Letters(node.FlagsRead & known.Mask).Replace(".", "");
            return new(node, BranchNeverTaken, "this branch can never be taken",
                $"on every path to it, an instruction has given {string.Join(" and ", flags.AsEnumerable())} "
                + "a fixed value; branch before that instruction");
        }
        return IsCompare(node) && !isInMacro && !FlagUse.OfCompare(node)
            ? new(node, UnusedCompare, "nothing uses the result of this compare",
                "later instructions change its flags before a branch tests them")
            : null;
    }

    static string Explain(FlowNode before) =>
        $"it has no label, and the CPU does not go on after the `{(before.Call is null ? before.Mnemonic : "os9")}`";

    /// <summary>Numbers with no label may be an opcode, such as the <c>fcb $8C</c> that skips two bytes.</summary>
    static bool IsPlainlyData(PlacedStatement data) => !data.FollowsConditional
        && (data.Kind == StatementKind.Data || data is { Kind: StatementKind.Numbers, IsAddressTaken: true });

    /// <summary>A read of memory may be for a device's sake, and an operand may step a register.</summary>
    static bool IsCompare(FlowNode node) => node is { KeepsResult: false, Adjustment: 0, IsOpen: false }
        && (!node.HasAddress || (node.Operation == Operation.Subtract && node.Target is not >= 0xFF00));

    static Finding? OfCall(FlowNode node, SystemCall call, KnownState known)
    {
        string name = Definitions.CallName((int)call);
        char[] unset = [.. CallEffects.Of(call, new(0xFFFF, 0, 0, 0)).Reads
            .Where(letter => (KnownState.Registers($"{letter}") & known.MaybeSet) == 0)];
        if (unset.Length > 0)
        {
            return new(node, UnsetInput,
                $"{name} reads {string.Join(" and ", unset)}, which nothing has set since the program started",
                CallNotes.Of(call) is { } notes ? $"it takes {notes.Inputs}" : null);
        }
        if (CallEffects.MustBeTested(call) && !FlagUse.OfSystemCall(node))
            return new(node, UntestedError, $"nothing tests whether {name} has failed", "follow it with `bcs`");
        return node is { MayGoOn: true, FollowingData: { } data } && IsPlainlyData(data)
            && call is not (SystemCall.Chain or FlowGraph.ImportedCall)
            ? new(node, RunsIntoData, $"{name} returns, and the CPU runs on into the data at {data.Line.Location}",
                "end the code with a return, a branch or F$Exit")
            : null;
    }

    static IEnumerable<Diagnostic> Worded(IEnumerable<Finding> findings) => findings
        .OrderBy(each => each.Node.Statement.Line.Order)
        .Where(each =>
            !IsAllowed(each.Node.Statement.Line, each.Name) && !IsAllowed(each.Node.Statement.Origin, each.Name))
        .Select(Word)
        .DistinctBy(each => (each.Name, each.Span));

    static bool IsAllowed(in SourceLine line, string name) => Allowance.Covers(SourceText.ToText(line.Span), name);

    static Diagnostic Word(Finding finding)
    {
        const int LongestText = 2000;
        var line = finding.Node.Statement.Line;
        var fields = LineFields.Of(line.Span);
        int start = fields.Operation.Start.Value;
        bool takesOperand = Keywords.Find(line.Span[fields.Operation])?.TakesOperand ?? false;
        var part = new LinePart(line, start, (takesOperand ? fields.Operand : fields.Operation).End.Value - start);
        string text = SourceText.ToText(line.Span, LongestText);
        return new(Severity.Warning, line.Location, finding.Message, finding.Name, finding.Hint, text)
        {
            Marked = part.Columns,
            Span = part.Typed().InFile,
        };
    }

    sealed record Finding(FlowNode Node, string Name, string Message, string? Hint = null);
}
