namespace Coco6809.Text;

/// <summary>The comment <c>; coco: allow NAME</c>, which turns warnings off for its line.</summary>
static class Allowance
{
    public const string Marker = "coco: allow";

    /// <summary>Several names may follow the marker, with commas or spaces between them.</summary>
    public static bool Covers(string line, string name) =>
        line.IndexOf(Marker, StringComparison.OrdinalIgnoreCase) is >= 0 and var at
        && line[(at + Marker.Length)..].Split([' ', '\t', ',', ';']).Contains(name);
}
