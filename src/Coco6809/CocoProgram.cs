using Coco6809.Debugging.Checks;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809;

/// <summary>
/// A built OS-9 program. Each run has a fresh system with a scratch disk and a fixed clock, and sees no host file.
/// Runs may be made from many threads at once.
/// </summary>
public sealed class CocoProgram
{
    const string BufferAtX = "(x)", BufferAtY = "(y)";

    readonly TrialSubject subject;

    CocoProgram(BuiltProgram program) => subject = new(program, []);

    /// <summary>The module, as it would be in a file.</summary>
    public ReadOnlyMemory<byte> Bytes => subject.Program.Bytes;

    /// <summary>
    /// Assembles and links for the 6809, as <c>coco run</c> does. A library of routines needs no <c>__start</c>; it is
    /// given one that only exits.
    /// </summary>
    /// <param name="inputs">The paths of sources, objects and archives, or of one module.</param>
    /// <exception cref="CocoException">An input cannot be read, or has an error.</exception>
    public static CocoProgram Build(params IEnumerable<string> inputs)
    {
        ArgumentNullException.ThrowIfNull(inputs);
        var request = new BuildRequest([.. inputs]) { EntryIsOptional = true, Target = TargetKind.Os9 };
        ArgumentOutOfRangeException.ThrowIfZero(request.Inputs.Count, nameof(inputs));
        var diagnostics = new Diagnostics();
        return Guarded(() => ProgramBuilder.Build(request, diagnostics)) is { } program
            ? new(program)
            : throw new CocoException(string.Concat(diagnostics.Items.Select(each => DiagnosticText.Format(each))));
    }

    /// <summary>Runs the program until it exits, with whatever status.</summary>
    /// <exception cref="CocoException">
    /// The loader refuses it, or it crashes, fails a check or reaches a limit.
    /// </exception>
    public RunResult Run(RunOptions? options = null)
    {
        using var trial = Completed(options ?? new(), null);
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
        if (!subject.Symbols.TryGetValue(symbol, out var found) || found.Space != AddressSpace.Image)
            throw new CocoException($"the program has no routine `{symbol}`");
        input ??= new();
        if ((input.A, input.B) is not (null or (>= -0x80 and <= 0xFF), null or (>= -0x80 and <= 0xFF))
            || Array.Exists([input.D, input.X, input.Y], word => word is < -0x8000 or > 0xFFFF))
        {
            throw new ArgumentOutOfRangeException(nameof(input), "a value does not fit in its register");
        }
        (string Register, string Name, byte[]? Bytes)[] buffers =
            [("x", BufferAtX, input.AtX), ("y", BufferAtY, input.AtY)];
        buffers = Array.FindAll(buffers, buffer => buffer.Bytes is not null);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            buffers.Sum(buffer => buffer.Bytes!.Length), RoutineCall.MostBufferBytes, nameof(input));
        (string Register, int? Value)[] values =
            [("d", input.D), ("a", input.A), ("b", input.B), ("x", input.X), ("y", input.Y)];
        var call = new RoutineCall(symbol)
        {
            Registers =
            [
                .. values.Where(each => each.Value is not null)
                    .Select(each => (each.Register, new Operand(each.Value!.Value))),
                .. buffers.Select(buffer => (buffer.Register, new Operand(0, buffer.Name))),
            ],
            Memory = [.. buffers.Select(buffer => new MemoryBlock(buffer.Name, buffer.Bytes!))],
        };
        using var trial = Completed(options ?? new(), call);
        var harness = trial.Harness!;
        byte[] After(string name, byte[]? before) => before is null ? [] : harness.Read(name, before.Length);
        return harness.After is { } registers
            ? new(registers, trial.Outcome.Cycles, After(BufferAtX, input.AtX), After(BufferAtY, input.AtY))
            : throw new CocoException(
                $"`{symbol}` did not return: the process exited with status {trial.Outcome.Status}");
    }

    Trial Completed(RunOptions options, RoutineCall? routine) => Guarded(() =>
    {
        if (options.Files.Keys.FirstOrDefault(path => !ScratchDisk.IsLegal(path)) is { } illegal)
            throw new ArgumentException(
                $"`{illegal}` is not the name of a file in the scratch folder", nameof(options));
        if (options.Level is not (null or 1 or 2) || options.MaxCycles < 0)
            throw new ArgumentOutOfRangeException(
                nameof(options), "the level must be 1 or 2, and the limit not negative");
        var disk = options.BootDisk is { } path
            ? BootDisk.Open(path, BootCache.DefaultFolder, level: options.Level)
            : null;
        var trial = new Trial(subject, new()
        {
            Settings = RunSettings.On(disk, options.Level) with { Arguments = options.Arguments },
            Input = GuestText.ToBytes(options.Input),
            Files = [.. options.Files.Select(file => (file.Key, GuestText.ToBytes(file.Value)))],
            Routine = routine,
            MaxCycles = Math.Min(options.MaxCycles, long.MaxValue / 8),
            Checks = options.Checks ? CheckKinds.All : CheckKinds.None,
        });
        trial.Run();
        return trial.Outcome.Kind == OutcomeKind.Exited ? trial : throw new CocoException(trial.Fault);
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
