using Coco6809.Isa;

namespace Coco6809.Analysis;

/// <summary>What a routine has put on the stack, above its return address.</summary>
/// <param name="Bytes">A letter for each, from the top: <c>Xx</c> are the halves of X, and <c>?</c> is
/// anything.</param>
/// <param name="Overdrawn">How many bytes it has taken off that it did not put there.</param>
readonly record struct StackPicture(string Bytes, int Overdrawn = 0)
{
    /// <summary>Marks a value that was worked out, which may well be an address to go to.</summary>
    public const char Computed = '!';

    public static StackPicture Empty => new("");

    public int Depth => Bytes.Length - Overdrawn;

    public static string Spell(Holder register) => register switch
    {
        Holder.Cc => "c",
        Holder.A => "a",
        Holder.B => "b",
        Holder.Dp => "d",
        Holder.W => "Ww",
        Holder.X => "Xx",
        Holder.Y => "Yy",
        Holder.U => "Uu",
        _ => "!!",
    };

    public static string Spell(int postbyte) => string.Concat(StackOrder.Of(postbyte).Select(Spell));

    /// <summary>Such as <c>a,x</c>; null if the bytes are not whole registers.</summary>
    public static string? Name(string bytes)
    {
        string whole = bytes.Replace("Xx", "X").Replace("Yy", "Y").Replace("Uu", "U").Replace("Ww", "W");
        return whole.Any("?!xyuw".Contains) || Array.Exists(['X', 'Y', 'U', 'W'], IsSplit)
            ? null
            : string.Join(',', whole.Select(each => each switch { 'c' => "cc", 'd' => "dp", _ => $"{each}" }))
                .ToLowerInvariant();

        bool IsSplit(char high) => bytes.Count(high) != bytes.Count(char.ToLowerInvariant(high));
    }

    public StackPicture Push(string bytes) => this with { Bytes = bytes + Bytes };

    /// <summary>A negative count makes room.</summary>
    public StackPicture Drop(int count) => count < 0 ? Push(new('?', -count))
        : count <= Bytes.Length ? this with { Bytes = Bytes[count..] }
        : new("", Overdrawn + count - Bytes.Length);

    public StackPicture Overwrite(int offset, int count)
    {
        int start = Math.Clamp(offset, 0, Bytes.Length), end = Math.Clamp(offset + count, start, Bytes.Length);
        return this with { Bytes = Bytes[..start] + new string(Computed, end - start) + Bytes[end..] };
    }
}
