using Coco6809.Text;

namespace Coco6809.Testing.Files;

/// <summary>A mistake in a test file.</summary>
sealed class TestFileException(int line, string message, string? hint = null) : Exception(message)
{
    public int Line => line;

    public string? Hint => hint;
}

/// <summary>A value of a test file, with its place. Asking for it as the wrong type is the user's error.</summary>
/// <param name="key">What messages call it.</param>
/// <param name="content">A string, long, double, bool, DateTime, TimeSpan, list or dictionary of values.</param>
/// <param name="span">Its characters in the file; empty for a table that is not written inline.</param>
sealed class TomlValue(string key, object content, int line, Range span = default)
{
    public string Key => key;

    public object Content => content;

    public int Line => line;

    public Range Span => span;

    public string Text => content as string ?? throw NotA("a string");

    public bool Flag => content as bool? ?? throw NotA("true or false");

    public List<TomlValue> List => content as List<TomlValue> ?? throw NotA("a list");

    public OrderedDictionary<string, TomlValue> Table =>
        content as OrderedDictionary<string, TomlValue> ?? throw NotA("a table");

    public bool IsTable => content is OrderedDictionary<string, TomlValue>;

    /// <summary>The items of a list, where a lone value stands for a list of one.</summary>
    public List<TomlValue> Items => content as List<TomlValue> ?? [this];

    public TomlValue? this[string name] => Table.GetValueOrDefault(name);

    public static TomlValue NewTable(string key, int line, Range span = default) =>
        new(key, new OrderedDictionary<string, TomlValue>(), line, span);

    public long Number(long least, long most) => content is not long number ? throw NotA("a whole number")
        : number >= least && number <= most ? number
        : throw Error($"`{key}` must be from {least} to {most}, but is {number}");

    /// <summary>This table, once it is known to have no other keys.</summary>
    public TomlValue WithOnly(params IReadOnlyCollection<string> keys)
    {
        foreach (var (name, value) in Table)
        {
            if (!keys.Contains(name))
                throw value.Error(
                    $"there is no key `{name}`{(key.Length > 0 ? $" in `{key}`" : "")}", Suggest(name, keys));
        }
        return this;
    }

    public string OneOf(params IReadOnlyCollection<string> words) => words.Contains(Text) ? Text
        : throw Error($"`{key}` cannot be `{Text}`", Suggest(Text, words));

    public static string Suggest(string typed, IReadOnlyCollection<string> known) =>
        (NearMiss.Find(typed, known)
            ?? known.FirstOrDefault(each => typed.Length > 2 && each.StartsWith(typed, StringComparison.Ordinal)))
        is { } near ? $"did you mean `{near}`?" : $"the choices are {string.Join(", ", known)}";

    public TestFileException Error(string message, string? hint = null) => new(line, message, hint);

    public TestFileException NotA(string wanted) => Error($"`{key}` must be {wanted}, but is " + content switch
    {
        string => "a string",
        long => "a number",
        double => "a fraction",
        bool => "true or false",
        DateTime or TimeSpan => "a time",
        List<TomlValue> => "a list",
        _ => "a table",
    });
}
