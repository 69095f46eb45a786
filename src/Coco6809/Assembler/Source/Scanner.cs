using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>A place in the line being parsed, and the first thing found wrong with that line.</summary>
sealed class Scanner
{
    const ulong Spaces = 0x2020202020202020;

    byte[] text = [];
    int end;
    int problemAt;
    string? hint;
    Slice marked;
    SourceLine line;

    public ref readonly SourceLine Line => ref line;

    public int Position { get; set; }

    /// <summary>The <c>newsource</c> pragma: a space does not end the operand.</summary>
    public bool AllowsSpaces { get; set; }

    public string? Problem { get; private set; }

    /// <summary>The next byte, or 0 at the end of the line.</summary>
    public int Peek
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Position < end ? text[Position] : 0;
    }

    /// <summary>The next byte, in lower case if it is a letter.</summary>
    public int PeekLower => Fold(Peek);

    public bool AtEnd => Position >= end;

    public bool AtBreak => Position >= end || IsSpace(text[Position]);

    public ReadOnlySpan<byte> Rest
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => new(text, Position, end - Position);
    }

    /// <summary>What comes next, up to a space.</summary>
    public Slice Ahead => new(text, Position, WordLength(Rest));

    /// <summary>What comes next, for a message.</summary>
    public string Found => AtBreak ? "the end of the operand" : $"`{SourceText.ToText(Ahead.Span)}`";

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSpace(int character) => character <= ' ' && character is ' ' or (>= '\t' and <= '\r') or 0;

    public static int Fold(int character) => character is >= 'A' and <= 'Z' ? character | 0x20 : character;

    public static bool IsDigit(int character) => character is >= '0' and <= '9';

    public static bool IsLetter(int character) => (character | 0x20) is >= 'a' and <= 'z';

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsSymbolPart(int character) =>
        IsLetter(character) || IsDigit(character) || character is '_' or '.' or '$' or '@' or '?' or >= 0x80;

    public void Start(in SourceLine next)
    {
        if (next.Frame != line.Frame)
            text = next.Frame.Text;
        line = next;
        (Position, end) = (next.Start, next.Start + next.Length);
        Problem = null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int PeekAt(int ahead) => Position + ahead < end ? text[Position + ahead] : 0;

    public int Next() => Position < end ? text[Position++] : 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Slice Since(int start) => new(text, start, Position - start);

    public void SkipSpaces()
    {
        var rest = Rest;
        int count = 0;
        // Sources are set in columns, so spaces come in runs.
        for (int run = sizeof(ulong); run == sizeof(ulong) && rest.Length - count >= sizeof(ulong); count += run)
            run = BitOperations.TrailingZeroCount(BinaryPrimitives.ReadUInt64LittleEndian(rest[count..]) ^ Spaces) / 8;
        while (count < rest.Length && IsSpace(rest[count]))
            count++;
        Position += count;
    }

    /// <summary>Skips spaces where the source's dialect allows them inside an operand.</summary>
    public void SkipGap()
    {
        if (AllowsSpaces)
            SkipSpaces();
    }

    public void SkipRest() => Position = end;

    /// <summary>What follows an operation that takes no operand is a comment.</summary>
    public void SkipComment()
    {
        if (!AllowsSpaces)
            SkipRest();
    }

    /// <summary>Consumes a punctuation mark or a lower-case letter, in either case, if it comes next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Take(char wanted)
    {
        SkipGap();
        if (PeekLower != wanted)
            return false;
        Position++;
        SkipGap();
        return true;
    }

    /// <summary>Consumes a lower-case word, in any case, if it comes next.</summary>
    public bool Take(string word)
    {
        for (int i = 0; i < word.Length; i++)
        {
            if (Fold(PeekAt(i)) != word[i])
                return false;
        }
        Position += word.Length;
        return true;
    }

    public void Expect(char wanted)
    {
        if (!Take(wanted))
            Expected($"`{wanted}`");
    }

    public void Expected(string what) => Fail($"expected {what} but found {Found}", marked: Ahead);

    /// <summary>Consumes a symbol's name, or a number that starts with a digit.</summary>
    public Slice Name()
    {
        var rest = Rest;
        int length = 0;
        while (length < rest.Length && (IsSymbolPart(rest[length]) || rest[length] is (byte)'{' or (byte)'}'))
            length++;
        Position += length;
        CheckNameLength(length);
        return Since(Position - length);
    }

    /// <summary>Listings, objects and debug info repeat a name at each use.</summary>
    public void CheckNameLength(int length)
    {
        if (length > Limits.NameBytes)
            Fail($"this name is over the limit of {Limits.NameBytes} characters");
    }

    /// <summary>Consumes up to the next space, or up to either of two marks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Slice Word(char stop = ' ', char otherStop = ' ')
    {
        var rest = Rest;
        int count = 0;
        while (count < rest.Length && rest[count] is var next && !IsSpace(next) && next != stop && next != otherStop)
            count++;
        Position += count;
        return Since(Position - count);
    }

    /// <summary>Notes what is wrong, unless something already is. Parsing may go on; its results are dropped.</summary>
    /// <param name="marked">The part of the line that is wrong; by default its operand.</param>
    public void Fail(string problem, string? hint = null, Slice marked = default)
    {
        if (Problem is null)
            (Problem, this.hint, this.marked, problemAt) = (problem, hint, marked, Position);
    }

    /// <summary>
    /// Reports the problem, or its likelier cause if a look-alike character comes before the end of its word.
    /// </summary>
    public void Report(Reporter reporter)
    {
        int stop = problemAt + WordLength(text.AsSpan(problemAt, end - problemAt));
        if (!reporter.ReportPasted(line, new(text, line.Start, stop - line.Start)))
            reporter.Error(line, Problem!, Habits.OfOperand(line, problemAt - line.Start) ?? hint, marked);
    }

    static int WordLength(ReadOnlySpan<byte> rest) =>
        rest.IndexOfAny(" \t"u8) is >= 0 and var space ? space : rest.Length;
}
