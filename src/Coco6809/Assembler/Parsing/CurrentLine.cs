namespace Coco6809.Assembler;

/// <summary>The line being read, what it has made so far, and the pragmas in force on it.</summary>
sealed class CurrentLine
{
    public Scanner Scanner { get; } = new();

    public ref readonly SourceLine Source => ref Scanner.Line;

    public Pragmas Pragmas { get; set; }

    /// <summary>The line's label, until something defines it or takes it as a name.</summary>
    public Slice Label { get; set; }

    /// <summary>The line's statement, if it has made one.</summary>
    public Statement? Statement { get; set; }

    /// <summary>The first label or variable that the line names, or failing that its first unknown name.</summary>
    public Node? Mentioned { get; set; }

    /// <summary>Null unless reports were asked for.</summary>
    public ListedLine? Listed { get; set; }

    public bool Is6809 => Pragmas.Has(Pragmas.Only6809);

    public void Start(in SourceLine source)
    {
        Scanner.Start(source);
        Scanner.AllowsSpaces = false;
        (Label, Statement, Mentioned) = (default, null, null);
    }

    /// <summary>Takes the line's label as the name of something, so that it is not defined as an address.</summary>
    public Slice TakeLabel(string directive)
    {
        var name = Label;
        Label = default;
        if (name.IsEmpty)
            Scanner.Fail($"`{directive}` needs a name before it, in the first column");
        return name;
    }
}
