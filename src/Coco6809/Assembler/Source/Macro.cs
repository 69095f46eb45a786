namespace Coco6809.Assembler;

/// <param name="isFolded">Defined with <c>noexpand</c>: a listing shows its bytes on the calling line.</param>
sealed class Macro(Slice name, SourceLine definition, bool isFolded) : Named(name)
{
    readonly List<SourceLine> body = [];

    public SourceLine Definition => definition;

    public List<SourceLine> Body => body;

    public bool IsFolded => isFolded;

    /// <summary>The bytes of the body, before any argument is put in.</summary>
    public int Length { get; private set; }

    public void Add(in SourceLine line)
    {
        body.Add(line);
        Length += line.Length;
    }

    /// <summary>A line of the body, from 1.</summary>
    public SourceLine Line(int number) => body[Math.Min(number, body.Count) - 1];
}
