using Coco6809.Debugging.Checks;
using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Os9.Kernel;
using Coco6809.Running;

namespace Coco6809.Testing.Files;

/// <summary>Gives the keys of one test their meaning.</summary>
/// <param name="project">Gives the project that holds for a test with no <c>build</c>, if there is one.</param>
sealed class SpecReader(TestFile file, Func<Project?>? project = null)
{
    const long MostCycles = 1_000_000_000_000;

    readonly ContentReader contents = new(file);
    readonly BuildKeys building = new(file);

    /// <exception cref="TestFileException">A key is wrong.</exception>
    public TestSpec Read(string name, int line, Keys keys)
    {
        RejectConflicts(keys);
        var own = keys["build"] is null ? project?.Invoke() : null;
        var routine = keys["call"] is { } symbol ? new RoutineReader(contents).Read(keys, symbol) : default;
        return new(file, name, line, Build(keys, own, line), Setup(keys) with { Routine = routine.Call })
        {
            Modules = [.. own?.Modules ?? [], .. building.Modules(keys)],
            Levels = keys["level"] is null && own?.Level is { } usual
                ? [usual]
                : [.. Choices(keys["level"]).Select(BuildKeys.Level).Distinct()],
            Cpus = keys["cpu"] is null && own?.Cpu is { } chip
                ? [chip]
                : [.. Choices(keys["cpu"]).Select(BuildKeys.Cpu).Distinct()],
            Systems = [.. Choices(keys["system"]).Select(System).Distinct()],
            Status = Error(keys["status"], least: 0),
            Refusal = Error(keys["refused"], least: 1),
            Output = contents.Expected(keys["stdout"]),
            Errors = contents.Expected(keys["stderr"]),
            Screen = contents.Expected(keys["screen"]),
            Screenshot = keys["screenshot"] is { } picture ? new(Picture(picture), picture) : null,
            FilesAfter = [.. Files(keys, "files_after").Select(each => (each.Key, ExpectedFile(each.Value)))],
            Header =
            [
                .. keys.Within("header").WithOnly(HeaderFields.Names).Entries.Select(
                    field =>
                        (field.Key, new Stated<string>(HeaderFields.Expected(field.Key, field.Value), field.Value))),
            ],
            Cycles = Count(keys["cycles"]),
            MaxCycles = Count(keys["max_cycles"]),
            MaxStack = Count(keys["max_stack"]),
            MaxSize = Count(keys["max_size"]),
            Return = routine.Return,
        };
    }

    /// <summary>A key that would be passed over in silence is a check that cannot fail.</summary>
    static void RejectConflicts(Keys keys)
    {
        void Reject(string reason, params ReadOnlySpan<string> names)
        {
            foreach (string name in names)
            {
                if (keys[name] is { } value)
                    throw value.Error($"`{name}` {reason}");
            }
        }

        if (keys["call"] is null)
            Reject("needs `call`, the routine to test", "given", "expect", "changes");
        else
            Reject("is for a whole program, but this test calls a routine", "args", "status", "refused", "screenshot");
        if (keys["refused"] is not null)
            Reject("cannot hold, since a refused program never runs", "status", "cycles", "screen", "screenshot");
    }

    BuildRequest Build(Keys keys, Project? own, int line) =>
        own is not null ? building.AddedTo(own.Build, keys)
        : keys.Items("build") is [_, ..] ? building.AddedTo(new([]), keys)
        : throw new TestFileException(
            line, "there is nothing to test", "start the file with a line such as build = [\"main.asm\"]");

    TrialSetup Setup(Keys keys) => new()
    {
        Settings = new()
        {
            Arguments = [.. keys["args"]?.List.Select(each => each.Text) ?? []],
            Clock = keys["clock"] is { } clock ? Time(clock) : null,
            Signals = [.. keys.Items("signal").Select(Signal)],
            Failures = [.. keys.Items("fail").Select(Failure)],
        },
        Input = keys["stdin"] is { } input ? contents.Given(input) : [],
        Files = [.. Files(keys, "files").Select(each => (each.Key, contents.Given(each.Value)))],
        MaxCycles = Count(keys["max_cycles"])?.Value ?? TrialSetup.DefaultMaxCycles,
        Checks = Checks(keys["checks"]),
        MeasuresStack = keys["max_stack"] is not null,
        UsesScreen = keys["screen"] is not null || keys["screenshot"] is not null,
        KeepsOutput = keys["stdout"] is not null,
    };

    static CheckKinds Checks(TomlValue? value) => value switch
    {
        null or { Content: true } => CheckKinds.All,
        { Content: false } => CheckKinds.None,
        { IsTable: true } => value.WithOnly(CheckNames.All).Table.Where(check => !check.Value.Flag)
            .Aggregate(CheckKinds.All, (kinds, check) => kinds & ~CheckNames.Parse(check.Key)),
        _ => throw value.NotA("true, false or a table such as { unset = false }"),
    };

    static List<TomlValue> Choices(TomlValue? value) =>
        value is { Items: [] }
            ? throw value.Error($"`{value.Key}` is empty, so this would test nothing")
            : value?.Items ?? [];

    string System(TomlValue value) => value.Text is TestSpec.BuiltIn or TestSpec.AnyDisk ? value.Text
        : File.Exists(file.Resolve(value)) ? file.Resolve(value)
        : throw value.Error(
            $"`{value.Text}` is not \"{TestSpec.BuiltIn}\" or \"{TestSpec.AnyDisk}\", and there is no such disk");

    string Picture(TomlValue value) => value.Text.EndsWith(".png", StringComparison.OrdinalIgnoreCase)
        ? file.Resolve(value)
        : throw value.Error("`screenshot` must name a .png file");

    static IEnumerable<KeyValuePair<string, TomlValue>> Files(Keys keys, string key) =>
        keys.Within(key).Entries.Select(entry =>
        !ScratchDisk.IsLegal(entry.Key)
            ? throw entry.Value.Error(
                $"`{entry.Key}` is not the name of a file in the scratch folder",
                $"OS-9's names have up to {Names.LongestFileName} letters, digits, dots, dashes and underscores")
        : entry.Value is { IsTable: true, Span.End.Value: 0, Table: { Count: > 0 } inner }
            && inner.GetAt(0).Key is not ("bytes" or "file" or "text_file" or "contains" or "matches") and var extension
            ? throw entry.Value.Error($"a name with a dot needs quotes: {key}.\"{entry.Key}.{extension}\"")
        : entry);

    ExpectedContent ExpectedFile(TomlValue value) =>
        value.Content is bool exists ? new(value) { IsAbsent = !exists } : contents.Expected(value)!;

    static Stated<long>? Count(TomlValue? value) => value is null ? null : new(value.Number(0, MostCycles), value);

    static Stated<int>? Error(TomlValue? value, int least) => value switch
    {
        null => null,
        { Content: string name } => new(
            Definitions.FindError(name)
                ?? throw value.Error($"`{value.Key}` must be a number, or an error's name such as \"E$PNNF\""),
            value),
        _ => new((int)value.Number(least, 255), value),
    };

    static DateTime Time(TomlValue value) =>
        (value.Content is string text ? GuestClock.Parse(text) : value.Content as DateTime?) is { } time
        && GuestClock.CanHold(time)
            ? time
            : throw value.Error("`clock` must be a time from 1900 to 2155, such as 1987-06-05 14:30:00");

    static TimedSignal Signal(TomlValue value) =>
        value.WithOnly("cycle", "code")["cycle"] is { } cycle && value["code"] is { } code
        ? new(cycle.Number(0, MostCycles), (int)code.Number(0, 255))
        : throw value.Error("a signal needs a `cycle` and a `code`");

    static InjectedFailure Failure(TomlValue value)
    {
        try
        {
            return InjectedFailure.Parse(value.Text);
        }
        catch (FormatException failure)
        {
            throw value.Error(failure.Message);
        }
    }
}
