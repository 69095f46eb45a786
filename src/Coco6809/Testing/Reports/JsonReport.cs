using System.Text;
using System.Text.Json;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Testing.Reports;

/// <summary>The file of <c>--report</c>, and its comparison with a later run.</summary>
static class JsonReport
{
    public const int Version = 1;

    /// <param name="trouble">Why the run is not whole, if it is not.</param>
    public static void WriteFields(Utf8JsonWriter json, IReadOnlyList<CaseResult> results, string? trouble)
    {
        if (trouble is not null)
            json.WriteString("error", trouble);
        json.WriteStartArray("tests");
        foreach (var result in results)
        {
            json.WriteStartObject();
            json.WriteString("file", Portable(result.Case.Spec.File.Path));
            json.WriteString("name", result.Case.Name);
            json.WriteString("result", result.Word);
            if (result.Passed)
                json.WriteNumber("cycles", result.Cycles);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteStartArray("modules");
        foreach (var (name, size) in Sizes(results))
        {
            json.WriteStartObject();
            json.WriteString("name", name);
            json.WriteNumber("size", size);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    /// <summary>The cycles and the sizes of an earlier report, by what they are of.</summary>
    /// <exception cref="HostFileException">It is no such report.</exception>
    public static Dictionary<(string Name, string Unit), long> Read(string path)
    {
        try
        {
            using var document = JsonDocument.Parse(SourceText.Decode(InputFile.Read(path)));
            var root = document.RootElement;
            if (root.GetProperty("version").GetInt32() is not Version and var other)
                throw new HostFileException($"{path} is of version {other}, and this `coco` reads version {Version}");
            Dictionary<(string, string), long> figures = [];
            foreach (var test in root.GetProperty("tests").EnumerateArray())
            {
                if (test.TryGetProperty("cycles", out var cycles))
                    figures[($"{test.GetProperty("file")}:{test.GetProperty("name")}", "cycles")] = cycles.GetInt64();
            }
            foreach (var module in root.GetProperty("modules").EnumerateArray())
                figures[($"{module.GetProperty("name")}", "bytes")] = module.GetProperty("size").GetInt64();
            return figures;
        }
        catch (Exception failure) when (
            failure is JsonException or KeyNotFoundException or InvalidOperationException or FormatException)
        {
            throw new HostFileException($"cannot read {path}: it is not a file from `coco test --report`", failure);
        }
    }

    /// <summary>A line for each test and module that has moved.</summary>
    public static string Moves(Dictionary<(string Name, string Unit), long> before, IReadOnlyList<CaseResult> results)
    {
        var text = new StringBuilder();
        var (same, fresh) = (0, 0);
        foreach (var (name, unit, now) in results.Where(each => each.Passed)
            .Select(each => ($"{Portable(each.Case.Spec.File.Path)}:{each.Case.Name}", "cycles", each.Cycles))
            .Concat(Sizes(results).Select(each => (each.Name, "bytes", each.Size))))
        {
            if (!before.TryGetValue((name, unit), out long then))
                fresh++;
            else if (then == now)
                same++;
            else
                text.Append(
                    $"moved {Visible.Text(name)}: {then} to {now} {unit} ({now - then:+0;-0}{Share(then, now)})\n");
        }
        return text.Append($"baseline: {same} unchanged{(fresh > 0 ? $", {fresh} not in it" : "")}\n").ToString();
    }

    static string Share(long then, long now) =>
        then == 0 ? "" : FormattableString.Invariant($", {100.0 * (now - then) / then:+0.0;-0.0}%");

    static string Portable(string path) => path.Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>Builds of one source are told apart by their CPU and their test's defines.</summary>
    static IEnumerable<(string Name, long Size)> Sizes(IReadOnlyList<CaseResult> results) =>
        results.Where(result => result.Skip is null).SelectMany(
            result => result.Case.Subject.Preloaded.Prepend(result.Case.Subject.Program)
                .Select(program => (Name: NameOf(program, result.Case), (long)program.Bytes.Length)))
        .DistinctBy(each => each.Name);

    static string NameOf(BuiltProgram program, TestCase test) => Portable(program.Name)
        + (test.Variation.Cpu == CpuModel.Hd6309 ? " --cpu 6309" : "")
        + string.Concat(test.Spec.Build.Defines.Select(define => $" -D {define}"));
}
