using System.IO.Compression;
using System.Text.Json;
using Coco6809.Cpu;
using Coco6809.Isa;

namespace Coco6809.VectorRunner;

readonly record struct BusCycle(int Address, int Value, bool IsWrite)
{
    public override string ToString() => $"{(IsWrite ? "write" : "read")} ${Address:X4}=${Value:X2}";
}

readonly record struct LineChange(int Cycle, string Line, bool Asserted);

sealed record MachineState(Registers Registers, (int Address, byte Value)[] Ram);

/// <summary>One case: the state before and after, and every bus cycle between.</summary>
/// <param name="CcMask">The bits of the final CC that are known.</param>
/// <param name="AnyAddress">Indexes of dummy reads whose address is not known.</param>
/// <param name="Slack">How many cycles late the wake-up from SYNC or CWAI may be.</param>
sealed record TestVector(
    string Name,
    CpuModel Model,
    MachineState Initial,
    MachineState Final,
    BusCycle[] Cycles,
    LineChange[] Lines,
    int CcMask,
    int[] AnyAddress,
    int Slack)
{
    public static IEnumerable<TestVector> ReadAll(string path)
    {
        using var file = File.OpenRead(path);
        bool gzipped = path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);
        using var reader = new StreamReader(gzipped ? new GZipStream(file, CompressionMode.Decompress) : file);
        while (reader.ReadLine() is { } line)
        {
            if (!string.IsNullOrWhiteSpace(line))
                yield return Parse(line);
        }
    }

    static TestVector Parse(string json)
    {
        using var document = JsonDocument.Parse(json);
        var root = document.RootElement;
        var initial = root.GetProperty("initial");
        return new(
            root.GetProperty("name").ToString(),
            initial.TryGetProperty("md", out _) ? CpuModel.Hd6309 : CpuModel.Mc6809,
            State(initial),
            State(root.GetProperty("final")),
            List(root, "cycles", row => new BusCycle(row[0].GetInt32(), row[1].GetInt32(), row[2].ValueEquals("w"))),
            List(root, "lines", row => new LineChange(row[0].GetInt32(), row[1].ToString(), row[2].GetInt32() != 0)),
            Number(root, "ccmask", 0xFF),
            List(root, "anyaddr", index => index.GetInt32()),
            Number(root, "slack"));
    }

    static MachineState State(JsonElement state)
    {
        int Get(string name) => state.GetProperty(name).GetInt32();
        var registers = new Registers(
            Get("pc"), Get("a"), Get("b"), Get("dp"), Get("cc"), Get("x"), Get("y"), Get("u"), Get("s"),
            Number(state, "e"), Number(state, "f"), Number(state, "v"), Number(state, "md"));
        return new(registers, List(state, "ram", cell => ((int)cell[0].GetUInt16(), cell[1].GetByte())));
    }

    static int Number(JsonElement parent, string name, int otherwise = 0) =>
        parent.TryGetProperty(name, out var value) ? value.GetInt32() : otherwise;

    static T[] List<T>(JsonElement parent, string name, Func<JsonElement, T> read) =>
        parent.TryGetProperty(name, out var list) ? [.. list.EnumerateArray().Select(read)] : [];
}
