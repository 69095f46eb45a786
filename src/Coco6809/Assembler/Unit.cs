namespace Coco6809.Assembler;

/// <summary>One assembly in progress: what the parser found, for the later passes to finish.</summary>
sealed class Unit
{
    public Unit(AssemblyOptions options, OutputFormat format, Reporter reporter, bool cautious)
    {
        (Options, Format, Reporter) = (options, format, reporter);
        Symbols = new(reporter, format == OutputFormat.Object);
        Evaluator = new(Symbols, reporter);
        Layout = new(Evaluator, reporter, cautious);
        IsAs425 = options.Release == Lwtools.Newer;
        Names = options.WithNames ? new() : null;
    }

    public AssemblyOptions Options { get; }

    public OutputFormat Format { get; }

    /// <summary>The bytes of LWTOOLS 4.25 are wanted, not those of 4.24.</summary>
    public bool IsAs425 { get; }

    public Reporter Reporter { get; }

    public SymbolTable Symbols { get; }

    public Evaluator Evaluator { get; }

    public Layout Layout { get; }

    /// <summary>Null unless names were asked for.</summary>
    public NameRecorder? Names { get; }

    public List<Statement> Statements { get; } = [];

    /// <summary>For each <c>org</c>, how many statements come before it.</summary>
    public List<int> Origins { get; } = [];

    /// <summary>Looks for warnings that need every value, or every use of a name. They run last.</summary>
    public List<Action> LateChecks { get; } = [];

    public List<Section> Sections { get; } = [];

    /// <summary>Empty unless reports were asked for.</summary>
    public List<ListedLine> Lines { get; } = [];

    public List<string> SourcePaths { get; } = [];

    public List<string> BinaryPaths { get; } = [];

    /// <summary>What every statement emitted, end to end.</summary>
    public ReadOnlyMemory<byte> Code { get; set; }

    /// <summary>Some statement takes up room without emitting bytes.</summary>
    public bool HasGaps { get; set; }

    public bool HasMissingInclude { get; set; }

    public int Entry { get; set; }

    /// <summary>Reading stopped at a <c>mod</c>, and must start again for the OS-9 format.</summary>
    public bool WantsModule { get; set; }

    public ReadOnlyMemory<byte> CodeOf(Statement statement) => Code.Slice(statement.CodeStart, statement.CodeLength);

    /// <summary>A value as a number, counting from the start of <paramref name="section"/> if there is one.</summary>
    public int? OffsetIn(Section? section, Value value) => Evaluator.WithinSection(value, section);
}
