namespace Coco6809.Testing.Files;

/// <summary>
/// The keys that apply to one test: its row's, then its own, then the file's. The first to give one wins.
/// </summary>
sealed class Keys(params IReadOnlyList<TomlValue> layers)
{
    /// <summary>Those that a file, a test and a row may all give.</summary>
    public static readonly string[] Shared =
    [
        "build", "include_dirs", "defines", "pragmas", "library_dirs", "libraries", "script", "modules",
        "level", "cpu", "system", "checks", "args", "stdin", "files", "clock", "signal", "fail",
        "status", "refused", "stdout", "stderr", "files_after", "header", "screen", "screenshot",
        "cycles", "max_cycles", "max_stack", "max_size", "call", "given", "expect", "changes",
        "target", "machine", "ram", "disks", "strict", "no_warn", "text", "commands", "max_machine_cycles", "steps",
    ];

    public static readonly string[] OfFile = ["version", "test", .. Shared];
    public static readonly string[] OfTest = ["name", "columns", "rows", .. Shared];
    public static readonly string[] OfRow = ["name", .. Shared];

    public TomlValue? this[string key]
    {
        get
        {
            for (int index = 0; index < layers.Count; index++)
            {
                if (layers[index][key] is { } value)
                    return value;
            }
            return null;
        }
    }

    /// <summary>The entries of a table are inherited one by one.</summary>
    public Keys Within(string key) => new([.. layers.Select(layer => layer[key]).OfType<TomlValue>()]);

    public IEnumerable<KeyValuePair<string, TomlValue>> Entries =>
        layers.Count == 0 ? [] : layers.SelectMany(layer => layer.Table).DistinctBy(entry => entry.Key);

    public List<TomlValue> Items(string key) => this[key]?.Items ?? [];

    public Keys WithOnly(IReadOnlyCollection<string> keys)
    {
        foreach (var layer in layers)
            layer.WithOnly(keys);
        return this;
    }
}
