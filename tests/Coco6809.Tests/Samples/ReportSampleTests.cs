using System.Text.Json.Nodes;

namespace Coco6809.Tests.Samples;

/// <summary>
/// Version 1 wrote the samples, which are never made again. A report may gain fields and its messages may be reworded,
/// but all else that a user's script reads must stay.
/// </summary>
public sealed class ReportSampleTests : IDisposable
{
    readonly Scratch scratch = new();

    public ReportSampleTests()
    {
        foreach (string path in Directory.GetFiles(Repository.File("tests/Coco6809.Tests/Samples/report-1")))
            File.Copy(path, scratch[Path.GetFileName(path)]);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_report_of_a_run_has_all_that_it_had()
    {
        scratch.Coco("run", "--check", "--report", "now.json", "fault.asm");
        AssertKept(JsonNode.Parse(scratch.Read("run.json")), JsonNode.Parse(scratch.Read("now.json")));
    }

    [Fact]
    public void The_report_of_verify_has_all_that_it_had()
    {
        foreach (string name in new[] { "fault", "crash" })
            scratch.Coco("run", "-g", "-o", name, $"{name}.asm");
        scratch.Write("short", scratch.Read("fault")[..20]);
        string report = scratch.Coco("verify", "--json", "fault", "crash", "short").Output;
        AssertKept(JsonNode.Parse(scratch.Read("verify.json")), JsonNode.Parse(report));
    }

    static void AssertKept(JsonNode? sample, JsonNode? now)
    {
        if (sample is JsonArray items)
        {
            Assert.Equal(items.Count, now!.AsArray().Count);
            Assert.All(items, (item, index) => AssertKept(item, now[index]));
        }
        else if (sample is JsonObject fields)
        {
            Assert.All(fields, field => Assert.True(now!.AsObject().ContainsKey(field.Key), field.Key));
            Assert.All(
                fields.Where(field => field.Key != "message"), field => AssertKept(field.Value, now![field.Key]));
        }
        else
        {
            Assert.Equal(sample?.ToJsonString(), now?.ToJsonString());
        }
    }
}
