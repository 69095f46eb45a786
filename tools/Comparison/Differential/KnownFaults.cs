using System.Text.RegularExpressions;
using Coco6809.Assembler;

namespace Coco6809.Comparison.Differential;

/// <summary>
/// The faults of lwasm that docs/lwtools-differences.md lists. Where a fault has no message of its own, a difference is
/// put down to it only if the two agree on the same program with just that cause taken out.
/// </summary>
static partial class KnownFaults
{
    /// <summary>lwasm gives up on a size that <c>noforwardrefmax</c> left open.</summary>
    public static bool IsUndecidedSize(GeneratedProgram program, string errors) =>
        LeavesSizesOpen(program)
        && (errors.Contains("Instruction failed to resolve") || errors.Contains("Cannot resolve line"));

    /// <summary>
    /// Null unless an object aligns after open sizes, and lwasm refused a reference or left out the padding.
    /// </summary>
    public static GeneratedProgram? WithoutAlignment(GeneratedProgram program, string errors) =>
        program.Format.Value == OutputFormat.Object && LeavesSizesOpen(program)
            && (UnresolvedSize().IsMatch(errors) || MissingPadding().IsMatch(errors))
            ? Rewritten(program, line => line.StartsWith(" align ", StringComparison.Ordinal) ? " nam aligned" : line)
            : null;

    /// <summary>
    /// Writes out the constants in each sum such as <c>k*k+k</c> or <c>k::k</c>; null if there is none.
    /// </summary>
    public static GeneratedProgram? WithoutLikeTerms(GeneratedProgram program)
    {
        return Rewritten(
            program, line => !line.StartsWith('K') && Constant().Count(line) > 1 ? WrittenOut(line) : line);

        string WrittenOut(string text) => Constant().Replace(
            text,
            name => program.Lines.Find(line => line.StartsWith($"{name} equ ", StringComparison.Ordinal)) is { } found
                ? $"({WrittenOut(found.Split(' ')[2])})"
                : name.Value);
    }

    /// <summary>After an <c>exitm</c>, lwasm 4.25 numbers the lines of the calling file from 1 again.</summary>
    public static bool MiscountsLines(GeneratedProgram program) => program.Lines.Contains(" leave 0");

    static bool LeavesSizesOpen(GeneratedProgram program) =>
        program.Lines.Append(program.Pragmas).Any(text => text.Contains("noforwardrefmax"));

    static GeneratedProgram? Rewritten(GeneratedProgram program, Func<string, string> rewrite) =>
        program.Lines.ConvertAll(rewrite.Invoke) is var lines && !lines.SequenceEqual(program.Lines)
            ? program with { Lines = lines }
            : null;

    // lwasm prints its own terms, where S(1,...) is the size of a line.
    [GeneratedRegex(@"Bad expression .*S\(1,")]
    private static partial Regex UnresolvedSize();

    [GeneratedRegex(@"^listing:\n  lwasm +\(.* align ")]
    private static partial Regex MissingPadding();

    [GeneratedRegex(@"K\d")]
    private static partial Regex Constant();
}
