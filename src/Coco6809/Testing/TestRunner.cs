using System.Diagnostics;
using System.Runtime.ExceptionServices;
using Coco6809.Debugging.Coverage;
using Coco6809.Host;
using Coco6809.Running;

namespace Coco6809.Testing;

/// <summary>Runs built tests on every core.</summary>
static class TestRunner
{
    const int LongestKept = 10_000;

    /// <summary>The results are in the order of the cases.</summary>
    /// <param name="finished">Told of each result as it comes, on any thread.</param>
    /// <exception cref="HostFileException">A disk does not boot, or a test's files cannot be set up.</exception>
    public static CaseResult[] Run(
        IReadOnlyList<TestCase> cases, SourceCoverage? coverage, Action<CaseResult>? finished = null)
    {
        var results = new CaseResult[cases.Count];
        int next = -1;
        ExceptionDispatchInfo? failure = null;
        void Work()
        {
            try
            {
                for (int index; failure is null && (index = Interlocked.Increment(ref next)) < cases.Count;)
                {
                    results[index] = Run(cases[index], coverage);
                    finished?.Invoke(results[index]);
                }
            }
            catch (Exception caught)
            {
                // Left on another thread, it would abort the process.
                failure = ExceptionDispatchInfo.Capture(caught);
            }
        }

        List<Thread> others =
            [.. Enumerable.Range(0, Math.Min(Environment.ProcessorCount, cases.Count)).Skip(1)
                .Select(_ => new Thread(Work))];
        others.ForEach(thread => thread.Start());
        Work();
        others.ForEach(thread => thread.Join());
        failure?.Throw();
        return results;
    }

    static CaseResult Run(TestCase test, SourceCoverage? coverage)
    {
        if (test.Variation.Skip is not null)
            return new(test, []);
        long began = Stopwatch.GetTimestamp();
        using var trial = test.NewTrial();
        trial.Run(coverage);
        var judge = new Judge(test.Spec, trial);
        var ending = judge.Ending();
        Mismatch[] mismatches = ending is null ? [.. judge.Others()] : [ending, .. judge.Others()];
        var result = new CaseResult(test, mismatches)
        {
            Cycles = trial.Outcome.Cycles,
            Time = Stopwatch.GetElapsedTime(began),
            EndedWell = ending is null,
        };
        return mismatches.Length == 0 ? result : result with
        {
            Report = new FailureReport(test, trial, mismatches).Write(result.EndedWell),
            Output = Start(trial.Output),
            Errors = Start(trial.Errors),
        };
    }

    static string Start(byte[] printed) => GuestText.From(printed.AsSpan(0, Math.Min(printed.Length, LongestKept)));
}
