using System.Text;
using System.Text.Unicode;

namespace Coco6809.Text;

/// <summary>A part of a line, in UTF-16 code units from 0. A tab is one. <c>End</c> is just past the part.</summary>
readonly record struct Columns(int Start, int End)
{
    /// <summary>The columns of some bytes of a line, which is read as <see cref="SourceText"/> reads it.</summary>
    public static Columns Of(ReadOnlySpan<byte> line, int start, int length) =>
        Ascii.IsValid(line) || !Utf8.IsValid(line)
        ? new(start, start + length)
        : new(Encoding.UTF8.GetCharCount(line[..start]), Encoding.UTF8.GetCharCount(line[..(start + length)]));
}

/// <summary>Some text in a file.</summary>
/// <param name="Line">From 1.</param>
readonly record struct SourceSpan(string File, int Line, Columns Columns);
