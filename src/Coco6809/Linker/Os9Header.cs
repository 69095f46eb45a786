using System.Text;
using Coco6809.Formats;

namespace Coco6809.Linker;

/// <summary>What the <c>__os9</c> sections say about a module, over the defaults.</summary>
sealed class Os9Header
{
    public const string SectionName = "__os9";

    const int Program = 1, Object6809 = 1, Reentrant = 8;

    readonly Dictionary<string, (int Value, LinkedObject Owner)> settings = [];
    readonly LinkReporter reporter;
    LinkedObject? namer;

    public Os9Header(Layout layout, string defaultName, LinkReporter reporter)
    {
        this.reporter = reporter;
        Name = Archive.NameOf(defaultName);
        foreach (var owner in layout.Objects)
        {
            foreach (var section in owner.Sections)
            {
                if (section.Name == SectionName)
                    Read(section);
            }
        }
        Language = Nibble("lang", Object6809);
        Type = Nibble("type", Program);
        Revision = Nibble("rev", 0);
        Attributes = Nibble("attr", Reentrant);
        if (settings.TryGetValue("edition", out var edition))
            Edition = Checked("edition", edition.Value & 0xFF, edition.Value <= 0xFF, "it is a byte");
        CheckName();
    }

    public string Name { get; private set; }

    public int Type { get; }

    public int Language { get; }

    public int Attributes { get; }

    public int Revision { get; }

    public int? Edition { get; }

    public long Stack { get; private set; }

    void Read(LinkedSection section)
    {
        foreach (var (spelled, value) in section.Source.Locals.Reverse())
        {
            string name = spelled.ToLowerInvariant();
            if (name == "stack")
                Stack += value;
            if (name is not ("type" or "lang" or "attr" or "rev" or "edition"))
                continue;
            if (settings.TryGetValue(name, out var earlier) && earlier.Value != value)
                Conflict(section.Owner, $"`{name}` is {earlier.Value} in {earlier.Owner.ShownName} and {value} here");
            settings[name] = (value, section.Owner);
        }
        if (NameIn(section.Source.Code.Span) is not { Length: > 0 } given)
            return;
        if (namer is not null && given != Name)
            Conflict(section.Owner, $"the module is `{Name}` in {namer.ShownName} and `{given}` here");
        (Name, namer) = (given, section.Owner);
    }

    /// <summary>The text up to a NUL. Without one, as from <c>fcs</c>, it ends with the section.</summary>
    static string NameIn(ReadOnlySpan<byte> code)
    {
        var text = code.IndexOf((byte)0) is >= 0 and var end ? code[..end] : code;
        return text.IsEmpty ? "" : Encoding.Latin1.GetString(text[..^1]) + (char)(text[^1] & 0x7F);
    }

    void Conflict(LinkedObject owner, string message) => reporter.Warn(
        LinkWarning.HeaderConflict, owner, $"{message}; the last is used", "set it in one `__os9` section only");

    int Nibble(string name, int fallback)
    {
        if (!settings.TryGetValue(name, out var setting))
            return fallback;
        int value = setting.Value;
        // OS-9's own definitions have these two already shifted: Prgrm is $10 and ReEnt is $80.
        if (name is "type" or "attr" && value > 15)
        {
            var (partner, low) = name == "type" ? ("lang", Language) : ("rev", Revision);
            bool losesNothing = (value & ~0xF0) == 0 || (value & ~0xF0) == low;
            return Checked(name, (value >> 4) & 15, losesNothing, $"its low four bits belong in `{partner}`");
        }
        return Checked(name, value & 15, value <= 15, "it has four bits");
    }

    int Checked(string name, int kept, bool fits, string rule)
    {
        var (value, owner) = settings[name];
        if (!fits)
        {
            reporter.Warn(
                LinkWarning.HeaderValue, owner, $"`{name}` is ${value:X2}, of which only ${kept:X} is kept", rule);
        }
        return kept;
    }

    void CheckName()
    {
        if (Name.Length > 0 && Name.All(each => char.IsAsciiLetterOrDigit(each) || each is '.' or '_' or '$' or '-'))
            return;
        string shown = Archive.PathOf(Name);
        string message = Name.AsSpan().ContainsAny('/', '\\')
            ? $"the module's name is `{shown}`, folder and all, so OS-9 cannot find it by name"
            : $"the module's name `{shown}` is not one that OS-9 can look up";
        if (namer is not null)
            reporter.Warn(LinkWarning.ModuleName, namer, message, "use letters, digits, `.`, `_` and `-`");
        else
        {
            reporter.Warn(
                LinkWarning.ModuleName, line: null, message, "name it with `fcn \"NAME\"` in a section `__os9`");
        }
    }
}
