using System.Text.Json;
using Coco6809.Debugging.Sessions;

namespace Coco6809.Cli.Protocol;

/// <summary>A request's arguments, or a part of them. A value of the wrong type is the client's mistake.</summary>
readonly struct Arguments(JsonElement element)
{
    public string? Text(string name) =>
        Get(name, JsonValueKind.String, "a string") is { } text ? Decoded(name, text) : null;

    public int? Number(string name) => Get(name, JsonValueKind.Number, "a number") is { } value
        ? value.TryGetInt32(out int number) ? number : throw Wrong(name, "a whole number")
        : null;

    public bool? Flag(string name) => Find(name)?.ValueKind switch
    {
        null => null,
        JsonValueKind.True => true,
        JsonValueKind.False => false,
        _ => throw Wrong(name, "true or false"),
    };

    /// <summary>A string or a number, as text.</summary>
    public string? Word(string name) => Find(name) is { } value ? Decoded(name, value) : null;

    public Arguments Part(string name) => new(Get(name, JsonValueKind.Object, "an object") ?? default);

    public Arguments[] List(string name) =>
        Get(name, JsonValueKind.Array, "a list") is { } list
            ? [.. list.EnumerateArray().Select(item => new Arguments(item))]
            : [];

    /// <summary>A list of strings, or one alone.</summary>
    public string[] Texts(string name) => Find(name) switch
    {
        null => [],
        { ValueKind: JsonValueKind.String } one => [Decoded(name, one)],
        { ValueKind: JsonValueKind.Array } list
            when list.EnumerateArray().All(item => item.ValueKind == JsonValueKind.String) =>
            [.. list.EnumerateArray().Select(item => Decoded(name, item))],
        _ => throw Wrong(name, "a string or a list of strings"),
    };

    public string RequiredText(string name) => Text(name) ?? throw Wrong(name, "given");

    static DebuggerException Wrong(string name, string wanted) => new($"`{name}` must be {wanted}");

    static string Decoded(string name, JsonElement value)
    {
        try
        {
            return value.ToString();
        }
        catch (InvalidOperationException)
        {
            throw Wrong(name, "valid UTF-8");
        }
    }

    JsonElement? Find(string name) =>
        element.ValueKind == JsonValueKind.Object && element.TryGetProperty(name, out var value)
            && value.ValueKind != JsonValueKind.Null
            ? value
            : null;

    JsonElement? Get(string name, JsonValueKind kind, string wanted) =>
        Find(name) is not { } value ? null : value.ValueKind == kind ? value : throw Wrong(name, wanted);
}
