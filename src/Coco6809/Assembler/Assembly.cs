using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>Assembles sources in memory. Calls share no state, so any number may run at once.</summary>
static class Assembly
{
    public static AssemblyResult Assemble(string path, AssemblyOptions options, Diagnostics diagnostics) =>
        Assemble([new SourceFile(path)], options, diagnostics);

    public static AssemblyResult Assemble(
        string name, byte[] source, AssemblyOptions options, Diagnostics diagnostics) =>
        Assemble([new SourceFile(name, source)], options, diagnostics);

    /// <summary>Assembles the files as one source. The messages are also added to the diagnostics.</summary>
    public static AssemblyResult Assemble(
        IReadOnlyList<SourceFile> sources, AssemblyOptions options, Diagnostics diagnostics)
    {
        var files = new SourceFiles(options);
        var unit = Read(sources, options, files, diagnostics, cautious: false);
        bool mustRedo = !options.ReadOnly && !Generate(unit);
        if (mustRedo)
        {
            unit = Read(sources, options, files, diagnostics, cautious: true);
            Generate(unit);
        }
        var objectFile = unit.Format == OutputFormat.Object && !options.ReadOnly && unit.Reporter.ErrorCount == 0
            ? ObjectBuilder.Build(unit)
            : null;
        List<string> dependencies = [.. unit.BinaryPaths, .. unit.SourcePaths];
        dependencies.Reverse(unit.BinaryPaths.Count, unit.SourcePaths.Count);
        int errorsBefore = diagnostics.ErrorCount, messagesBefore = diagnostics.Items.Count;
        unit.Reporter.Publish();
        bool correctsLwasm = mustRedo || unit.Layout.OffsetMoved;
        var output = diagnostics.ErrorCount > errorsBefore
            ? null
            : Package(unit, objectFile, sources, dependencies) with { CorrectsLwasm = correctsLwasm };
        return new(output, diagnostics.Since(messagesBefore), dependencies)
        {
            LazyNames = unit.Names is { } names ? new(() => names.Finish(unit)) : null,
            LazyStatements = unit.Names is null ? null : new(() => new StatementPlacer(unit).Place()),
            Sought = [.. files.Sought],
            HasNoSections = unit.Format == OutputFormat.Object && unit.Sections.Count == 0,
            HasOrigin = unit.Origins.Count > 0,
        };
    }

    static Unit Read(
        IReadOnlyList<SourceFile> sources, AssemblyOptions options, SourceFiles files, Diagnostics sink, bool cautious)
    {
        if (options.Format != OutputFormat.ModuleOrObject)
            return ReadAs(options.Format);
        var unit = ReadAs(OutputFormat.Object);
        return unit.WantsModule ? ReadAs(OutputFormat.Os9) : unit;

        Unit ReadAs(OutputFormat format)
        {
            var fresh = new Unit(options, format, new Reporter(sink), cautious);
            new Parser(fresh, files).Read(sources);
            return fresh;
        }
    }

    /// <summary>False if a size that was chosen as lwasm chooses it proves too small.</summary>
    static bool Generate(Unit unit)
    {
        if (unit.Reporter.HasGivenUp || unit.HasMissingInclude)
            return true;
        unit.Symbols.ImportUndefinedExports();
        unit.Layout.SettleAll();
        unit.Options.Cancellation.ThrowIfCancellationRequested();
        new Emitter(unit).EmitAll();
        if (!unit.Reporter.HasGivenUp)
            Check(unit);
        if (unit.Evaluator.IsExhausted && unit.Reporter.ErrorCount == 0)
            unit.Reporter.GiveUp(default, Evaluator.ExhaustedMessage);
        return !unit.Layout.GuessedWrong;
    }

    static void Check(Unit unit)
    {
        foreach (var check in unit.LateChecks)
            check();
        if (unit.Format == OutputFormat.Raw && unit.Origins.Count > 0 && unit.Reporter.ErrorCount == 0)
            RawImage.WarnOfMovedCode(unit);
    }

    static AssemblyOutput Package(
        Unit unit, ObjectFile? objectFile, IReadOnlyList<SourceFile> sources, List<string> dependencies)
    {
        var reports = unit.Options.WithReports ? new Reports(unit) : null;
        if (unit.Options.ReadOnly)
            return new(unit.Format, [], null, null, null, dependencies, reports);
        var debug = unit.Options.WithDebugInfo ? new DebugInfoBuilder(unit).Build() : null;
        if (objectFile is not null)
        {
            objectFile = objectFile with { Debug = debug };
            byte[] written = ObjectWriter.Write(objectFile);
            return new(unit.Format, written, objectFile, null, debug, dependencies, reports);
        }
        var image = ImageBuilder.Build(unit);
        byte[] bytes = ImageBuilder.Write(unit, image, sources.Count > 0 ? sources[0].Path : "");
        return new(unit.Format, bytes, null, image, debug, dependencies, reports);
    }
}
