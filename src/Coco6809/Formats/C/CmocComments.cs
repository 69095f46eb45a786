using Coco6809.Text;

namespace Coco6809.Formats.C;

/// <summary>A parameter or a local, as CMOC lists it.</summary>
/// <param name="Offset">From U; null in a function that has no frame pointer.</param>
sealed record FrameEntry(string Name, int? Offset, int Size, string TypeName, int Line, bool IsParameter);

sealed record CmocFunction(string Name, List<FrameEntry> Frame);

/// <summary>What the comments in CMOC's assembly say: the C line of each line, and each function's frame.</summary>
sealed class CmocComments
{
    const string Function = "* FUNCTION ", DefinedAt = "(): defined at ", Line = "* Line ", Condition =
        "while condition at ";

    readonly List<SourceLocation?> places = [];

    public CmocComments(IEnumerable<string> assembly)
    {
        SourceLocation? place = null;
        bool inParameters = false;
        foreach (string line in assembly)
        {
            if (line.StartsWith(Function, StringComparison.Ordinal) && line.Split(DefinedAt, 2) is [var head, var at])
            {
                Functions.Add(new(head[Math.Min(Function.Length, head.Length)..], []));
                place = Place(at);
            }
            else if (line.StartsWith(Line, StringComparison.Ordinal))
            {
                place = Place(line[Line.Length..]) ?? place;
            }
            else if (line.Split('\t', StringSplitOptions.RemoveEmptyEntries) is [_, "EQU", "*", var remark]
                && remark.Split(Condition, 2) is ["" or "do-", var condition])
            {
                place = Place(condition) ?? place;
            }
            else if (line.StartsWith("* END FUNCTION ", StringComparison.Ordinal) || line == "\tENDSECTION")
            {
                place = null;
            }
            else if (line is "* Formal parameter(s):" or "* Local non-static variable(s):")
            {
                inParameters = line[2] == 'F';
            }
            else if (Functions.Count > 0 && Entry(line, inParameters) is { } entry)
            {
                Functions[^1].Frame.Add(entry);
            }
            places.Add(place);
        }
    }

    public List<CmocFunction> Functions { get; } = [];

    /// <summary>The C line that a line of the assembly was made from, if it was made from one.</summary>
    public SourceLocation? PlaceOf(int line) => places.ElementAtOrDefault(line - 1);

    /// <summary>Reads <c>FILE:LINE</c>, which may be followed by a colon and more. The file may have colons.</summary>
    public static SourceLocation? Place(string text)
    {
        for (int colon = text.IndexOf(':'); colon > 0; colon = text.IndexOf(':', colon + 1))
        {
            var rest = text.AsSpan(colon + 1);
            var digits = rest.IndexOf(':') is >= 0 and var end ? rest[..end] : rest;
            if (int.TryParse(digits, out int line) && line > 0)
                return new(text[..colon], line);
        }
        return null;
    }

    /// <summary>Such as <c>*     -2,U:    2 bytes: acc: int: line 6</c>. The type's name may have a colon.</summary>
    static FrameEntry? Entry(string line, bool isParameter) =>
        line is ['*', ' ', .. var text]
        && text.Split(": ", StringSplitOptions.TrimEntries)
        is [var place, var size, var name, .. var type, var declared]
        && place.Split(',') is [var distance, var register] && int.TryParse(distance, out int offset)
        && size.Split(' ') is [var count, "byte" or "bytes"] && ushort.TryParse(count, out ushort bytes)
        && declared.Split(' ') is ["line", var digits] && int.TryParse(digits, out int number)
            ? new(name, register == "U" ? offset : null, bytes, string.Join(": ", type), number, isParameter)
            : null;
}
