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
    readonly Builds builds = new(diagnostics);

    /// <summary>In the order of the files, and of the tests in each.</summary>
    public List<TestCase> Cases { get; } = [];

    /// <summary>The host files that the results depend on, with those that were looked for in vain.</summary>
    public IEnumerable<string> Dependencies => files.SelectMany(file => file.Named.Append(file.Path))
        .Concat(builds.Sought).Concat(diagnostics.Items.Select(each => each.Location?.File).OfType<string>());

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
        foreach (var read in TestFileReader.Read(files[^1], diagnostics))
        {
            var setup = read.Setup with
            {
                Run = read.Setup.Run with { IsStrict = read.Setup.Run.IsStrict || diagnostics.Strict },
                Silenced = [.. read.Setup.Silenced, .. diagnostics.Silenced],
            };
            var spec = read with { Setup = setup };
            Cases.AddRange(matrix.Cases(spec, () => TargetOf(spec)));
        }
    }

    /// <summary>Builds each program that those cases need, once for each CPU.</summary>
    public void Build(IEnumerable<TestCase> chosen)
    {
        HashSet<string> entriesNeeded =
            [.. Cases.Where(each => each.Spec.Return is null).Select(each => Builds.Key(each.Spec.Build))];
        TestCase[] tests = [.. chosen.Where(each => each.Variation.Skip is null)];
        var parts = new Builds.Build[tests.Length][];
        Cores.For(tests.Length, index => parts[index] =
            Parts(tests[index], isLibrary: !entriesNeeded.Contains(Builds.Key(tests[index].Spec.Build))));

        // A source that is in several builds would give each of its messages again.
        HashSet<Builds.Build> told = new(ReferenceEqualityComparer.Instance);
        HashSet<Diagnostic> said = [.. diagnostics.Items];
        Dictionary<BuiltProgram, TrialSubject> subjects = new(ReferenceEqualityComparer.Instance);
        foreach (var (test, own) in tests.Zip(parts))
        {
            diagnostics.AddAll(own.Where(told.Add).SelectMany(build => build.Messages).Where(said.Add));
            if (own[0].Program is { } program && own.All(build => build.Program is not null))
            {
                BuiltProgram[] preloaded = [.. own.Skip(1).Select(build => build.Program!)];
                if (subjects.GetValueOrDefault(program)?.Preloaded.SequenceEqual(preloaded) != true)
                    subjects[program] = new(program, preloaded);
                test.Subject = subjects[program];
            }
            Check(test, isMissing: own[0] is { Program: null, Messages: [] });
        }
    }

    /// <summary>Without a <c>target</c>, only building a lone input tells.</summary>
    TargetKind TargetOf(TestSpec spec)
    {
        var request = Request(spec, systems.Cpu ?? spec.Cpus.FirstOrDefault(CpuModel.Mc6809));
        return request.Target ?? (request.Inputs.Count > 1 ? TargetKind.Os9
            : builds.Of(request, spec.Setup).Program?.Target ?? TargetKind.Os9);
    }

    /// <summary>The program, and then its modules.</summary>
    Builds.Build[] Parts(TestCase test, bool isLibrary)
    {
        var (spec, request) = (test.Spec, Request(test.Spec, test.Variation.Cpu));
        return
        [
            spec.DiskCommand is null ? builds.Of(request with { EntryIsOptional = isLibrary }, spec.Setup)
                : test.Variation.Disk is { } disk ? builds.Of(request, spec.Setup, disk)
                : new(null, [], []),
            .. spec.Setup.Run.Modules.Select(
                path => builds.Of(request with { Inputs = [path], Script = null }, spec.Setup)),
        ];
    }

    BuildRequest Request(TestSpec spec, CpuModel cpu) => spec.Build with
    {
        IncludeFolders = [.. spec.Build.IncludeFolders, .. common.IncludeFolders],
        Defines = [.. spec.Build.Defines, .. common.Defines],
        Pragmas = [.. spec.Build.Pragmas, .. common.Pragmas],
        LibraryFolders = [.. spec.Build.LibraryFolders, .. common.LibraryFolders],
        Libraries = [.. spec.Build.Libraries, .. common.Libraries],
        Script = spec.Build.Script ?? common.Script,
        // A module that is damaged on purpose must go to OS-9's loader, whatever it looks like.
        Target = common.Target ?? spec.Build.Target
            ?? (spec.Refusal is null && spec.DiskCommand is null ? null : TargetKind.Os9),
        Cpu = cpu,
    };

    void Check(TestCase test, bool isMissing)
    {
        try
        {
            if (diagnostics.ErrorCount >= TestFileReader.MostErrors)
                return;
            if (isMissing && test.Spec.DiskCommand is { } command)
            {
                throw command.Error(
                    $"there is no file {test.Spec.Build.Inputs[0]}"
                    + (test.Variation.Disk is { } disk ? $", and {disk.Path} has no such command" : ""),
                    $"paths start from the folder of {Path.GetFileName(test.Spec.File.Path)}"
                    + (test.Variation.Disk is null ? "; a command of a disk needs system = \"boot\"" : ""));
            }
            if (test.Subject is null)
                return;
            new NameCheck(test.Spec, test.Subject).Run();
            if (Launcher.Misfit(new(test.Spec.Build), test.Subject.Program, test.Subject.Preloaded) is { } misfit)
                throw new TestFileException(test.Spec.Line, misfit.Message);
        }
        catch (TestFileException mistake)
        {
            test.Spec.File.Report(mistake, diagnostics);
        }
    }
}
