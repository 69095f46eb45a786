using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging.Coverage;

/// <summary>The counts of a line that made instructions.</summary>
sealed class LineCoverage
{
    public long Runs { get; set; }

    public long Cycles { get; set; }

    /// <summary>One for each conditional branch that the line made. A line in a macro makes one at each call.</summary>
    public List<(long Taken, long NotTaken)> Branches { get; } = [];

    /// <summary>The routines that start at the line.</summary>
    public SortedSet<string> Routines => field ??= new(StringComparer.Ordinal);

    public int WaysGone => Branches.Sum(branch => Math.Sign(branch.Taken) + Math.Sign(branch.NotTaken));
}

/// <summary>A branch counts as two: taken, and not.</summary>
readonly record struct CoverageTotals(int LinesRun, int Lines, int BranchesGone, int Branches)
{
    public static CoverageTotals Of(IEnumerable<LineCoverage> lines) => lines.Aggregate(
        default(CoverageTotals),
        (sum, line) => new(
            sum.LinesRun + Math.Sign(line.Runs), sum.Lines + 1, sum.BranchesGone + line.WaysGone,
            sum.Branches + 2 * line.Branches.Count));
}

/// <summary>Coverage by file and line, summed over any runs on any threads.</summary>
sealed class SourceCoverage
{
    readonly Lock adding = new();
    readonly Dictionary<(long Identity, DebugSection? First), Subject> subjects = [];

    sealed record Subject(ImageSymbols Symbols, Dictionary<int, InstructionCount> Counts)
    {
        public CodeImage Image => Symbols.Image;

        public IReadOnlyList<DebugLine> Lines => Symbols.Lines;
    }

    /// <param name="sources">All its images count, whether or not they ran.</param>
    /// <param name="bystanders">Those of its images that count only if they ran.</param>
    public void Add(CoverageRecorder run, SourceMap sources, IEnumerable<CodeImage>? bystanders = null)
    {
        lock (adding)
        {
            foreach (var image in sources.Images.Except(bystanders?.Where(each => !run.HasRun(each)) ?? []))
            {
                // The same bytes may have come from other sources in another build.
                var key = (image.Identity, sources.Sections(image) is [var first, ..] ? first : null);
                if (!subjects.TryGetValue(key, out var subject))
                    subjects[key] = subject = new(sources.Of(image)!, []);
                foreach (var (offset, more) in run.Counts(image))
                {
                    var sum = subject.Counts.GetValueOrDefault(offset);
                    subject.Counts[offset] =
                        new(sum.Runs + more.Runs, sum.Taken + more.Taken, sum.Cycles + more.Cycles);
                }
            }
        }
    }

    /// <summary>By path from the current folder, then by line.</summary>
    public SortedDictionary<string, SortedDictionary<int, LineCoverage>> Files()
    {
        var files = new SortedDictionary<string, SortedDictionary<int, LineCoverage>>(StringComparer.Ordinal);
        Dictionary<string, string> paths = [];
        LineCoverage At(SourceLocation location)
        {
            if (!paths.TryGetValue(location.File, out string? path))
                paths[location.File] = path = Path.GetRelativePath(".", location.File);
            if (!files.TryGetValue(path, out var lines))
                files[path] = lines = [];
            return lines.GetValueOrDefault(location.Line) ?? (lines[location.Line] = new());
        }

        lock (adding)
        {
            foreach (var subject in subjects.Values)
            {
                Spread(subject, At);
                NameRoutines(subject, At);
            }
        }
        return files;
    }

    /// <summary>A routine is a label that is called, exported or the entry, or that no other code leads to.</summary>
    static void NameRoutines(Subject subject, Func<SourceLocation, LineCoverage> lineAt)
    {
        int Peek(int offset) => subject.Image.Bytes.ElementAtOrDefault(offset);
        var code = subject.Lines.Where(each => each.Kind == LineKind.Instruction && each.Offset < subject.Image.Size)
            .Select(line => (Line: line, Decoded: InstructionDecoder.Decode(Peek, line.Offset, CpuModel.Hd6309)))
            .ToList();
        HashSet<int?> called = [subject.Image.Entry], reached = [];
        foreach (var (line, decoded) in code)
        {
            (decoded.Flow == Flow.Call ? called : reached).Add(decoded.Target);
            reached.Add(decoded.EndsFlow ? null : line.Offset + line.Length);
        }
        foreach (var (line, _) in code)
        {
            if (subject.Symbols.LabelExactlyAt(line.Offset) is { Symbol: { IsLocal: false } label }
                && (label.IsExported || called.Contains(line.Offset) || !reached.Contains(line.Offset)))
            {
                lineAt(line.Location).Routines.Add(label.Name);
            }
        }
    }

    static SourceLocation? Caller(SourceLocation location) => location.Macro is null ? null : location.Parent;

    /// <summary>A macro's instructions count for their own lines, and for the line that called it.</summary>
    static void Spread(Subject subject, Func<SourceLocation, LineCoverage> lineAt)
    {
        Dictionary<LineCoverage, int> branchesSeen = [];
        HashSet<SourceLocation> begun = [];
        int Peek(int offset) => subject.Image.Bytes.ElementAtOrDefault(offset);
        foreach (var made in subject.Lines.Where(each => each.Kind == LineKind.Instruction))
        {
            if (made.Offset >= subject.Image.Size)
                continue;
            var count = subject.Counts.GetValueOrDefault(made.Offset);
            for (var location = made.Location; location is not null; location = Caller(location))
            {
                var line = lineAt(location);
                line.Runs += begun.Add(location) ? count.Runs : 0;
                line.Cycles += count.Cycles;
            }
            if (InstructionDecoder.Decode(Peek, made.Offset, CpuModel.Hd6309).Flow != Flow.Branch)
                continue;
            var own = lineAt(made.Location);
            int index = branchesSeen[own] = branchesSeen.GetValueOrDefault(own, -1) + 1;
            if (index == own.Branches.Count)
                own.Branches.Add(default);
            var (taken, notTaken) = own.Branches[index];
            own.Branches[index] = (taken + count.Taken, notTaken + count.Runs - count.Taken);
        }
    }
}
