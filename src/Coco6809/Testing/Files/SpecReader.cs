using System.Text;
using Coco6809.Debugging.Checks;
using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Os9.Kernel;
using Coco6809.Running;
using Coco6809.Running.Machine;

namespace Coco6809.Testing.Files;

/// <summary>Gives the keys of one test their meaning.</summary>
/// <param name="project">Gives the project that holds for a test with no <c>build</c>, if there is one.</param>
sealed class SpecReader(TestFile file, Func<Project?>? project = null)
{
    public const long MostCycles = 1_000_000_000_000;

    static readonly string[] Os9Keys =
    [
        "args", "stdin", "files", "signal", "fail", "refused", "stderr", "files_after", "header", "commands",
    ];

    readonly ContentReader contents = new(file);
    readonly BuildKeys building = new(file, takesCommands: true);

    /// <exception cref="TestFileException">A key is wrong.</exception>
    public TestSpec Read(string name, int line, Keys keys)
    {
        RejectConflicts(keys);
        var own = (keys["build"] ?? keys["commands"]) is null ? project?.Invoke() : null;
        var routine = keys["call"] is { } symbol ? new RoutineReader(contents).Read(keys, symbol) : default;
        var reader = new StepReader(file, contents);
        List<ExpectedStep> steps = [.. Choices(keys["steps"]).Select(reader.Read)];
        return new(file, name, line, Setup(keys, own, line, steps) with { Routine = routine.Call })
        {
            DiskCommand = keys["commands"] ?? building.CommandIn(keys),
            Os9Key = Os9Keys.Select(key => keys[key]).FirstOrDefault(value => value is not null),
            FailsEachCall = keys["fail"]?.Content is "each",
            Steps = steps,
            Machines = [.. Choices(keys["machine"]).Select(BuildKeys.Machine).Distinct()],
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
            Screenshot = reader.Picture(keys["screenshot"]),
            FilesAfter = [.. Files(keys, "files_after").Select(each => (each.Key, ExpectedFile(each.Value)))],
            Header =
            [
                .. keys.Within("header").WithOnly(HeaderFields.Names).Entries.Select(
                    field =>
                        (field.Key, new Stated<string>(HeaderFields.Expected(field.Key, field.Value), field.Value))),
            ],
            Cycles = Count(keys["cycles"]),
            MaxCycles = Count(keys["max_cycles"]),
            MaxMachineCycles = Count(keys["max_machine_cycles"]),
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
            Reject("is for a whole program, but this test calls a routine", "args", "status", "refused", "steps");
        if (keys["commands"] is not null)
            Reject("cannot go with `commands`, which are run by the disk's shell", "args", "call", "header", "refused");
        if (keys["refused"] is not null)
            Reject(
                "cannot hold, since a refused program never runs", "status", "cycles", "screen", "screenshot", "steps");
    }

    BuildRequest Build(Keys keys, Project? own, int line) =>
        keys["commands"] is not null ? building.AddedTo(new([]), keys) with { Inputs = ["shell"] }
        : own is not null ? building.AddedTo(own.Build, keys)
        : keys.Items("build") is [_, ..] ? building.AddedTo(new([]), keys)
        : throw new TestFileException(
            line, "there is nothing to test", "start the file with a line such as build = [\"main.asm\"]");

    TrialSetup Setup(Keys keys, Project? own, int line, List<ExpectedStep> steps) => new()
    {
        Run = new(Build(keys, own, line))
        {
            Modules = [.. own?.Modules ?? [], .. building.Modules(keys)],
            Settings = new()
            {
                Arguments = keys["commands"] is { } commands
                    ? [ShellLine(commands)]
                    : [.. keys["args"]?.List.Select(each => each.Text) ?? []],
                Clock = keys["clock"] is { } clock ? Time(clock) : null,
                Signals = [.. keys.Items("signal").Select(Signal)],
                Failures = keys["fail"]?.Content is "each" ? [] : [.. keys.Items("fail").Select(Failure)],
            },
            Machine = new()
            {
                RamKilobytes = keys["ram"] is { } ram ? Kilobytes(ram) : null,
                Disks = [.. keys.Items("disks").Select(building.Existing)],
            },
            IsStrict = keys["strict"]?.Flag ?? own?.Strict ?? false,
            UsualMachine = own?.Machine,
            Checks = Checks(keys["checks"]),
            MeasuresStack = keys["max_stack"] is not null,
        },
        Input = keys["stdin"] is not { } input ? []
            : keys["text"]?.Flag == true ? WithGuestLineEnds(contents.Given(input))
            : contents.Given(input),
        Files = [.. Files(keys, "files").Select(each => (each.Key, contents.Given(each.Value)))],
        Steps = [.. steps.Select(each => each.Step)],
        MaxCycles = Count(keys["max_cycles"] ?? keys["max_machine_cycles"])?.Value ?? TrialSetup.DefaultMaxCycles,
        MaxMachineCycles = Count(keys["max_machine_cycles"])?.Value,
        UsesScreen = keys["screen"] is not null || keys["screenshot"] is not null
            || steps.Exists(each => each.Step.NeedsMachine || each.Screen is not null),
        KeepsOutput = keys["stdout"] is not null,
        Silenced = [.. own?.Silenced ?? [], .. keys.Items("no_warn").Select(each => each.Text)],
    };

    /// <summary>As its arguments, the shell runs the lines with no prompt, and exits at the first error.</summary>
    static string ShellLine(TomlValue commands) => Choices(commands).Aggregate("chx /dd/cmds", (all, line) =>
        line.Text.Trim() is { Length: > 0 } text && !text.Any(char.IsControl)
            ? all + (all.EndsWith('&') ? "" : ";") + text
            : throw line.Error("each of `commands` must be one line, and not an empty one"));

    static byte[] WithGuestLineEnds(byte[] bytes) =>
        Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(bytes).Replace("\r\n", "\r").Replace('\n', '\r'));

    static int Kilobytes(TomlValue value)
    {
        try
        {
            return value.Content is string text ? MachineSetup.ParseKilobytes(text) : (int)value.Number(4, 2048);
        }
        catch (FormatException failure)
        {
            throw value.Error(failure.Message);
        }
    }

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

    static DateTime Time(TomlValue value) => value.Content switch
    {
        string text => GuestClock.Parse(text),
        TimeSpan timeOfDay => TrialSetup.DefaultClock + timeOfDay,
        var other => other as DateTime?,
    } is { } time && GuestClock.CanHold(time)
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
