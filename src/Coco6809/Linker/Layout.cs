using Coco6809.Formats;

namespace Coco6809.Linker;

/// <summary>
/// The sections in the order of the output, with their addresses, and the symbols that describe them.
/// </summary>
/// <param name="Objects">The included objects.</param>
sealed record Layout(List<LinkedObject> Objects, List<LinkedSection> Sections)
{
    /// <summary>What the script's <c>basesympat</c> and <c>lensympat</c> define.</summary>
    public List<KeyValuePair<string, Definition>> SectionSymbols { get; } = [];

    public void DefineSectionSymbols(LinkScript script)
    {
        for (int i = 0; i < Sections.Count;)
        {
            var lowest = Sections[i];
            int length = 0;
            for (; i < Sections.Count && Sections[i].Name == lowest.Name; i++)
            {
                length += Sections[i].Source.Size;
                lowest = Sections[i].Address < lowest.Address ? Sections[i] : lowest;
            }
            if (script.BasePattern is not null)
                SectionSymbols.Add(new(Fill(script.BasePattern, lowest.Name), new(lowest, 0)));
            if (script.LengthPattern is not null)
                SectionSymbols.Add(new(Fill(script.LengthPattern, lowest.Name), new(null, length)));
        }
    }

    public LoadImage ToImage(int entry) =>
        new(
            [.. Sections.Where(section => section.HasBytes).Select(each => new ImageBlock(each.Address, each.Bytes))],
            entry);

    static string Fill(string pattern, string name) =>
        pattern.Split("%s", 2) is [var before, var after] ? before + name + after : pattern;
}
