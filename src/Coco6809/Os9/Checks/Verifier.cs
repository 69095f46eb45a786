using Coco6809.Formats;
using Coco6809.Os9.Io;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9.Checks;

/// <param name="Outcome">Null for a sound module that is not a program.</param>
sealed record Verification(CheckedModule Checked, RunOutcome? Outcome)
{
    public bool Failed => Outcome?.Kind is OutcomeKind.Refused or OutcomeKind.Crashed;
}

/// <summary>Checks each module of a file, and starts each program in a scratch system.</summary>
static class Verifier
{
    public const long DefaultCycles = 10_000_000;

    const int Shortfall = Os9Module.ExecutableHeaderSize;
    const string ScriptHint = "a link script must start at $000D, not $0000, and name its `entry`";

    public static List<Verification> Verify(byte[] file, DebugInfo? debug, RunSettings settings, SourceMap sources)
    {
        var modules = Loader.Read(file, settings.Level);
        Os9Module[] sound = [.. modules.Where(each => each.Refusal is null).Select(each => each.Module)];
        sources.Add([.. modules.Select(each => each.Module)], debug);
        return
        [
            .. modules.Select(each => new Verification(each, each switch
            {
                { Refusal: { } refusal } => refusal.Outcome,
                { Module: { Type: ModuleType.Program, Language: Os9Module.ObjectCode } program } =>
                    Try(program, sound, settings, sources),
                _ => null,
            })),
        ];
    }

    static RunOutcome Try(Os9Module program, Os9Module[] file, RunSettings settings, SourceMap sources)
    {
        var (outcome, printedEntry) = Start(program, file, settings, program.ExecutionOffset);
        if (outcome.Kind == OutcomeKind.Refused)
            return outcome;
        string? cause = printedEntry ? outcome.Message
            : CauseFromSymbols(program, sources) ?? CauseFromTrial(program, outcome, settings, sources);
        return cause is null
            ? outcome
            : outcome with { Kind = OutcomeKind.Crashed, Status = 0, Message = cause, Hint = ScriptHint };
    }

    /// <summary>With the file's other modules in memory too, if there is room for them.</summary>
    static (RunOutcome Outcome, bool PrintedEntry) Start(
        Os9Module program, Os9Module[] file, RunSettings settings, int entry)
    {
        var watcher = new StartWatcher(program, entry);
        Os9Module[] others = [.. file.Where(other => !Names.Match(other.Name, program.Name)).Take(byte.MaxValue)];
        using var system = Os9System.Start([program, .. others], settings, new FileTree(settings), watcher);
        var outcome = watcher.Watch(system);
        if (outcome.Kind == OutcomeKind.Crashed && watcher.AwaitsSignal)
            outcome = outcome with { Kind = OutcomeKind.Limit, Message = "the program waits for a signal" };
        return outcome.Kind == OutcomeKind.Refused && others.Length > 0
            ? Start(program, [], settings, entry)
            : (outcome, watcher.PrintedEntry);
    }

    /// <summary>A script that starts at $0000 leaves the entry short by the size of the header.</summary>
    static string? CauseFromSymbols(Os9Module program, SourceMap sources)
    {
        int entry = program.ExecutionOffset;
        var symbols = sources.Sections(program).Where(section => section.Space == AddressSpace.Image).SelectMany(
            section => section.Symbols.Select(
                symbol => (symbol.Name, symbol.IsExported, Offset: section.Address + symbol.Offset)));
        if (symbols.Any(symbol => symbol.IsExported && symbol.Offset == entry)
            || !symbols.Any(symbol => symbol.Name == "__start" && symbol.Offset == entry + Shortfall))
        {
            return null;
        }
        string what = sources.LineAt(new(0, program, entry))?.Kind == LineKind.Instruction ? "the wrong code" : "data";
        return $"the entry, ${entry:X4}, points at {what}, {Shortfall} bytes before `__start`";
    }

    /// <summary>
    /// Goes by where it crashed, and by what it does when started where such a script would have meant.
    /// </summary>
    static string? CauseFromTrial(Os9Module program, RunOutcome outcome, RunSettings settings, SourceMap sources)
    {
        int entry = program.ExecutionOffset;
        var line = sources.LineAt(new(0, program, entry));
        bool crashed = outcome.Kind == OutcomeKind.Crashed;
        int printable = program.Bytes.Skip(entry).Take(Shortfall).Count(value => value is >= 0x20 and < 0x7F);
        bool isText = printable >= Shortfall - 2;
        if (line?.Kind == LineKind.Instruction || !(crashed || isText))
            return null;
        byte[] moved = [.. program.Bytes];
        (moved[9], moved[10]) = ((byte)((entry + Shortfall) >> 8), (byte)(entry + Shortfall));
        ModuleChecksums.Seal(moved);
        var (trial, printedEntry) = Start(new(moved), [], settings, entry);
        if (printedEntry)
            return trial.Message;
        bool atOnce = outcome is { SystemCalls: 0, Stop.Place: var place } && place.Module == program
            && (uint)(place.Offset - entry) < Shortfall;
        return crashed && (line is not null || atOnce || trial.Kind is OutcomeKind.Exited or OutcomeKind.Limit)
            ? $"the entry, ${entry:X4}, {(line is null ? "seems to point" : "points")} at data: {outcome.Message}"
            : null;
    }
}
