using Coco6809.Debugging;
using Coco6809.Debugging.Coverage;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Testing;

/// <summary>Runs built tests on every core.</summary>
static class TestRunner
{
    /// <summary>
    /// The results are in the order of the cases. After an interrupt, they are of those that finished.
    /// </summary>
    /// <param name="finished">Told of each result as it comes, on any thread.</param>
    /// <exception cref="HostFileException">A disk does not boot, or a test's files cannot be set up.</exception>
    public static CaseResult[] Run(
        IReadOnlyList<TestCase> cases, SourceCoverage? coverage, Action<CaseResult>? finished = null)
    {
        var results = new CaseResult?[cases.Count];
        void RunOne(int index)
        {
            var (test, setup) = (cases[index], cases[index].Spec.Setup);
            if (setup.Run.Settings.Cancellation.IsCancellationRequested)
                return;
            setup.TraceLine?.Invoke($"== {Visible.Text(test.FullName)}");
            if (new CaseRunner(test, coverage).Run() is not { WasInterrupted: false } result)
                return;
            results[index] = result;
            finished?.Invoke(result);
        }

        // The lines of two traces would be mixed.
        bool traces = cases.Any(test => test.Spec.Setup.Run.Trace != TraceKinds.None);
        Cores.For(cases.Count, RunOne, traces ? 1 : int.MaxValue);
        return [.. results.OfType<CaseResult>()];
    }
}
