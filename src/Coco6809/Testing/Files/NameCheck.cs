using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Testing.Files;

/// <summary>Judges what a test says of its program, which can be done only once that is built.</summary>
sealed class NameCheck(TestSpec spec, TrialSubject subject)
{
    IReadOnlyDictionary<string, ProgramSymbol> Symbols => subject.Symbols;

    /// <exception cref="TestFileException">A name or a key does not fit the program.</exception>
    public void Run()
    {
        var target = subject.Program.Target;
        if (target != TargetKind.Os9 && spec.Os9Key is { } key)
            throw key.Error($"`{key.Key}` is for an OS-9 program, but the target is {target.Word()}");
        if (target == TargetKind.Bare && spec.NeedsMachine)
            throw new TestFileException(
                spec.Line, "this test needs the whole machine, but the target is bare", "write target = \"decb\"");
        if (spec.Return is { } routine)
        {
            RequireLabel(routine.Call, "routine");
            Check(routine.State, routine.MemoryGiven);
        }
        foreach (var step in spec.Steps)
        {
            if (step.Source["until"] is { } label)
                RequireLabel(label, "label");
            Check(step.State, []);
        }
    }

    void RequireLabel(TomlValue name, string kind)
    {
        if (!subject.IsLabel(name.Text))
            throw Missing(name, kind, name.Text, symbol => symbol.Space == AddressSpace.Image, mayBeBuffer: false);
    }

    void Check(ExpectedState state, IReadOnlyList<Stated<MemoryBlock>> given)
    {
        bool IsGiven(string name) => given.Any(block => block.Value.Name == name);
        foreach (var (name, source) in state.NamesUsed)
        {
            if (!Symbols.ContainsKey(name) && !IsGiven(name))
                throw Missing(source, "symbol", name, _ => true, mayBeBuffer: spec.Return is not null);
        }
        foreach (var (block, source) in given.Concat(state.Memory))
        {
            var symbol = Symbols.GetValueOrDefault(block.Name);
            if (block.Name == spec.Return?.Call.Text)
                throw source.Error($"a buffer cannot have the routine's name, `{block.Name}`");
            if (!symbol.IsVariable && !(IsGiven(block.Name) && state.NamesUsed.Any(name => name.Value == block.Name)))
                throw Missing(source, "variable", block.Name, each => each.IsVariable, spec.Return is not null);
            // A table in a fixed program may go on over many lines, of which the label's is only the first.
            bool isTooLong = symbol.Space == AddressSpace.Data && block.Bytes.Length > symbol.Size;
            int declared = symbol.IsVariable ? symbol.Size : 0;
            int widest = spec.Return is null ? sizeof(int) : RoutineHarness.WidestNumber(subject);
            int size = block.Number is null ? declared : ProgramView.SizeOfNumber(declared, widest);
            if (block.Number is { } number ? !Fits(number, source, size) : isTooLong && size > 0)
            {
                throw source.Error(
                    $"this does not fit in `{block.Name}`, which has {size} byte{(size == 1 ? "" : "s")}");
            }
        }
    }

    static bool Fits(Operand number, TomlValue source, int size)
    {
        long stated = source.Content as long? ?? 0, values = 1L << 8 * size;
        return (number.Range?.From ?? stated) >= -values / 2 && (number.Range?.To ?? stated) < values;
    }

    TestFileException Missing(
        TomlValue source, string kind, string name, Func<ProgramSymbol, bool> fits, bool mayBeBuffer) => source.Error(
        $"the program has no {kind} `{name}`",
        Symbols.Count == 0 ? "it has no debug info; build it from sources, or link it with -g"
        : NearMiss.Find(name, Symbols.Where(each => fits(each.Value)).Select(each => each.Key)) is { } near
            ? $"did you mean `{near}`?"
        : mayBeBuffer ? "a new buffer needs `given.memory.NAME`, and a pointer to it such as `given.x = \"NAME\"`"
        : null);
}
