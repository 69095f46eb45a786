using Coco6809.Debugging.Sessions;

namespace Coco6809.Cli.Dap;

/// <summary>Which hits of a breakpoint stop the run: <c>==2</c>, <c>&gt;=3</c>, <c>%10</c> and so on.</summary>
static class HitCondition
{
    /// <summary>Hits count from 1. A number alone means from that hit on. Null for no condition.</summary>
    public static Func<int, bool>? Parse(string? condition)
    {
        string text = condition?.Replace(" ", "") ?? "", digits = text.TrimStart('<', '>', '=', '!', '%');
        return (text[..^digits.Length], Expression.ParseNumber(digits is "" ? "?" : digits)) switch
        {
            _ when text == "" => null,
            ("" or ">=", { } count) => hit => hit >= count,
            (">", { } count) => hit => hit > count,
            ("=" or "==", { } count) => hit => hit == count,
            ("!=", { } count) => hit => hit != count,
            ("<", { } count) => hit => hit < count,
            ("<=", { } count) => hit => hit <= count,
            ("%", > 0 and { } count) => hit => hit % count == 0,
            _ => throw new DebuggerException($"`{condition}` is not a hit condition such as 3, == 3, > 3 or % 3"),
        };
    }
}
