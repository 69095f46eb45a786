using System.Collections.Concurrent;
using Coco6809.Debugging.Checks;
using Coco6809.Hardware.Machines;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Running;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809;

/// <summary>
/// A built program. Each run has a fresh system with a scratch disk and a fixed clock, and sees no host file.
/// Runs may be made from many threads at once.
/// </summary>
public sealed class CocoProgram
{
    readonly TrialSubject subject;
    readonly CpuModel cpu;

    CocoProgram(TrialSubject subject, CpuModel cpu) => (this.subject, this.cpu) = (subject, cpu);

    /// <summary>The module or binary, as it would be in a file.</summary>
    public ReadOnlyMemory<byte> Bytes => subject.Program.Bytes;

    /// <summary>
    /// Assembles and links for the 6809, as <c>coco run</c> does. A library of routines needs no <c>__start</c>; it is
    /// given one that only exits.
    /// </summary>
    /// <param name="inputs">The paths of sources, objects and archives, or of one module.</param>
    /// <exception cref="CocoException">An input cannot be read, or has an error.</exception>
    public static CocoProgram Build(params IEnumerable<string> inputs) => Build(new BuildSettings(), inputs);

    /// <summary>The same, for any target and either CPU.</summary>
    /// <exception cref="CocoException">An input cannot be read, or has an error.</exception>
    public static CocoProgram Build(BuildSettings settings, params IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(settings);
        ArgumentNullException.ThrowIfNull(inputs);
        var request = new BuildRequest([.. inputs])
        {
            EntryIsOptional = true,
            Target = settings.Target is { } target ? Enum.Parse<TargetKind>($"{target}") : null,
            Cpu = settings.Is6309 ? CpuModel.Hd6309 : CpuModel.Mc6809,
            Defines = settings.Defines,
            IncludeFolders = settings.IncludeFolders,
        };
        ArgumentOutOfRangeException.ThrowIfZero(request.Inputs.Count, nameof(inputs));
        var diagnostics = new Diagnostics();
        BuiltProgram Built(BuildRequest each) => Guarded(() => ProgramBuilder.Build(each, diagnostics))
            ?? throw new CocoException(string.Concat(diagnostics.Items.Select(item => DiagnosticText.Format(item))));
        var module = request with { EntryIsOptional = false };
        var subject = new TrialSubject(
            Built(request), [.. settings.Modules.Select(path => Built(module with { Inputs = [path] }))]);
        return new(subject, request.Cpu);
    }

    /// <summary>Runs the program until it exits, with whatever status, or to the end of its steps.</summary>
    /// <exception cref="CocoException">
    /// The loader refuses it, or it crashes, fails a check, reaches a limit or falls short of a step's goal.
    /// </exception>
    public RunResult Run(RunOptions? options = null)
    {
        using var trial = Completed(Setup(options ?? new(), null), options);
        return new(trial);
    }

    /// <summary>
    /// Calls one routine in a new process, in place of the program's entry, and runs until it returns.
    /// </summary>
    /// <param name="symbol">The routine's label, which need not be exported.</param>
    /// <param name="input">What it is given.</param>
    /// <param name="options">As for <see cref="Run"/>, but for the arguments, which are not used.</param>
    /// <exception cref="CocoException">There is no such routine, or it does not return.</exception>
    public CallResult Call(string symbol, CallInput? input = null, RunOptions? options = null)
    {
        using var trial = Completed(Setup(options ?? new(), Routine(symbol, input, [])), options);
        return new(trial.Harness!.View, trial.Outcome.Cycles, trial.ScreenText);
    }

    /// <summary>Calls a routine with every combination of some values, on every core.</summary>
    /// <param name="symbol">The routine's label.</param>
    /// <param name="ranges">Each names a register or a variable. They may have 16,777,216 combinations.</param>
    /// <param name="check">
    /// Given each range's value and the result, which holds only until it returns. It is called on many threads, and
    /// throws to reject the result.
    /// </param>
    /// <param name="input">What else the routine is given.</param>
    /// <param name="options">As for <see cref="Call"/>.</param>
    /// <exception cref="CocoException">It names the first inputs that fail, and holds the cause.</exception>
    public void CallEach(
        string symbol, IReadOnlyList<(string Name, int From, int To)> ranges, Action<int[], CallResult> check,
        CallInput? input = null, RunOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(check);
        InputRange[] values = [.. ranges.Select(range => new InputRange(range.Name, range.From, range.To))];
        var call = Routine(symbol, input, values);
        if (RoutineCall.AreTooMany(values))
            throw new ArgumentOutOfRangeException(
                nameof(ranges), $"the limit is {RoutineCall.MostCombinations} combinations");
        var (setup, failures) = (Setup(options ?? new(), call), new ConcurrentDictionary<long, Exception>());
        TrialSetup At(long combination) => setup with { Routine = call with { Combination = combination } };
        bool Passes(long combination, Func<CallResult> result)
        {
            try
            {
                if (!failures.ContainsKey(combination))
                    check(Array.ConvertAll(values, range => range.At(combination)), result());
            }
            catch (Exception failure)
            {
                failures[combination] = failure;
            }
            return !failures.ContainsKey(combination);
        }

        CallResult Alone(long combination)
        {
            using var trial = Completed(At(combination), options);
            return new(trial.Harness!.View, trial.Outcome.Cycles, trial.ScreenText);
        }

        var sweep = new Sweep(
            call.Combinations, combination => new(subject, At(combination)),
            trial => cycles => Passes(trial.Harness!.View.Combination, () => new(trial.Harness.View, cycles)),
            combination => Passes(combination, () => Alone(combination)) ? 0 : null);
        if (Guarded(() => sweep.Run(options?.Coverage?.Counts)) is { } first)
            throw new CocoException($"with {call.Describe(first)}: {failures[first].Message}", failures[first]);
    }

    RoutineCall Routine(string symbol, CallInput? input, InputRange[] ranges) => subject.IsLabel(symbol)
        ? (input ?? new()).ToCall(symbol, subject, ranges)
        : throw new CocoException($"the program has no routine `{symbol}`");

    TrialSetup Setup(RunOptions options, RoutineCall? routine)
    {
        (string Path, byte[] Bytes)[] files =
        [
            .. options.Files.Select(file => (file.Key, GuestText.ToBytes(file.Value))),
            .. options.BinaryFiles.Select(file => (file.Key, file.Value)),
        ];
        if (files.Select(file => file.Path).FirstOrDefault(path => !ScratchDisk.IsLegal(path)) is { } illegal)
            throw new ArgumentException(
                $"`{illegal}` is not the name of a file in the scratch folder", nameof(options));
        if (options.Level is not (null or 1 or 2) || options.MaxCycles < 0)
            throw new ArgumentOutOfRangeException(
                nameof(options), "the level must be 1 or 2, and the limit not negative");
        var (target, steps) = (subject.Program.Target, options.Steps.Select(step => step.ToPlay()).ToList());
        if (steps.Find(step => step.Until is { } name && !subject.IsLabel(name)) is { Until: var label })
            throw new CocoException($"the program has no label `{label}`");
        bool hasMachine = target is TargetKind.Decb or TargetKind.Cart || options.BootDisk is not null;
        if (steps.Count > 0 && (routine is not null || (!hasMachine && steps.Exists(step => step.NeedsMachine))))
            throw new ArgumentException("these steps need a whole program on a whole machine", nameof(options));
        MachineModel? model = options.Machine is { } machine ? Enum.Parse<MachineModel>($"{machine}") : null;
        var disk = options.BootDisk is not { } path ? null : Guarded(() => BootDisk.Open(
            path, BootCache.DefaultFolder, model, cpu == CpuModel.Hd6309 ? cpu : null, options.Level));
        var run = new RunDescription(new([]))
        {
            Settings = RunSettings.On(disk, options.Level, cpu) with { Arguments = options.Arguments },
            Machine = new() { Disks = options.Disks },
            UsualMachine = model,
            IsStrict = options.Strict,
            Checks = options.Checks ? CheckKinds.All : CheckKinds.None,
        };
        return Launcher.Misfit(run, subject.Program, subject.Preloaded) is { } misfit
            ? throw new ArgumentException(misfit.Message, nameof(options))
            : new()
            {
                Run = run,
                Input = [.. GuestText.ToBytes(options.Input), .. options.InputBytes.Span],
                Files = files,
                Routine = routine,
                Steps = steps,
                MaxCycles = Math.Min(options.MaxCycles, long.MaxValue / 8),
                UsesScreen = target != TargetKind.Os9 || steps.Count > 0,
            };
    }

    Trial Completed(TrialSetup setup, RunOptions? options) => Guarded(() =>
    {
        var trial = new Trial(subject, setup);
        trial.Run(options?.Coverage?.Counts);
        string fault = trial.Player?.Ends is [.., { Shortfall: { } reason }] ends
                ? $"step {ends.Count}: {reason}\n{ends[^1].ScreenText}{trial.Fault}"
            : trial.Outcome.Kind != OutcomeKind.Exited ? $"{trial.Fault}\n"
            : trial.Harness is { After: null }
                ? $"`{setup.Routine!.Symbol}` did not return: the process exited with status {trial.Outcome.Status}"
            : "";
        return fault == "" ? trial : throw new CocoException(fault);
    });

    static T Guarded<T>(Func<T> action)
    {
        try
        {
            return action();
        }
        catch (HostFileException failure)
        {
            throw new CocoException(failure.Message);
        }
    }
}
