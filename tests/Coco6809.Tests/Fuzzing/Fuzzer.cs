using System.Diagnostics;
using System.Text;

namespace Coco6809.Tests.Fuzzing;

/// <summary>
/// Feeds mutated samples to a target, which must not throw, hang or allocate without bound. By default a run is short
/// and always the same. FUZZ_SECONDS makes each run that long, and FUZZ_SEED gives it other inputs. Failing inputs and
/// the counts of long runs go to the folder FUZZ_OUT, or to <c>coco-fuzz</c> in the temporary folder.
/// </summary>
/// <param name="name">For messages and file names.</param>
/// <param name="samples">Good inputs to start from.</param>
sealed class Fuzzer(string name, params IEnumerable<byte[]> samples)
{
    const int MostKept = 2000;
    const int CostliestKept = 16 << 20;
    const int MostFailures = 20;

    static readonly int Seed = Setting("FUZZ_SEED") ?? 6809;
    static readonly int? Seconds = Setting("FUZZ_SECONDS");

    static readonly string Folder =
        Environment.GetEnvironmentVariable("FUZZ_OUT") ?? Path.Join(Path.GetTempPath(), "coco-fuzz");

    readonly List<byte[]> corpus = [.. samples];
    readonly HashSet<string> outcomes = [];
    readonly Dictionary<string, string> failures = [];
    volatile byte[] current = [];
    volatile int count;

    /// <summary>For text, which is mostly mutated by lines, tokens and numbers.</summary>
    public Fuzzer(string name, params IEnumerable<string> samples)
        : this(name, samples.Select(Encoding.UTF8.GetBytes)) => IsText = true;

    /// <summary>The inputs of a short run. Keep it to about a second.</summary>
    public int Runs { get; init; } = 1000;

    /// <summary>Keywords and other tokens to put in, besides those of the samples.</summary>
    public IReadOnlyList<string> Words { get; init; } = [];

    /// <summary>Mends checksums and lengths in most inputs, so that they get past the first check.</summary>
    public Action<byte[]>? Mend { get; init; }

    /// <summary>Seldom move any bytes: for formats in which everything has its fixed place.</summary>
    public bool KeepsLength { get; init; }

    /// <summary>The bytes that one input may allocate on the target's thread, garbage included.</summary>
    public long AllocationLimit { get; init; } = 256 << 20;

    /// <summary>One input that takes longer counts as a hang.</summary>
    public TimeSpan HangLimit { get; init; } = TimeSpan.FromSeconds(60);

    bool IsText { get; }

    /// <param name="target">
    /// Catches the exceptions that are proper refusals, and returns a few words for what happened, such as the first
    /// message. An input with a new outcome is mutated further, which leads the run into the corners of a parser.
    /// </param>
    public void Run(Func<byte[], string?> target)
    {
        var worker = new Thread(() => Work(target)) { IsBackground = true };
        worker.Start();
        for (int seen = -1; !worker.Join(HangLimit); seen = count)
        {
            if (seen == count)
                Assert.Fail(Save(current, "it hangs"));
        }
        if (Seconds is not null)
        {
            File.AppendAllText(
                OutputPath($"{name}.log"),
                $"seed {Seed}: {count} inputs, {outcomes.Count} outcomes, {failures.Count} failures\n");
        }
        Assert.True(failures.Count == 0, string.Join("\n\n", failures.Values));
    }

    void Work(Func<byte[], string?> target)
    {
        var random = new Random(Seed);
        byte[][] originals = [.. corpus];
        var bytes = new ByteMutator(random, corpus, Words, KeepsLength);
        var text = IsText ? new TextMutator(random, originals, Words) : null;
        // A stack overflow ends the process, and this file of the last input is then the only witness.
        using var witness = Seconds is null ? null : File.Create(OutputPath($"{name}.last"), bufferSize: 0);
        var clock = Stopwatch.StartNew();
        foreach (byte[] sample in originals)
            Try(target, sample, witness);
        while ((Seconds is null ? count < Runs : clock.Elapsed.TotalSeconds < Seconds) && failures.Count < MostFailures)
        {
            byte[] input = random.Next(3) == 0 ? random.Pick(originals) : random.Pick(corpus);
            for (int steps = 1 + random.Next(1 << random.Next(4)); steps > 0; steps--)
                input = text is not null && random.Next(10) > 0 ? text.Mutate(input) : bytes.Mutate(input);
            if (random.Next(10) > 0)
                Mend?.Invoke(input);
            if (Try(target, input, witness) && corpus.Count < MostKept)
                corpus.Add(input);
        }
    }

    /// <summary>Whether the input is worth mutating: its outcome is new, and it is cheap to run.</summary>
    bool Try(Func<byte[], string?> target, byte[] input, FileStream? witness)
    {
        (current, count) = (input, count + 1);
        witness?.SetLength(input.Length);
        witness?.Position = 0;
        witness?.Write(input);
        try
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            string? outcome = target([.. input]);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            if (allocated <= AllocationLimit)
                return outcome is not null && outcomes.Add(Shape(outcome)) && allocated < CostliestKept;
            Fail("allocation", input, $"it allocates {allocated >> 20} MB");
        }
        catch (Exception failure)
        {
            string? place = failure.StackTrace?.Split('\n').FirstOrDefault(frame => frame.Contains("Coco6809"));
            Fail($"{failure.GetType()} {place}", input, failure.ToString());
        }
        return false;
    }

    void Fail(string kind, byte[] input, string cause)
    {
        if (!failures.ContainsKey(kind))
            failures[kind] = Save(input, cause);
    }

    string Save(byte[] input, string cause)
    {
        string path = OutputPath($"{name}-{Seed}-{count}");
        File.WriteAllBytes(path, input);
        return $"input {count} of FUZZ_SEED={Seed}, saved as {path}: {cause}";
    }

    /// <summary>The outcome's plain words, without the names and numbers that differ from input to input.</summary>
    static string Shape(string outcome) => string.Join(
        ' ',
        outcome.Split('`').Where((_, index) => index % 2 == 0).SelectMany(part => part.Split(' '))
            .Where(word => word.All(char.IsAsciiLetter)).Take(16));

    static string OutputPath(string file) => Path.Join(Directory.CreateDirectory(Folder).FullName, file);

    static int? Setting(string variable) =>
        Environment.GetEnvironmentVariable(variable) is { } value ? int.Parse(value) : null;
}
