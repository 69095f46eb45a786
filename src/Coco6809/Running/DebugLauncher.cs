using Coco6809.Debugging;
using Coco6809.Debugging.Sessions;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>Starts a built program under the debugger, with all the debug info that can be found for it.</summary>
sealed class DebugLauncher(Launcher launcher)
{
    public SourceMap Sources => launcher.Sources;

    public Launcher Launcher => launcher;

    public long HistoryLimit { get; init; } = History.DefaultLimit;

    /// <summary>May change the target as it stands at the program's first instruction.</summary>
    public Action<Target>? Prepare { get; init; }

    /// <summary>Why the program did not start.</summary>
    public RunOutcome? Refusal { get; private set; }

    /// <summary>Null after a <see cref="Refusal"/>.</summary>
    /// <exception cref="HostFileException">A symbol file is unusable, or the machine does not start.</exception>
    public DebugSession? Start(
        BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded, TargetObserver? checks, Diagnostics diagnostics)
    {
        launcher.ReadSideFiles(program, diagnostics);
        Refusal? refusal = null;
        var session = DebugSession.Start(
            Sources, probe => launcher.Start(program, preloaded, probe, out refusal), checks, HistoryLimit, Prepare);
        Refusal = session is null ? refusal!.Outcome : session.Outcome;
        session?.InputFiles = [.. preloaded.Append(program).SelectMany(each => each.Files), .. launcher.Disks];
        if (session is { Target: BootedSystem { KnownFailure: not null }, Outcome: null })
            session.Continue();
        if (Refusal is null)
            return session;
        session?.Dispose();
        return null;
    }
}
