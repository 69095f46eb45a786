using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Os9.Boot;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Testing;

/// <summary>Builds each program once, however many tests need it. Any number of threads may ask at once.</summary>
/// <param name="options">Has the command line's choice of warnings.</param>
sealed class Builds(Diagnostics options)
{
    readonly Dictionary<string, Lazy<Build>> known = [];
    readonly FolderListings listings = new();

    /// <param name="Program">Null after an error.</param>
    /// <param name="Sought">Every host file that it read or looked for.</param>
    public sealed record Build(BuiltProgram? Program, IReadOnlyList<Diagnostic> Messages, IEnumerable<string> Sought);

    public IEnumerable<string> Sought => known.Values.SelectMany(build => build.Value.Sought);

    public static string Key(BuildRequest request) => string.Join('\n', new[]
    {
        request.Inputs, request.IncludeFolders, request.Defines, request.Pragmas, request.LibraryFolders,
        request.Libraries,
        [
            request.Script ?? "", request.Cpu == CpuModel.Hd6309 ? "6309" : "",
            request.EntryIsOptional ? "library" : "", request.Target?.Word() ?? "",
        ],
    }.Select(list => string.Join('\0', list)));

    /// <param name="setup">Has the test's choice of warnings.</param>
    /// <param name="disk">Where to look for a command; null if the input is not one.</param>
    public Build Of(BuildRequest request, TrialSetup setup, BootDisk? disk = null)
    {
        string key = $"{Key(request)}\n{disk?.Path}\n{setup.Run.IsStrict}\n{string.Join('\0', setup.Silenced)}";
        Lazy<Build>? build;
        lock (known)
        {
            if (!known.TryGetValue(key, out build))
                known[key] = build = new(() => Make(request, setup, disk));
        }
        return build.Value;
    }

    Build Make(BuildRequest request, TrialSetup setup, BootDisk? disk)
    {
        var messages = options.Alike();
        messages.Strict |= setup.Run.IsStrict;
        messages.Silenced.UnionWith(setup.Silenced);
        HashSet<string> sought = [];
        BuiltProgram? program = null;
        try
        {
            if (disk is null)
                program = ProgramBuilder.Build(request with { Sought = sought, Listings = listings }, messages);
            else if (disk.ReadCommand(request.Inputs[0]) is { } bytes)
                program = new(request.Inputs[0], bytes, null, []);
        }
        catch (HostFileException failure)
        {
            messages.Error(null, failure.Message);
        }
        return new(program, messages.Items, sought.Concat(program?.Files ?? []));
    }
}
