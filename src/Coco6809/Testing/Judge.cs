using System.Text;
using System.Text.RegularExpressions;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Running;
using Coco6809.Targets;
using Coco6809.Testing.Files;

namespace Coco6809.Testing;

/// <summary>Holds a finished trial against what its test expects.</summary>
sealed class Judge(TestSpec spec, Trial trial)
{
    RunOutcome Outcome => trial.Outcome;

    /// <summary>What is wrong with the way that the run ended, if anything.</summary>
    public Mismatch? Ending()
    {
        string found = Outcome.Kind == OutcomeKind.Exited ? $"the program exited with status {Status(Outcome.Status)}"
            : Outcome.Kind == OutcomeKind.Refused ? $"the loader refused it with {Status(Outcome.Status)}"
            : Outcome.Message!;
        if (spec.Refusal is var (error, source))
        {
            return Outcome.Kind == OutcomeKind.Refused && Outcome.Status == error ? null
                : new(source.Line, $"expected a refusal with {Status(error)}, but {found}");
        }
        if (Outcome.Kind != OutcomeKind.Exited)
            return new(Outcome.Kind == OutcomeKind.Limit ? spec.MaxCycles?.Source.Line ?? spec.Line : spec.Line, found);
        if (spec.Return is { } routine)
            return trial.Harness!.After is null
                ? new(routine.Call.Line, $"`{routine.Call.Text}` did not return: {found}")
                : null;
        int status = spec.Status?.Value ?? 0;
        return Outcome.Status == status ? null
            : new(spec.Status?.Source.Line ?? spec.Line, $"expected status {Status(status)}, but {found}");
    }

    /// <summary>The rest. After a crash there is only the module to judge, since all else would differ too.</summary>
    public IEnumerable<Mismatch> Others() =>
        (Outcome.Kind is OutcomeKind.Exited || (Outcome.Kind is OutcomeKind.Refused && spec.Refusal is not null)
            ? Module().Concat(Routine()).Concat(Contents()).Concat(Budgets())
            : Module()).OfType<Mismatch>();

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
            : null;
        yield return Budget(spec.MaxCycles, Outcome.Cycles, "it took", "cycles");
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
        if (spec.Screen is { } screen)
            yield return Content("the screen", screen, Encoding.UTF8.GetBytes(trial.ScreenText!));
        if (spec.Screenshot is var (picture, source))
        {
            bool exists = File.Exists(picture);
            string fault = exists ? $"the screen differs from {picture}" : $"there is no {picture}; --update makes it";
            yield return exists && InputFile.Read(picture).AsSpan().SequenceEqual(trial.Picture) ? null
                : new(source.Line, fault)
                {
                    Update = (source, trial.Picture!),
                };
        }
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

    IEnumerable<Mismatch> Routine()
    {
        if (spec.Return is not { } routine || trial.Harness is not { After: { } after } harness)
            yield break;
        foreach (var (register, (operand, source)) in routine.Registers)
        {
            var found = Read(register, after);
            int expected = harness.Value(operand) & (found.Size == 1 ? 0xFF : 0xFFFF);
            if (found.Number == expected)
                continue;
            string name = register.ToUpperInvariant();
            string named = operand.Symbol is null ? "" : $", which is {source.Content}";
            yield return new(source.Line, register.Contains('.')
                ? $"the {source.Key} flag is {(expected == 0 ? "set" : "clear")}"
                : $"{name} is {Shown(found)}, not {Shown(found with { Number = expected })}{named}")
            {
                Register = register,
            };
        }
        foreach (string register in Preserved(routine).Where(each => Read(each, harness.Before) != Read(each, after)))
        {
            yield return new(
                routine.Call.Line,
                $"{register.ToUpperInvariant()} is not preserved: it was {Shown(Read(register, harness.Before))}, "
                + $"and is {Shown(Read(register, after))}; if that is meant, add \"{register}\" to `changes`")
            {
                Register = register,
            };
        }
        foreach (var (block, source) in routine.Memory)
        {
            byte[] expected = harness.BytesOf(block), found = harness.Read(block.Name, expected.Length);
            if (found.AsSpan().CommonPrefixLength(expected) is var same && same == expected.Length)
                continue;
            yield return new(source.Line, $"the memory at `{block.Name}` differs")
            {
                Detail = source.Content is string text && text != GuestText.From(found)
                    ? Diff.OfText(text, GuestText.From(found))
                    : Diff.OfBytes(expected, found),
                Address = harness.PhysicalAddress(block.Name, same),
            };
        }
    }

    /// <summary>Those that the test neither expects a value in nor lets change.</summary>
    static IEnumerable<string> Preserved(ExpectedReturn routine) =>
        ((string[])["a", "b", "x", "y", "u", "s", "dp", "e", "f", "v"])
        .Except(routine.Registers.Select(each => each.Register).Concat(routine.MayChange)
            .SelectMany(register => register switch { "d" => ["a", "b"], "w" => ["e", "f"], _ => new[] { register } }));

    static Value Read(string register, Cpu.Registers registers) =>
        RegisterNames.Read(register, registers, Isa.CpuModel.Hd6309)!.Value;

    static string Shown(Value value) =>
        $"${value.Number.ToString(value.Size == 1 ? "X2" : "X4", null)} ({value.Number})";
}
