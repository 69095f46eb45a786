using Coco6809.Comparison.Workloads;
using Coco6809.Formats;
using static Coco6809.Comparison.Inputs;

namespace Coco6809.Comparison.Speed;

static class LinkerRows
{
    public static Row[] All =>
    [
        Objects("link-ten", 10),
        Objects("link-hundred", 100),
        Objects("link-thousand", 1000),
        new("link-library", "`coco link` on 1,000 library members, with a map", "lwlink", [Lwlink], RaceLibrary),
        new("growth-link", "`coco link` on an archive of 10,000", "One of 1,000", [], Growth),
    ];

    static Row Objects(string name, int count) => new(
        name, $"`coco link` on {count:N0} objects", "lwlink", [Lwlink],
        bench => Link(bench, [.. Write(bench, LinkWorkload.Objects(count))]));

    static Race RaceLibrary(Bench bench)
    {
        var objects = LinkWorkload.Objects(1000);
        File.WriteAllBytes(bench.Scratch["librest.a"], Archive.Write(objects[1..]));
        return Link(bench, [.. Write(bench, objects[..1]), "-L.", "-lrest", "--map=map"]);
    }

    // Too large for OS-9, and too slow for lwlink.
    static Race Growth(Bench bench)
    {
        Func<Lap> Side(int count)
        {
            File.WriteAllBytes(bench.Scratch[$"{count}.a"], Archive.Write(LinkWorkload.Objects(count)));
            return () => new(bench.Coco("link", $"{count}.a", "--raw", "--no-warn=address-wraps", "--output=out"));
        }
        return new(new Heat(Side(10_000), Side(1000)));
    }

    static Race Link(Bench bench, string[] inputs)
    {
        string[] arguments = ["-fos9", "--output=out", .. inputs];
        Lap Linked(Child child) => new(child, bench.Scratch.Take("out") + bench.Scratch.Take("map"));
        var heat = new Heat(
            () => Linked(bench.Coco(["link", .. arguments])),
            () => Linked(bench.Run(Lwlink, arguments)));
        return new(heat) { LapsPerRound = 3 };
    }

    /// <returns>The files' names.</returns>
    static IEnumerable<string> Write(Bench bench, List<ArchiveMember> objects)
    {
        foreach (var (name, bytes) in objects)
            File.WriteAllBytes(bench.Scratch[name], bytes.Span);
        return objects.Select(member => member.Name);
    }
}
