using System.Text;
using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Comparison.Differential;

/// <summary>
/// Assembles generated programs with both assemblers, and cuts each that differs down to a few lines.
/// </summary>
sealed class AssemblerCheck(string lwasm, Scratch scratch)
{
    const int MostShown = 12;
    const string Included = " fcb 7\n";

    enum Verdict
    {
        Same,
        BothRefuse,
        Listed,
        Different,
    }

    public bool Run(int count, int firstSeed)
    {
        RequireWorkingPeer();
        File.WriteAllText(scratch[Generator.Include], Included);
        int[] tally = new int[4];
        for (int seed = firstSeed; seed < firstSeed + count; seed++)
        {
            var program = new Generator(seed, Lwtools.Chosen == Lwtools.Newer).Generate();
            var (verdict, detail) = Compare(program);
            if (++tally[(int)verdict] <= MostShown && verdict == Verdict.Different)
                Show(seed, Shrink(program, detail.Split(':')[0]));
        }
        Console.WriteLine(
            $"{tally[0]} the same, {tally[1]} refused by both, "
            + $"{tally[2]} differ as documented, {tally[3]} differ otherwise");
        return tally[(int)Verdict.Different] == 0;
    }

    /// <summary>A crash of lwasm counts as one of its known faults, so one that never runs would pass.</summary>
    void RequireWorkingPeer()
    {
        File.WriteAllText(scratch["a.s"], " nop\n");
        scratch.Run(lwasm, ["--raw", "-oa.out", "a.s"]);
        if (scratch.Take("a.out") != "12")
            throw new ComparisonException($"{lwasm} does not assemble a `nop`");
    }

    void Show(int seed, GeneratedProgram program) => Console.WriteLine(
        $"seed {seed}, --format={program.Format.Flag} --pragma={program.Pragmas}\n"
        + $"{string.Join('\n', program.Lines)}\n{Compare(program).Detail}\n");

    GeneratedProgram Shrink(GeneratedProgram program, string kind)
    {
        for (int before = int.MaxValue; program.Lines.Count < before;)
        {
            before = program.Lines.Count;
            for (int i = before - 1; i >= 0; i--)
            {
                if (program.Lines[i].Split(' ') is [_, "mod" or "struct", ..])
                    continue;
                var shorter = program with { Lines = [.. program.Lines[..i], .. program.Lines[(i + 1)..]] };
                if (Compare(shorter) is (Verdict.Different, var detail)
                    && detail.StartsWith(kind, StringComparison.Ordinal))
                {
                    program = shorter;
                }
            }
        }
        return program;
    }

    static byte[] Source(GeneratedProgram program) => Encoding.Latin1.GetBytes(string.Join('\n', program.Lines) + "\n");

    static AssemblyOutput? Assemble(GeneratedProgram program, Diagnostics diagnostics) => Assembly.Assemble(
        "a.s",
        Source(program),
        new()
        {
            Format = program.Format.Value,
            Pragmas = [program.Pragmas],
            WithReports = true,
            ReadFile = _ => Encoding.ASCII.GetBytes(Included),
        },
        diagnostics).Output;

    (Verdict Verdict, string Detail) Compare(GeneratedProgram program)
    {
        var (verdict, detail) = CompareAsWritten(program);
        if (verdict != Verdict.Different)
            return (verdict, detail);
        // Writing constants out must not change our own result, or the fault would be ours.
        bool isListed = Agrees(KnownFaults.WithoutAlignment(program, detail))
            || (KnownFaults.WithoutLikeTerms(program) is { } plain && Agrees(plain)
                && Assemble(program, new())?.Bytes.SequenceEqual(Assemble(plain, new())!.Bytes) == true);
        return isListed ? (Verdict.Listed, "") : (verdict, detail);

        bool Agrees(GeneratedProgram? other) =>
            other is not null && CompareAsWritten(other).Verdict is Verdict.Same or Verdict.Listed;
    }

    (Verdict Verdict, string Detail) CompareAsWritten(GeneratedProgram program)
    {
        File.WriteAllBytes(scratch["a.s"], Source(program));
        string[] flags = [$"--format={program.Format.Flag}", $"--pragma={program.Pragmas}"];
        if (program.Columns is { } columns)
            flags = [.. flags, $"--listcol={string.Join(',', columns)}"];
        var theirs = scratch.Try(lwasm, [.. flags, "-la.lst", "-s", "-ma.map", "-oa.out", "a.s"], seconds: 3);
        var diagnostics = new Diagnostics();
        var ours = Assemble(program, diagnostics);
        if (theirs.Status != 0)
        {
            return ours is null ? (Verdict.BothRefuse, "")
                : theirs.Status != 1 || KnownFaults.IsUndecidedSize(program, theirs.Errors)
                || ours.CorrectsLwasm ? (Verdict.Listed, "")
                : (Verdict.Different, $"only lwasm refuses: {theirs.Errors.Split('\n')[0]}");
        }
        if (ours is null)
            return (Verdict.Different, $"only we refuse: {diagnostics.Items[^1].Message}");
        if (ours.CorrectsLwasm)
            return (Verdict.Listed, "");
        byte[] listing = ours.Reports!.Listing(new(ShowsSymbols: true) { Columns = program.Columns });
        string? difference = (KnownFaults.MiscountsLines(program) ? null : CompareText("listing", listing, "a.lst"))
            ?? CompareText("map", ours.Reports.Map("a.out"), "a.map");
        return difference is null ? CompareBytes(ours) : (Verdict.Different, difference);
    }

    (Verdict Verdict, string Detail) CompareBytes(AssemblyOutput ours)
    {
        byte[] theirs = File.ReadAllBytes(scratch["a.out"]);
        if (theirs.SequenceEqual(ours.Bytes))
            return (Verdict.Same, "");
        return ours.Object is not null
            && WithRelocationsWorkedOut(theirs).SequenceEqual(WithRelocationsWorkedOut(ours.Bytes))
            ? (Verdict.Listed, "")
            : (Verdict.Different, $"bytes:\n  lwasm {Hex(theirs)}\n  ours  {Hex(ours.Bytes)}");
    }

    /// <summary>The object with made-up values for its symbols, so that equal expressions look the same.</summary>
    static byte[] WithRelocationsWorkedOut(byte[] objectFile) => ObjectWriter.Write(new(
    [
        .. ObjectReader.Read(objectFile).Sections.Select(section => section with
        {
            Relocations = [.. section.Relocations.Select(WorkOut)],
        }),
    ]));

    static string Hex(byte[] bytes) => Convert.ToHexString(bytes);

    static Relocation WorkOut(Relocation relocation) =>
        relocation with { Expression = [WorkOut(relocation.Expression)] };

    static RelocationTerm WorkOut(RelocationTerm[] expression)
    {
        var stack = new Stack<int>();
        foreach (var (kind, value, symbol) in expression)
        {
            var operation = (RelocationOperator)value;
            if (kind != TermKind.Operator)
                stack.Push(kind == TermKind.Integer ? value : symbol.Sum(character => character * 37));
            else if (operation is >= RelocationOperator.Negate and <= RelocationOperator.ComplementByte)
                stack.Push(Calculation.Apply(operation, stack.Pop(), 0) ?? 0);
            else if ((stack.Pop(), stack.Pop()) is var (right, left))
                stack.Push(Calculation.Apply(operation, left, right) ?? 0);
        }
        return RelocationTerm.Integer(stack.Pop());
    }

    string? CompareText(string kind, byte[] ours, string file)
    {
        string[] ourLines = Encoding.Latin1.GetString(ours).Split('\n');
        string[] theirLines = File.ReadAllText(scratch[file], Encoding.Latin1).Split('\n');
        int same = ourLines.AsSpan().CommonPrefixLength(theirLines);
        return ourLines.SequenceEqual(theirLines)
            ? null
            : $"{kind}:\n  lwasm {theirLines.ElementAtOrDefault(same)}\n  ours  {ourLines.ElementAtOrDefault(same)}";
    }
}
