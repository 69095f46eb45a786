using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Os9;
using Coco6809.Os9.Checks;
using Coco6809.Os9.Io;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>Runs a program at several addresses, with no effect on the host, and compares what it does.</summary>
/// <param name="checks">Of these, the ones that catch absolute addresses are used.</param>
sealed class RelocationTrials(RunSettings settings, CheckKinds checks)
{
    /// <summary>A program that is meant for a terminal may never end without one.</summary>
    public const long CyclesWithoutTerminal = 200_000_000;

    static readonly Displacement[] Displacements =
        [new(0x0135, 0, 3), new(0x0A02, 0x2000, 0x11), new(0x1FF1, 0x4000, 0x20)];

    readonly ReplayedInput? input = settings.Input is null ? null : new(settings.Input);
    readonly DateTime clock = settings.Clock ?? DateTime.Now;

    /// <summary>Standard input from its start, for the run that counts.</summary>
    public Stream? Input => input?.Rewound(forLastRun: true);

    /// <summary>Those at which the program ran alike.</summary>
    public List<string> Placements { get; } = [];

    /// <summary>The host's files could not be copied, so the trials could not change any.</summary>
    public bool WereReadOnly { get; private set; }

    /// <summary>Of the latest trial.</summary>
    public SourceMap Sources { get; private set; } = new();

    /// <summary>The first difference or absolute address, or an interruption; null if there is none.</summary>
    public RunOutcome? Run(BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded)
    {
        long limit = Math.Min(settings.MaxCycles, input is null ? CyclesWithoutTerminal : long.MaxValue);
        var usual = Try(program, preloaded, default, null, limit);
        if (usual.Outcome.Kind is OutcomeKind.Check or OutcomeKind.Interrupted or OutcomeKind.Refused)
            return usual.Outcome;
        Placements.Add(usual.Writes.Placement);
        limit = usual.Outcome.Kind == OutcomeKind.Limit ? usual.Outcome.Cycles : 2 * usual.Outcome.Cycles + 10_000_000;
        foreach (var displacement in Displacements)
        {
            var moved = Try(program, preloaded, displacement, usual.Writes, limit);
            if (moved.Outcome.Kind == OutcomeKind.Interrupted)
                return moved.Outcome;
            // A large program does not fit everywhere.
            if (moved.Outcome.Kind == OutcomeKind.Refused)
                continue;
            if (Difference(usual, moved) is { } difference)
            {
                return moved.Outcome with
                {
                    Kind = OutcomeKind.Check,
                    Status = 0,
                    Message = $"not position independent: {difference}",
                    Hint = $"that is with {moved.Writes.Placement}; the first run had {usual.Writes.Placement}",
                    Check = moved.Outcome.Check ?? new("relocate", null, []),
                };
            }
            Placements.Add(moved.Writes.Placement);
        }
        return null;
    }

    static string? Difference(Trial usual, Trial moved) => (usual.Outcome, moved.Outcome) switch
    {
        (_, { Kind: OutcomeKind.Check } fault) => fault.Message,
        ({ Kind: OutcomeKind.Limit }, { Kind: OutcomeKind.Limit }) => null,
        var (one, other) when one.Kind != other.Kind || one.Status != other.Status =>
            $"{Ending(other)}, where the first run {Ending(one)}",
        _ when usual.Writes.Count != moved.Writes.Count =>
            $"it makes {moved.Writes.Count} writes, where the first run made {usual.Writes.Count}",
        _ => usual.Output == moved.Output ? null : "its output differs",
    };

    static string Ending(RunOutcome outcome) => outcome.Kind switch
    {
        OutcomeKind.Exited => $"exited with status {outcome.Status}",
        OutcomeKind.Limit => "did not end",
        _ => $"crashed ({outcome.Message})",
    };

    Trial Try(BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded, Displacement displacement, WriteLog? usual,
        long limit)
    {
        using var copies = new TrialFiles();
        var trial = copies.Isolate(settings) with
        {
            Displacement = displacement,
            Clock = clock,
            MaxCycles = limit,
            Input = input?.Rewound(forLastRun: false) ?? Stream.Null,
            Output = new HashedOutput(),
            Errors = Stream.Null,
            Terminal = null,
            Notice = null,
        };
        WereReadOnly |= trial.ReadOnly && !settings.ReadOnly;
        using var files = new FileTree(trial);
        var launcher = new Launcher(trial, files);
        Sources = launcher.Sources;
        var writes = new WriteLog(usual);
        var checker = Checkers.For(Sources, checks & (CheckKinds.Outside | CheckKinds.DirectPage));
        return new(launcher.Run(program, preloaded, ObserverGroup.Of(writes, checker)), writes,
            ((HashedOutput)trial.Output).Hash);
    }

    sealed record Trial(RunOutcome Outcome, WriteLog Writes, int Output);

    /// <summary>A guest may print without end, so its output is not kept.</summary>
    sealed class HashedOutput : MemoryStream
    {
        HashCode hash;

        public int Hash => hash.ToHashCode();

        public override void WriteByte(byte value) => hash.Add(value);

        public override void Write(byte[] buffer, int offset, int count) =>
            Array.ForEach(buffer[offset..(offset + count)], WriteByte);
    }
}
