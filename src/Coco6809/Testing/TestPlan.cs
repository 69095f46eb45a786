using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Running;
using Coco6809.Testing.Files;
using Coco6809.Text;

namespace Coco6809.Testing;

/// <summary>Tests that have been read, and then built. Mistakes go to the diagnostics.</summary>
/// <param name="common">What the command line adds to every build.</param>
sealed class TestPlan(SystemChoice systems, BuildRequest common, Diagnostics diagnostics)
{
    readonly Matrix matrix = new(systems);
    readonly List<TestFile> files = [];
    readonly Dictionary<string, BuiltProgram?> programs = [];

    /// <summary>In the order of the files, and of the tests in each.</summary>
    public List<TestCase> Cases { get; } = [];

    /// <summary>The host files that the results depend on, as far as they are known.</summary>
    public IEnumerable<string> Dependencies => files.SelectMany(file => file.Named.Append(file.Path))
        .Concat(programs.Values.SelectMany(program => program?.Files ?? []))
        .Concat(diagnostics.Items.Select(each => each.Location?.File).OfType<string>());

    /// <exception cref="HostFileException">A disk cannot be booted.</exception>
    public void Read(string path)
    {
        try
        {
            files.Add(new(path));
        }
        catch (HostFileException failure)
        {
            diagnostics.Error(null, failure.Message);
            return;
        }
        Cases.AddRange(TestFileReader.Read(files[^1], diagnostics).SelectMany(matrix.Cases));
    }

    /// <summary>Builds each program that those cases need, once for each CPU.</summary>
    public void Build(IEnumerable<TestCase> chosen)
    {
        HashSet<string> entriesNeeded =
            [.. Cases.Where(each => each.Spec.Return is null).Select(each => Key(each.Spec.Build))];
        Dictionary<string, TrialSubject?> subjects = [];
        foreach (var test in chosen.Where(each => each.Variation.Skip is null))
        {
            bool isLibrary = !entriesNeeded.Contains(Key(test.Spec.Build));
            var request = Request(test.Spec.Build, test.Variation.Cpu) with { EntryIsOptional = isLibrary };
            string key = $"{Key(request)}\n{string.Join('\0', test.Spec.Modules)}";
            if (!subjects.TryGetValue(key, out var subject))
                subjects[key] = subject = Subject(request, test.Spec.Modules);
            if ((test.Subject = subject!) is not null && test.Spec.Return is { } routine)
                CheckNames(test, routine);
        }
    }

    BuildRequest Request(BuildRequest own, CpuModel cpu) => own with
    {
        IncludeFolders = [.. own.IncludeFolders, .. common.IncludeFolders],
        Defines = [.. own.Defines, .. common.Defines],
        Pragmas = [.. own.Pragmas, .. common.Pragmas],
        LibraryFolders = [.. own.LibraryFolders, .. common.LibraryFolders],
        Libraries = [.. own.Libraries, .. common.Libraries],
        Script = own.Script ?? common.Script,
        Target = own.Target ?? TargetKind.Os9,
        Cpu = cpu,
    };

    static string Key(BuildRequest request) => string.Join('\n', new[]
    {
        request.Inputs, request.IncludeFolders, request.Defines, request.Pragmas, request.LibraryFolders,
        request.Libraries,
        [request.Script ?? "", request.Cpu == CpuModel.Hd6309 ? "6309" : "", request.EntryIsOptional ? "library" : ""],
    }.Select(list => string.Join('\0', list)));

    TrialSubject? Subject(BuildRequest request, IReadOnlyList<string> modules)
    {
        var program = Program(request);
        List<BuiltProgram?> preloaded =
            [.. modules.Select(
                path => Program(request with { Inputs = [path], Script = null, EntryIsOptional = false }))];
        return program is null || preloaded.Contains(null) ? null : new(program, preloaded!);
    }

    BuiltProgram? Program(BuildRequest request)
    {
        if (programs.TryGetValue(Key(request), out var program))
            return program;
        var own = diagnostics.Alike();
        try
        {
            program = ProgramBuilder.Build(request, own);
        }
        catch (HostFileException failure)
        {
            own.Error(null, failure.Message);
        }
        // A source that is in several builds would give each of its messages again.
        foreach (var each in own.Items.Where(each => !diagnostics.Items.Contains(each)))
            diagnostics.Add(each);
        return programs[Key(request)] = program;
    }

    void CheckNames(TestCase test, ExpectedReturn routine)
    {
        try
        {
            if (diagnostics.ErrorCount < TestFileReader.MostErrors)
                RoutineReader.CheckNames(routine, test.Subject.Symbols);
        }
        catch (TestFileException mistake)
        {
            test.Spec.File.Report(mistake, diagnostics);
        }
    }
}
