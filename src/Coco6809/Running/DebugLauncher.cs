using Coco6809.Debugging;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>Starts a built program under the debugger, with all the debug info that can be found for it.</summary>
/// <param name="files">The run's devices, which the session closes.</param>
sealed class DebugLauncher(RunSettings settings, FileTree files)
{
    readonly Launcher launcher = new(settings, files);

    public SourceMap Sources => launcher.Sources;

    /// <summary>The file that the loader refused, or else the program.</summary>
    public string Subject => launcher.Subject;

    /// <summary>Listings and maps, each for the program or, as <c>MODULE=FILE</c>, for another module.</summary>
    public IReadOnlyList<string> SymbolFiles { get; init; } = [];

    public long HistoryLimit { get; init; } = History.DefaultLimit;

    /// <summary>May change the system as it stands at the program's first instruction.</summary>
    public Action<Target>? Prepare { get; init; }

    /// <summary>Why the program did not start, if it was built.</summary>
    public RunOutcome? Refusal { get; private set; }

    /// <summary>Null after a build error, which is in the diagnostics, or a <see cref="Refusal"/>.</summary>
    /// <param name="modules">To be built and loaded first.</param>
    /// <exception cref="HostFileException">A file is unusable, or the disk does not boot.</exception>
    public DebugSession? BuildAndStart(
        BuildRequest request, IEnumerable<string> modules, TargetObserver? checks, Diagnostics diagnostics) =>
        ProgramBuilder.BuildAll(request, modules, settings, files, diagnostics) is ({ } program, var preloaded)
            ? Start(program, preloaded, checks, diagnostics)
            : null;

    /// <summary>Null after a <see cref="Refusal"/>.</summary>
    /// <exception cref="HostFileException">A symbol file is unusable, or the disk does not boot.</exception>
    public DebugSession? Start(
        BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded, TargetObserver? checks, Diagnostics diagnostics)
    {
        var nearby = launcher.ReadSideFiles(diagnostics);
        Refusal? refusal = null;
        var session = DebugSession.Start(
            Sources, probe => launcher.Start(program, preloaded, probe, out refusal), checks, HistoryLimit, Prepare);
        Refusal = session is null ? refusal!.Outcome : session.Outcome;
        if (Refusal is not null)
        {
            session?.Dispose();
            return null;
        }
        Os9Module[] known =
            [session!.Here.Module!, .. session.Target.Images().Select(each => (Os9Module)each.Image), .. nearby];
        foreach (string entry in SymbolFiles)
        {
            var (name, path) = entry.Split('=', 2) is [var left, var right] && !File.Exists(entry)
                ? (left, right)
                : (known[0].Name, entry);
            var module = Array.Find(known, each => Names.Match(each.Name, name)) ?? FromExecutionDirectory(name);
            Sources.Add([module], ForeignSymbols.Read(path, module));
        }
        return session;
    }

    Os9Module FromExecutionDirectory(string name) =>
        files.ReadProgram(name) is { } bytes && Loader.Read(bytes, settings.Level)[0] is { Refusal: null } found
            ? found.Module
            : throw new HostFileException($"there is no module `{name}` in memory or in the execution directory");
}
