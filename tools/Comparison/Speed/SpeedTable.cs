using System.CommandLine;

namespace Coco6809.Comparison.Speed;

/// <summary>One line of the table.</summary>
/// <param name="Prepare">Makes the files that the race needs, in an empty folder.</param>
sealed record Row(string Name, string Work, string Beside, Option[] Needs, Func<Bench, Race> Prepare);

/// <summary>Runs the rows, and prints each as it ends.</summary>
static class SpeedTable
{
    public static Row[] Rows =>
        [.. RunRows.All, .. MachineRows.All, .. AssemblerRows.All, .. EditorRows.All, .. LinkerRows.All];

    /// <returns>Whether every row that ran gave the same output on both sides.</returns>
    public static bool Print(Bench bench, string[] wanted, int rounds)
    {
        if (wanted.FirstOrDefault(name => !Rows.Any(row => Matches(row, name))) is { } unknown)
            throw new ComparisonException($"no row's name starts with `{unknown}`; --help lists them");
        Console.WriteLine("| Row | Work | Beside | coco, ms | The other, ms | Ratio | In CPU time | Output |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        bool allWell = true;
        foreach (var row in Rows.Where(row => wanted.Length == 0 || wanted.Any(name => Matches(row, name))))
        {
            var (cells, isWell) = bench.Lacks(row.Needs) is { } skipped
                ? ($"| | | | {skipped}", true)
                : Measure(row, bench, rounds);
            Console.WriteLine($"| {row.Name} | {row.Work} | {row.Beside} | {cells} |");
            allWell &= isWell;
        }
        Console.WriteLine($"\nThe best elapsed time, and in brackets the best CPU time. Rounds: {rounds}.");
        return allWell;
    }

    static bool Matches(Row row, string name) => row.Name.StartsWith(name, StringComparison.Ordinal);

    static (string Cells, bool IsWell) Measure(Row row, Bench bench, int rounds)
    {
        try
        {
            bench.Scratch.Clear();
            var (ours, theirs, agree) = row.Prepare(bench).Run(rounds);
            string output = agree switch { true => "same", false => "DIFFERS", null => "different work" };
            string ratios = $"{Ratio(ours.Elapsed, theirs.Elapsed)} | {Ratio(ours.Cpu, theirs.Cpu)}";
            return ($"{Show(ours)} | {Show(theirs)} | {ratios} | {output}", agree != false);
        }
        catch (ComparisonException failure)
        {
            Console.Error.WriteLine(failure.Message);
            return ("| | | | FAILED", false);
        }
    }

    static string Show(Time time) => $"{Round(time.Elapsed)} ({Round(time.Cpu)})";

    static string Ratio(double ours, double theirs) =>
        ours <= theirs ? $"{Round(theirs / ours)} times as fast" : $"{Round(ours / theirs)} times as long";

    static string Round(double number) => number.ToString(number < 10 ? "F2" : number < 100 ? "F1" : "N0");
}
