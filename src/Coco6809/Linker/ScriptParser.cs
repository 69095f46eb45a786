using System.Globalization;
using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Linker;

/// <summary>Reads a link script: one statement on each line.</summary>
sealed class ScriptParser(Diagnostics diagnostics)
{
    const int LongestPattern = 255;

    static readonly string[] Keywords = ["section", "entry", "define", "sectopt", "pad", "stacksize"];
    static readonly char[] Blanks = [' ', '\t', '\f', '\v'];

    readonly LinkReporter reporter = new(diagnostics);
    readonly List<Placement> placements = [];
    readonly Dictionary<string, byte[]> padding = [];
    LinkScript script = new([]);
    ScriptLine line = null!;

    /// <summary>Null after an error.</summary>
    public static LinkScript? Parse(string fileName, ReadOnlyMemory<byte> file, Diagnostics diagnostics)
    {
        var parser = new ScriptParser(diagnostics);
        int errors = diagnostics.ErrorCount, number = 0;
        foreach (string text in SourceText.Lines(file))
        {
            parser.line = new(new(fileName, ++number), text);
            parser.ParseLine();
            if (parser.reporter.HasSaidEnough)
                break;
        }
        return diagnostics.ErrorCount > errors
            ? null
            : parser.script with { FileName = fileName, Placements = parser.placements, Padding = parser.padding };
    }

    /// <summary>Hex digits, with <c>$</c> or <c>0x</c> before them or without.</summary>
    public static int? ParseHex(ReadOnlySpan<char> text)
    {
        var digits = text is ['$', ..] ? text[1..] : text is ['0', 'x' or 'X', ..] ? text[2..] : text;
        return int.TryParse(digits, NumberStyles.AllowHexSpecifier, null, out int value) && value >= 0 ? value : null;
    }

    void ParseLine()
    {
        string[] words =
        [
            .. line.Text.Split(Blanks, StringSplitOptions.RemoveEmptyEntries)
                .TakeWhile(word => word[0] is not ('#' or ';')),
        ];
        if (SourceText.FindPasted(string.Concat(words)) is var (character, remedy))
            Error($"this line holds {character}", remedy);
        else if (words.Length > 0)
            ParseStatement([.. words.Select(Archive.NameOf)]);
    }

    void ParseStatement(string[] words)
    {
        switch (words)
        {
            case ["section", var name, .. var position]:
                ParseSection(name, position);
                break;
            case ["entry", var entry]:
                script = script with { Entry = entry, EntryLine = line };
                break;
            case ["define", "basesympat" or "lensympat", { Length: > LongestPattern }]:
                Error($"this pattern is over the limit of {LongestPattern} characters");
                break;
            case ["define", "basesympat", var pattern]:
                script = script with { BasePattern = pattern };
                break;
            case ["define", "lensympat", var pattern]:
                script = script with { LengthPattern = pattern };
                break;
            case ["define", not ("basesympat" or "lensympat") and var name, ..]:
                Ignored($"`define {name}` has no effect", "a script can define `basesympat` and `lensympat`");
                break;
            case ["sectopt", var name, "padafter", .. var bytes]:
                ParsePadding(name, bytes);
                break;
            case ["pad", var size]:
                script = script with { FileSize = Number(size, 0xFFFFFF, "a size"), FileSizeLine = line };
                break;
            case ["stacksize", ..]:
                Ignored("`stacksize` has no effect", "for OS-9, write `stack equ SIZE` in a section `__os9`");
                break;
            default:
                Reject(words[0]);
                break;
        }
    }

    void ParseSection(string spec, string[] position)
    {
        string[] parts = spec.Split(',', 2);
        if (parts is not ([_] or [_, "bss" or "!bss"]))
        {
            Error($"`{parts[1]}` is not a section flag", "the flags are `bss` and `!bss`");
            return;
        }
        var placement = new Placement(parts[0] == "*" ? null : parts[0], Line: line)
        {
            IsBss = parts.Length == 2 ? parts[1] == "bss" : null,
        };
        if (position is [var way and ("load" or "high"), var address, .. var rest])
        {
            bool isHigh = way == "high";
            placement = placement with { Address = Number(address, isHigh ? 0x10000 : 0xFFFF, "an address") };
            placement = placement with { GrowsDown = isHigh };
            if (rest.Length > 0)
                Ignored($"`{string.Join(' ', rest)}` has no effect", "start a comment with # or ;");
        }
        else if (position.Length > 0)
        {
            Reject("section");
        }
        placements.Add(placement);
    }

    void ParsePadding(string name, string[] words)
    {
        var values =
            string.Join(' ', words).Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        padding[name] = [.. values.Select(value => (byte)Number(value, 0xFF, "a byte"))];
    }

    int Number(string text, int largest, string what)
    {
        if (ParseHex(text) is { } value && value <= largest)
            return value;
        Error($"`{text}` is not {what}: expected hex digits, from 0 to {largest:X}");
        return 0;
    }

    void Reject(string keyword)
    {
        string? form = keyword switch
        {
            "section" => "section NAME`, `section NAME load ADDRESS` or `section NAME high ADDRESS",
            "entry" => "entry SYMBOL` or `entry ADDRESS",
            "define" => "define basesympat PATTERN` or `define lensympat PATTERN",
            "sectopt" => "sectopt NAME padafter BYTE,BYTE...",
            "pad" => "pad SIZE",
            _ => null,
        };
        string shown = keyword[..Math.Min(keyword.Length, 40)];
        if (form is not null)
            Error($"this `{keyword}` statement is not understood", $"write `{form}`");
        else if (NearMiss.Find(keyword, Keywords) is { } near)
            Error($"unknown statement `{keyword}`", $"did you mean `{near}`? Statements are in lower case");
        else
            Error($"unknown statement `{shown}`", $"a script has {string.Join(", ", Keywords)}");
    }

    void Error(string message, string? hint = null) => reporter.Error(message, hint, line);

    void Ignored(string message, string hint) => reporter.Warn(LinkWarning.IgnoredStatement, line, message, hint);
}
