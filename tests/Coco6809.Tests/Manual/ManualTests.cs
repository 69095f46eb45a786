using System.Text.RegularExpressions;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Manual;

public partial class ManualTests
{
    static IEnumerable<string> AllPages =>
    [
        "README.md",
        "tools/Comparison/README.md",
        .. Directory.GetFiles(Repository.File("docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order(),
    ];

    public static TheoryData<string> Pages => [.. AllPages];

    public static TheoryData<string> PagesWithCommands =>
        [.. AllPages.Where(page => Read(page).Contains("```console"))];

    [Theory]
    [MemberData(nameof(PagesWithCommands))]
    public void Commands_print_what_the_page_shows(string page)
    {
        using var run = new PageRun(disk: null);
        Assert.NotEqual(0, run.Follow(Read(page)));
    }

    [Fact]
    public void The_tutorial_works_to_its_end_on_real_NitrOS9()
    {
        using var run = new PageRun(RealSystem.DiskPath(level: 2));
        string page = Read("docs/tutorial.md");
        Assert.Equal(page.Split("\n$ ").Length - 1, run.Follow(page));
    }

    [Fact]
    public void A_page_that_shows_other_output_fails()
    {
        using var run = new PageRun(disk: null);
        var failure = Record.Exception(() => run.Follow("```console\n$ echo $?\n...\n1\n```\n"));
        Assert.Contains("but the command printed\n0", failure?.Message);
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void Links_lead_somewhere(string page)
    {
        foreach (Match link in LocalLink().Matches(Read(page)))
        {
            var (file, anchor) = (link.Groups[1].Value, link.Groups[2].Value);
            string target = file == "" ? page : Path.Join(Path.GetDirectoryName(page), file);
            Assert.True(Path.Exists(Repository.File(target)), $"{link.Value} leads nowhere");
            if (anchor != "")
                Assert.Contains(anchor, Read(target).Split('\n').Where(line => line.StartsWith('#')).Select(Anchor));
        }
    }

    [Fact]
    public void The_README_leads_to_every_page() => Assert.All(
        AllPages.Where(page => page.StartsWith("docs/", StringComparison.Ordinal)),
        page => Assert.Contains($"]({page})", Read("README.md")));

    static string Read(string page) => File.ReadAllText(Repository.File(page));

    /// <summary>As GitHub makes one from a heading.</summary>
    static string Anchor(string heading) => string.Concat(heading.TrimStart('#').Trim().ToLowerInvariant()
        .Replace(' ', '-').Where(letter => char.IsLetterOrDigit(letter) || letter is '-' or '_'));

    [GeneratedRegex(@"\]\((?!https?:)([^)#]*)#?([^)]*)\)")]
    private static partial Regex LocalLink();
}
