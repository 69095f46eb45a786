using System.Text;
using System.Text.Json;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging.Profiling;

/// <summary>A profile as tables for people, and as a file for speedscope.</summary>
static class ProfileFormats
{
    const int MostRows = 20, LongestSource = 40;

    public static string Tables(Profile profile, SourceMap sources)
    {
        var text = new StringBuilder();
        string Share(long cycles) => $"{cycles,12} {100.0 * cycles / Math.Max(profile.Cycles, 1),5:F1}%";
        void Row(string row) => text.Append(Visible.Text(row.TrimEnd())).Append('\n');
        void Rest(IEnumerable<long> all, string noun)
        {
            if (all.Skip(MostRows).ToList() is { Count: > 0 } rest)
                Row($"{Share(rest.Sum())}  in {rest.Count} more {noun}");
        }

        Row($"{"own cycles",12} {"",6} {"with callees",12} {"",6} {"calls",10}  routine");
        foreach (var routine in profile.Routines.Take(MostRows))
            Row($"{Share(routine.Own)} {Share(routine.Total)} {routine.Calls,10}  {routine.Name,-16}  "
                + $"{routine.Location}");
        Rest(profile.Routines.Select(routine => routine.Own), "routines");
        Row($"{Share(profile.Cycles)}  in all");
        Row("");
        Row($"{"cycles",12} {"",6} {"runs",10}  line");
        int width = profile.Lines.Take(MostRows).Select(line => line.Place.Length).Append(0).Max();
        foreach (var line in profile.Lines.Take(MostRows))
            Row($"{Share(line.Cycles)} {line.Runs,10}  {line.Place.PadRight(width)}  {Source(line, sources)}");
        Rest(profile.Lines.Select(line => line.Cycles), "lines");
        string Where(CodePlace place) => sources.LineAt(place)?.Location.ToString() ?? place.ToString();
        if (profile.LongestMasked is var (cycles, from, to))
        {
            Row("");
            Row($"longest with IRQ masked: {cycles} cycles, from {Where(from)} to {Where(to)}");
        }
        return text.ToString();
    }

    /// <summary>A sampled profile with one sample for each call stack, weighted by its cycles.</summary>
    public static byte[] Speedscope(Profile profile, string name) => Speedscope([(profile, name)], name);

    /// <summary>Several runs in one file.</summary>
    public static byte[] Speedscope(IReadOnlyList<(Profile Profile, string Name)> runs, string name)
    {
        using var bytes = new MemoryStream();
        using (var json = new Utf8JsonWriter(bytes))
        {
            json.WriteStartObject();
            json.WriteString("$schema", "https://www.speedscope.app/file-format-schema.json");
            json.WriteString("name", name);
            json.WriteString("exporter", "coco6809");
            json.WriteStartObject("shared");
            WriteFrames(json, runs.SelectMany(run => run.Profile.Routines));
            json.WriteEndObject();
            json.WriteStartArray("profiles");
            int firstFrame = 0;
            foreach (var run in runs)
            {
                WriteSamples(json, run.Profile, run.Name, firstFrame);
                firstFrame += run.Profile.Routines.Count;
            }
            json.WriteEndArray();
            json.WriteEndObject();
        }
        bytes.WriteByte((byte)'\n');
        return bytes.ToArray();
    }

    static string Source(LineCycles line, SourceMap sources)
    {
        string source = line.Location is null ? "" : sources.Text(line.Location) ?? "";
        source = string.Join(' ', source.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));
        return source[..Math.Min(source.Length, LongestSource)];
    }

    static void WriteFrames(Utf8JsonWriter json, IEnumerable<Routine> routines)
    {
        json.WriteStartArray("frames");
        foreach (var routine in routines)
        {
            json.WriteStartObject();
            json.WriteString("name", routine.Name);
            if (routine.Location is { } location)
            {
                json.WriteString("file", location.File);
                json.WriteNumber("line", location.Line);
            }
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    static void WriteSamples(Utf8JsonWriter json, Profile profile, string name, int firstFrame)
    {
        var frames = profile.Routines.Index().ToDictionary(each => each.Item, each => firstFrame + each.Index);
        json.WriteStartObject();
        json.WriteString("type", "sampled");
        json.WriteString("name", $"{name}, in cycles");
        json.WriteString("unit", "none");
        json.WriteNumber("startValue", 0);
        json.WriteNumber("endValue", profile.Cycles);
        json.WriteStartArray("samples");
        foreach (var stack in profile.Stacks)
        {
            json.WriteStartArray();
            foreach (var routine in stack.Routines)
                json.WriteNumberValue(frames[routine]);
            json.WriteEndArray();
        }
        json.WriteEndArray();
        json.WriteStartArray("weights");
        foreach (var stack in profile.Stacks)
            json.WriteNumberValue(stack.Cycles);
        json.WriteEndArray();
        json.WriteEndObject();
    }
}
