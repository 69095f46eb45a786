using System.Diagnostics;
using Coco6809.Debugging;
using Coco6809.Debugging.Coverage;
using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Running;
using Coco6809.Targets;

namespace Coco6809.Testing;

/// <summary>Runs one built test: once, once for each of its inputs, or once for each call that can fail.</summary>
sealed class CaseRunner(TestCase test, SourceCoverage? coverage)
{
    const int LongestKept = 10_000;

    public CaseResult Run()
    {
        if (test.Variation.Skip is not null)
            return new(test, []);
        long began = Stopwatch.GetTimestamp();
        var result = test.Spec.Setup.Routine is { Ranges.Count: > 0 } call ? RunEachInput(call) : RunWhole(test);
        return result with { Case = test, Culprit = result.Case, Time = Stopwatch.GetElapsedTime(began) };
    }

    static string Start(byte[] printed) => GuestText.From(printed.AsSpan(0, Math.Min(printed.Length, LongestKept)));

    /// <summary>What one of many runs found is nothing for <c>--update</c> to accept.</summary>
    static Mismatch Among(Mismatch mismatch, string circumstance) => circumstance == ""
        ? mismatch
        : mismatch with { Message = $"{circumstance}: {mismatch.Message}", Update = null };

    static (string Place, string Text) Told(RunOutcome fault, Trial trial)
    {
        object place = OutcomeText.Location(fault, trial.Sources) ?? (object)fault.Stop!.Place;
        return ($"{fault.Check!.Name} {place}", OutcomeText.Warning(fault, trial.Sources, trial.Program.Name));
    }

    static CaseResult Explained(CaseResult result, Trial trial, string circumstance) => !result.Failed ? result
        : result with
        {
            Report = new FailureReport(result.Case, trial, result.Mismatches).Write(result.EndedWell, circumstance),
            Mismatches = [.. result.Mismatches.Select(each => Among(each, circumstance))],
            Output = Start(trial.Output),
            Errors = Start(trial.Errors),
        };

    /// <param name="circumstance">What tells this run from the test's others.</param>
    CaseResult RunWhole(TestCase variant, string circumstance = "")
    {
        var counter = test.Spec.FailsEachCall ? new CallCounter() : null;
        using var trial = variant.NewTrial();
        trial.Run(coverage, counter);
        var judge = new Judge(test.Spec, trial);
        var ending = judge.Ending();
        var result = new CaseResult(variant, ending is null ? [.. judge.Others()] : [ending, .. judge.Others()])
        {
            Cycles = trial.Outcome.Cycles,
            EndedWell = ending is null,
            WasInterrupted = trial.Outcome.Kind == OutcomeKind.Interrupted,
            Warnings = [.. trial.Warnings.Select(fault => Told(fault, trial))],
            Profile = trial.Profile is { } profile ? (profile, trial.Sources) : null,
        };
        return result.Failed || counter is null
            ? Explained(result, trial, circumstance)
            : FailEachCall(variant, counter.Failures, circumstance)
                ?? result with { Note = $"and with each of {counter.Failures.Count} calls failing" };
    }

    /// <summary>Null if every run ends by itself.</summary>
    CaseResult? FailEachCall(TestCase variant, List<InjectedFailure> failures, string circumstance)
    {
        if (failures.Count > CallCounter.Most)
        {
            string message = $"it makes more system calls than the limit of {CallCounter.Most} for `fail = \"each\"`";
            return new(variant, [new(test.Spec.Line, message)], $"{test.Spec.File.Path}:{test.Spec.Line}: {message}\n");
        }
        foreach (var failure in failures)
        {
            var failing = variant.Unmeasured.With(
                run => run with { Settings = run.Settings with { Failures = [failure] } });
            using var trial = failing.NewTrial();
            trial.Run(coverage);
            if (new Judge(test.Spec, trial).Survival().ToList() is not [_, ..] mismatches)
                continue;
            string call = $"{Definitions.CallName(failure.Call)}:{failure.Occurrence}={failure.Error}";
            return Explained(
                new(failing, mismatches) { WasInterrupted = trial.Outcome.Kind == OutcomeKind.Interrupted }, trial,
                $"{(circumstance == "" ? "with" : $"{circumstance} and")} fail = \"{call}\"");
        }
        return null;
    }

    CaseResult RunEachInput(RoutineCall call)
    {
        var (spec, failures) = (test.Spec, new Dictionary<long, CaseResult>());
        SortedDictionary<string, (long Combination, string Text)> warnings = [];
        long? RunAlone(long combination)
        {
            var result = RunWhole(test.Unmeasured.At(combination), $"with {call.Describe(combination)}");
            lock (failures)
            {
                foreach (var (place, text) in result.Warnings)
                {
                    if (!warnings.TryGetValue(place, out var earlier) || combination < earlier.Combination)
                        warnings[place] = (combination, text);
                }
                if (result.Failed)
                    failures[combination] = result;
            }
            return result.Failed ? null : result.Cycles;
        }

        // What is judged only once need not be judged for each call: a call that is repeated has no other effect.
        var first = new CaseRunner(test, coverage: null).RunWhole(test.At(0), $"with {call.Describe(0)}");
        if (first.Failed)
            return first;
        bool needsTrials = spec.Setup.UsesScreen || spec.FailsEachCall || spec.Contents.Any();
        var sweep = new Sweep(
            call.Combinations, combination => test.Unmeasured.At(combination).NewTrial(),
            needsTrials ? null : trial => new Judge(spec, trial).AcceptsCall, RunAlone);
        return sweep.Run(coverage) is { } failed ? failures[failed] : first with
        {
            Cycles = sweep.Most.Cycles,
            Warnings = [.. warnings.Select(each => (each.Key, each.Value.Text))],
            Note = $"at most, for {call.Describe(sweep.Most.Combination)}; {sweep.Fewest.Cycles} at least, for "
                + $"{call.Describe(sweep.Fewest.Combination)}; {call.Combinations} inputs",
        };
    }
}
