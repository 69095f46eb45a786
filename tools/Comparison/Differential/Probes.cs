namespace Coco6809.Comparison.Differential;

/// <summary>Runs the tests' measuring programs on both, and finds their results in the saved states.</summary>
static class Probes
{
    const string Folder = "tests/Coco6809.Tests/Hardware/Programs";
    const int Seconds = 4;

    /// <summary>XRoar shows ROM at $FE00 while the ROMs are in; MAME shows the constant page.</summary>
    static readonly (string, int) KnownDifference = ("mmu.asm", 3);

    public static bool Compare(Bench bench) =>
        Compare(bench, "clock.asm", "coco2", slack: 1) & Compare(bench, "clock.asm", "coco3", slack: 1)
        & Compare(bench, "gime.asm", "coco3", slack: 1) & Compare(bench, "mmu.asm", "coco3", slack: 0);

    /// <param name="slack">A count made by polling may be this far out.</param>
    static bool Compare(Bench bench, string program, string machine, int slack)
    {
        var machines = new Machines(bench, machine, Bench.InCheckout(Path.Join(Folder, program)));
        var ours = Results(machines.OurState(Seconds));
        var theirs = Results(machines.TheirState(Seconds, address: 0x8002, visits: [1]));
        bool agree = ours.Length == theirs.Length && Enumerable.Range(0, ours.Length)
            .All(i => Math.Abs(ours[i] - theirs[i]) <= slack || (program, i) == KnownDifference);
        Console.WriteLine($"{program} on a {machine}: {(agree ? "agrees" : "DIFFERS")}");
        Console.WriteLine($"  coco   {string.Join(' ', ours)}\n  xroar  {string.Join(' ', theirs)}");
        return agree;
    }

    static int[] Results(ReadOnlySpan<byte> bytes)
    {
        var start = "RESULTS:"u8;
        // The ROM, with its own copy of the marker, may be in the file too.
        for (int at; (at = bytes.IndexOf(start)) >= 0;)
        {
            bytes = bytes[(at + start.Length)..];
            if (bytes[..Math.Min(64, bytes.Length)].IndexOf("DONE"u8) is > 0 and int end)
                return [.. bytes[..end].ToArray().Chunk(2).Select(word => word[0] << 8 | word[1])];
        }
        throw new ComparisonException("a measuring program did not finish");
    }
}
