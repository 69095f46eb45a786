using System.Text;
using System.Text.RegularExpressions;
using Coco6809.Formats;
using Coco6809.Hardware.Video;
using Coco6809.Host;
using Coco6809.Running;
using Coco6809.Targets;
using Coco6809.Testing.Files;

namespace Coco6809.Testing;

/// <summary>Holds a finished trial against what its test expects.</summary>
sealed class Judge(TestSpec spec, Trial trial)
{
    RunOutcome Outcome => trial.Outcome;

    StateJudge Returned => field ??= new(spec.Return!.State, spec.Return);

    List<StepEnd> Ends => trial.Player?.Ends ?? [];

    int LimitLine => (trial.MachineCycles > spec.MaxMachineCycles?.Value ? spec.MaxMachineCycles : spec.MaxCycles)
        ?.Source.Line ?? spec.Line;

    /// <summary>What is wrong with the way that the run ended, if anything.</summary>
    public Mismatch? Ending()
    {
        if (Ends is [.., { Shortfall: not null }])
            return Shortfall(Ends.Count - 1);
        if (trial.Player is { HasStoppedRun: true })
            return spec.Status is var (_, stated) ? new(stated.Line, "the steps ended before the program did") : null;
        string found = Outcome.Kind == OutcomeKind.Exited ? $"the program exited with status {Status(Outcome.Status)}"
            : Outcome.Kind == OutcomeKind.Refused ? $"the loader refused it with {Status(Outcome.Status)}"
            : Outcome.Message!;
        if (spec.Refusal is var (error, source))
        {
            return Outcome.Kind == OutcomeKind.Refused && Outcome.Status == error ? null
                : new(source.Line, $"expected a refusal with {Status(error)}, but {found}");
        }
        if (Outcome.Kind != OutcomeKind.Exited)
            return new(Outcome.Kind == OutcomeKind.Limit ? LimitLine : spec.Line, found);
        if (spec.Return is { } routine)
            return trial.Harness!.After is null
                ? new(routine.Call.Line, $"`{routine.Call.Text}` did not return: {found}")
                : null;
        int status = spec.Status?.Value ?? 0;
        return Outcome.Status == status ? null
            : new(spec.Status?.Source.Line ?? spec.Line, $"expected status {Status(status)}, but {found}");
    }

    /// <summary>The rest. After a crash there is only the module to judge, since all else would differ too.</summary>
    public IEnumerable<Mismatch> Others()
    {
        bool isWhole = Outcome.Kind == OutcomeKind.Exited
            ? Ends is not [.., { Shortfall: not null }]
            : Outcome.Kind == OutcomeKind.Refused && spec.Refusal is not null;
        var always = Enumerable.Range(0, Ends.Count).SelectMany(Step).Concat(Module());
        return (isWhole ? always.Concat(Routine()).Concat(Contents()).Concat(Budgets()) : always).OfType<Mismatch>();
    }

    /// <summary>For a run in which a system call failed. It need only end by itself.</summary>
    public IEnumerable<Mismatch> Survival() => Outcome.Kind != OutcomeKind.Exited
        ? [new(Outcome.Kind == OutcomeKind.Limit ? LimitLine : spec.Line, Outcome.Message!)]
        : Budget(spec.MaxCycles, Outcome.Cycles, "it took", "cycles") is { } over ? [over] : [];

    /// <summary>For a call that <see cref="Trial.Repeat"/> has just made.</summary>
    public bool AcceptsCall(long cycles) => cycles == (spec.Cycles?.Value ?? cycles)
        && cycles <= spec.Setup.MaxCycles && !(cycles > spec.Setup.MaxMachineCycles)
        && (spec.MaxStack is null || trial.StackUsed <= spec.MaxStack.Value)
        && !Returned.Mismatches(trial.Harness!.View, trial.Harness).Any();

    /// <summary>What is wrong with the step that has just ended, if anything.</summary>
    public string? LatestStep() => (Ends[^1].Shortfall is null
        ? Step(Ends.Count - 1).FirstOrDefault()
        : Shortfall(Ends.Count - 1))?.Message;

    Mismatch Shortfall(int index) =>
        InStep(index, new(spec.Steps[index].Source.Line, Ends[index].Shortfall!));

    IEnumerable<Mismatch> Step(int index)
    {
        var (step, end) = (spec.Steps[index], Ends[index]);
        if (end.Shortfall is not null)
            return [];
        var budget =
            step.Source["max_cycles"] is { } source ? new Stated<long>(step.Step.MaxCycles!.Value, source) : null;
        Mismatch?[] found =
        [
            Budget(budget, end.Cycles, "it took", "cycles"),
            .. new StateJudge(step.State).Mismatches(end.View),
            Screen(step.Screen, end.ScreenText),
            Picture(step.Screenshot, end.Picture),
        ];
        return found.OfType<Mismatch>().Select(each => InStep(index, each));
    }

    /// <summary>A screen with no text can be shown only as a picture.</summary>
    Mismatch InStep(int index, Mismatch mismatch) => mismatch with
    {
        Message = $"step {index + 1}: {mismatch.Message}",
        Step = index,
        Pictures = mismatch.Pictures ?? (Ends[index] is { ScreenText: "", Picture: { } picture }
            ? new(
                $"{Path.ChangeExtension(spec.File.Path, null)}-line{spec.Steps[index].Source.Line}",
                Screenshot.ToPng(picture))
            : null),
    };

    static Mismatch? Screen(ExpectedContent? expected, string? found) =>
        expected is null ? null : Content("the screen", expected, Encoding.UTF8.GetBytes(found!));

    static Mismatch? Picture(ExpectedPicture? expected, Frame? found)
    {
        if (expected is not var (path, source, area))
            return null;
        byte[]? file = File.Exists(path) ? InputFile.Read(path) : null;
        uint[]? pixels = file is null ? null : Pictures.Decode(file);
        var difference = pixels is null ? null : Pictures.Compare(pixels, found!, area);
        if (pixels is not null && difference is null)
            return null;
        byte[] png = Screenshot.ToPng(found!);
        string fault = file is null ? $"there is no {path}; --update makes it"
            : $"the screen differs from {path}, " + (difference is var ((x, y, width, height), _)
                ? $"in the area [{x}, {y}, {width}, {height}]"
                : $"which is no picture of {Pictures.Width} by {Pictures.Height} pixels");
        return new(source.Line, fault)
        {
            Update = (source, png),
            Pictures = difference is var (_, marked)
                ? new(path[..^4], png, file, Screenshot.ToPng(marked))
                : new(path[..^4], png),
        };
    }

    static string Status(int status) =>
        Definitions.ErrorText(status).Split(", ", 2) is [_, var meaning] ? $"{status} ({meaning})" : $"{status}";

    IEnumerable<Mismatch?> Module()
    {
        byte[] file = trial.Subject.Program.Bytes;
        foreach (var (field, (expected, source)) in spec.Header)
        {
            string found = HeaderFields.Found(field, new(file[..Math.Min(new Os9Module(file).Size, file.Length)]));
            yield return found == expected
                ? null
                : new(source.Line, $"the header's {field} is {found}, not {expected}");
        }
        yield return Budget(spec.MaxSize, file.Length, "the module has", "bytes");
    }

    IEnumerable<Mismatch?> Budgets()
    {
        yield return spec.Cycles is var (cycles, source) && cycles != Outcome.Cycles
            ? new(source.Line, $"it took {Outcome.Cycles} cycles, not {cycles}")
            {
                Update = (source, Encoding.UTF8.GetBytes($"{Outcome.Cycles}")),
            }
            : null;
        yield return Budget(spec.MaxCycles, Outcome.Cycles, "it took", "cycles");
        yield return Budget(spec.MaxMachineCycles, trial.MachineCycles, "the whole machine took", "cycles");
        yield return Budget(spec.MaxStack, trial.StackUsed, "it used", "bytes of stack");
    }

    static Mismatch? Budget(Stated<long>? budget, long used, string verb, string unit) => used > budget?.Value
        ? new(
            budget.Source.Line,
            $"{verb} {used} {unit}, which is {used - budget.Value} over the budget of {budget.Value}")
        : null;

    IEnumerable<Mismatch?> Contents()
    {
        if (spec.Output is { } output)
            yield return Content("stdout", output, trial.Output, path: 1);
        if (spec.Errors is { } errors)
            yield return Content("stderr", errors, trial.Errors, path: 2);
        yield return Screen(spec.Screen, trial.ScreenText);
        yield return Picture(spec.Screenshot, trial.Picture);
        foreach (var (path, expected) in spec.FilesAfter)
        {
            byte[]? found = trial.Disk.Read(path);
            string fault = found is null ? $"there is no file `{path}`" : $"the file `{path}` should not exist";
            yield return found is null != expected.IsAbsent
                ? new(expected.Source.Line, fault)
                : found is null ? null : Content($"the file `{path}`", expected, found);
        }
    }

    static Mismatch? Content(string subject, ExpectedContent expected, byte[] found, int? path = null)
    {
        string text = GuestText.From(found);
        int line = expected.Source.Line;
        if (expected.Bytes is { } bytes ? !found.AsSpan().SequenceEqual(bytes) : (expected.Text ?? text) != text)
        {
            int offset = expected.Bytes is not null ? found.AsSpan().CommonPrefixLength(expected.Bytes)
                : Unified(found).CommonPrefixLength(GuestText.ToBytes(expected.Text!));
            return new(line, $"{subject} differs")
            {
                Detail = expected.Bytes is not null
                    ? Diff.OfBytes(expected.Bytes, found)
                    : Diff.OfText(expected.Text!, text),
                Update = expected.IsLiteral ? (expected.Source, found) : null,
                Output = path is { } number ? new(number, found, offset) : null,
            };
        }
        string? fault =
            expected.Parts.FirstOrDefault(part => !text.Contains(part, StringComparison.Ordinal)) is { } missing
            ? $"does not contain \"{Diff.Spelled(missing)}\""
            : expected.Pattern is { } pattern ? Misfit(pattern, text) : null;
        return fault is null ? null : new(line, $"{subject} {fault}") { Detail = Diff.Shown(text) };
    }

    static ReadOnlySpan<byte> Unified(byte[] bytes) =>
        Array.ConvertAll(bytes, each => each == '\n' ? (byte)'\r' : each);

    static string? Misfit(Regex pattern, string text)
    {
        try
        {
            return pattern.IsMatch(text) ? null : $"does not match `{pattern}`";
        }
        catch (RegexMatchTimeoutException)
        {
            return $"could not be matched with `{pattern}` in {ContentReader.PatternTimeLimit.TotalSeconds} seconds";
        }
    }

    IEnumerable<Mismatch> Routine() =>
        trial.Harness is { After: not null } harness ? Returned.Mismatches(harness.View, harness) : [];
}
