using System.Text.Json;

namespace Coco6809.Formats;

/// <summary>Reads and writes the fields of a debug side file. A field of the wrong form throws.</summary>
static class DebugJson
{
    /// <summary>Somewhat more than the assembler can write.</summary>
    const int LargestSize = 32 << 20;

    public static void WriteObjects<T>(Utf8JsonWriter json, string name, IReadOnlyList<T> items, Action<T> writeFields)
    {
        json.WriteStartArray(name);
        // Writing one item may add others to the list.
        for (int index = 0; index < items.Count; index++)
        {
            json.WriteStartObject();
            writeFields(items[index]);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static List<T> ReadObjects<T>(JsonElement owner, string name, Func<JsonElement, T> read) =>
        [.. owner.GetProperty(name).EnumerateArray().Select(read)];

    public static void WriteFlag(Utf8JsonWriter json, string name, bool value)
    {
        if (value)
            json.WriteBoolean(name, true);
    }

    public static bool Has(JsonElement owner, string name) => owner.TryGetProperty(name, out _);

    public static bool Flag(JsonElement owner, string name) =>
        owner.TryGetProperty(name, out var flag) && flag.GetBoolean();

    public static int Number(JsonElement owner, string name) => owner.GetProperty(name).GetInt32();

    public static int Count(JsonElement owner, string name) =>
        Number(owner, name) is >= 0 and <= LargestSize and var count ? count : throw new FormatException();

    public static string TextOf(JsonElement owner, string name) =>
        owner.GetProperty(name).GetString() ?? throw new FormatException();

    public static int Choice(JsonElement owner, string name, string[] choices) =>
        Array.IndexOf(choices, TextOf(owner, name)) is >= 0 and var index ? index : throw new FormatException();
}
