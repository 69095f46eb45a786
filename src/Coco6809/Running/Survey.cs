using Coco6809.Analysis;
using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>A source as it was assembled.</summary>
/// <param name="Analysis">Null if it has errors, since the flow through a missing line is not known.</param>
sealed record SurveyedSource(string Path, AssemblyResult Result, CodeAnalysis? Analysis);

/// <summary>Builds sources to learn about them, with nothing written or run.</summary>
sealed class Survey(Diagnostics diagnostics)
{
    public List<SurveyedSource> Sources { get; } = [];

    /// <summary>The assembler's, the linker's and the analysis's.</summary>
    public Diagnostics Diagnostics => diagnostics;

    /// <summary>Assembles and links a program. It need have no entry, as a library has none.</summary>
    public void AddProgram(BuildRequest request) => Add(request,
        (asked, messages) => ProgramBuilder.Build(asked with { EntryIsOptional = true }, messages));

    /// <summary>Assembles a source that may be only a part of a program. Any other kind of file is an error.</summary>
    public void AddSource(BuildRequest request, string path) => Add(
        request with { Inputs = [path] },
        (asked, messages) =>
        {
            byte[] bytes = asked.Unsaved?.Find(path) ?? InputFile.Read(path);
            if (ObjectReader.IsObject(bytes) || Archive.IsArchive(bytes))
                return;
            if (CBuilder.IsC(path))
                messages.Error(new(path, 0), "only assembly can be analyzed", "`coco run --check` checks C");
            else if (asked.Unsaved is null && !ProgramBuilder.IsSource(path, bytes))
                messages.Error(new(path, 0), "this is not a source", "`coco disasm` makes one of a program");
            else // With a target, code needs neither a section nor an `org`.
                ProgramBuilder.Assemble(asked with { Target = Fixed(asked.Target) }, path, bytes, messages);
        });

    static TargetKind Fixed(TargetKind? target) => target is null or TargetKind.Os9 ? TargetKind.Decb : target.Value;

    void Add(BuildRequest request, Action<BuildRequest, Diagnostics> build)
    {
        // An error in an earlier program must not keep this one from being linked.
        var messages = diagnostics.Alike();
        int first = Sources.Count;
        try
        {
            build(request with { Assembled = Analyze }, messages);
        }
        catch (HostFileException failure)
        {
            messages.Error(null, failure.Message);
        }
        diagnostics.AddAll(messages.Items);
        foreach (var warning in Sources.Skip(first).Select(each => each.Analysis).OfType<CodeAnalysis>()
            .SelectMany(FlowWarnings.Of).DistinctBy(each => (each.Name, each.Span)))
        {
            diagnostics.Report(warning);
        }

        void Analyze(string path, AssemblyResult result) => Sources.Add(new(path, result,
            result.Messages.Any(each => each.Name is null) ? null : new(result.Statements, request.Cancellation)));
    }
}
