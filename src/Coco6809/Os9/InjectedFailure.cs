using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Os9;

/// <summary>
/// Makes a system call fail without being carried out, so that a program's error paths can be tested.
/// </summary>
/// <param name="Occurrence">Which of the calls with that code, counting from 1 over all processes; 0 for each.</param>
sealed record InjectedFailure(int Call, int Occurrence, int Error)
{
    /// <summary>Reads <c>I$Write:3=248</c>, <c>I$Write:3=E$Full</c> or <c>I$Write=248</c>.</summary>
    /// <exception cref="FormatException">With a message for the user.</exception>
    public static InjectedFailure Parse(string text)
    {
        if (text.Split('=', StringSplitOptions.TrimEntries) is not [var which, var errorText]
            || which.Split(':', StringSplitOptions.TrimEntries) is not ({ Length: <= 2 } parts and [var name, ..]))
        {
            throw new FormatException($"`{text}` is not of the form CALL:N=ERROR, as in 'I$Write:3=248'");
        }
        if (Definitions.FindCall(name) is not { } call)
        {
            throw new FormatException($"there is no system call `{name}`" + (name is "I" or "F"
                ? "; put it in single quotes, or the shell takes the $ for a variable"
                : NearMiss.Find(name, Definitions.CallNames) is { } near ? $"; did you mean `{near}`?" : ""));
        }
        int occurrence = 0;
        if (parts.Length == 2 && (!int.TryParse(parts[1], out occurrence) || occurrence < 1))
            throw new FormatException($"`{parts[1]}` is not a count from 1 up");
        int error = int.TryParse(errorText, out int number) ? number : Definitions.FindError(errorText) ?? 0;
        return error is >= 1 and <= 255
            ? new(call, occurrence, error)
            : throw new FormatException($"`{errorText}` is neither an error from 1 to 255 nor a name such as E$Full");
    }

    /// <summary>The error for the <paramref name="count"/>th call with this code, or 0.</summary>
    public static int Find(IReadOnlyList<InjectedFailure> failures, int call, long count)
    {
        for (int i = 0; i < failures.Count; i++)
        {
            if (failures[i].Call == call && (failures[i].Occurrence == 0 || failures[i].Occurrence == count))
                return failures[i].Error;
        }
        return 0;
    }
}
