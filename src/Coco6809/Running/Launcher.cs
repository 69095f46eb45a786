using Coco6809.Debugging;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>Takes built programs through the loader and onto a system.</summary>
/// <param name="files">The run's devices, which stay the caller's to dispose of.</param>
sealed class Launcher(RunSettings settings, FileTree files)
{
    const int MostSideFiles = 500;

    public SourceMap Sources { get; } = new();

    /// <summary>The file that the loader refused, or else the program.</summary>
    public string Subject { get; private set; } = "";

    /// <summary>How <see cref="Run"/> drives the system; a window does so at the machine's own speed.</summary>
    public Func<Target, RunOutcome?> Drive { get; set; } = system => system.Run();

    /// <param name="preloaded">Files of modules to load before the program.</param>
    public RunOutcome Run(BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded, TargetObserver? observer)
    {
        if (Start(program, preloaded, observer, out var refusal) is not { } system)
            return refusal!.Outcome;
        using (system)
            return observer?.Watch(system, Drive) ?? Drive(system)!;
    }

    /// <summary>A system about to run the program; null if a module fails the loader's checks.</summary>
    public Target? Start(
        BuiltProgram program, IReadOnlyList<BuiltProgram> preloaded, TargetObserver? observer, out Refusal? refusal)
    {
        refusal = null;
        List<IReadOnlyList<Os9Module>> loaded = [];
        foreach (var file in preloaded.Append(program))
        {
            Subject = file.Name;
            var modules = Loader.Read(file.Bytes, settings.Level);
            if (modules.Find(each => each.Refusal is not null) is { Refusal: { } found } bad)
            {
                refusal = bad.Offset == 0 ? found : found with
                {
                    Reason =
                    $"the module at offset {bad.Offset}: {found.Reason}"
                };
                return null;
            }
            loaded.Add([.. modules.Select(each => each.Module)]);
            Sources.Add(loaded[^1], file.Debug);
        }
        return Os9System.Start(loaded[^1], settings with { Preloaded = loaded[..^1] }, files, observer);
    }

    /// <summary>Adds the debug info of the modules that the program may load or fork, and returns those.</summary>
    public List<Os9Module> ReadSideFiles(Diagnostics diagnostics)
    {
        List<Os9Module> found = [];
        if (files.ExecutionDirectory.Volume is not HostFolder folder)
            return found;
        // These options pass over a folder that may not be listed.
        var sides = Directory.EnumerateFiles(folder.HostPath, "*.dbg", new EnumerationOptions());
        foreach (string side in sides.Order().Take(MostSideFiles))
        {
            string path = Path.GetRelativePath(".", side[..^".dbg".Length]);
            if (new FileInfo(path) is not { Exists: true, Length: > 0 and < 1 << 20 }
                || InputFile.Read(path) is not [0x87, 0xCD, ..] bytes)
            {
                continue;
            }
            Os9Module[] modules =
                [.. Loader.Read(bytes, settings.Level).TakeWhile(each => each.Refusal is null)
                    .Select(each => each.Module)];
            Sources.Add(modules, DebugFile.Load(path, bytes, diagnostics));
            found.AddRange(modules);
        }
        return found;
    }
}
