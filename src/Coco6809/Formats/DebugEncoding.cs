using System.Globalization;
using System.Text.Encodings.Web;
using System.Text.Json;
using Coco6809.Symbols;
using Coco6809.Text;
using static Coco6809.Formats.DebugJson;

namespace Coco6809.Formats;

/// <summary>The JSON of a debug side file, as docs/linker.md describes it.</summary>
static class DebugEncoding
{
    const string Format = "coco6809-debug";

    /// <summary>A file with no compiled code is written as the first, which every release reads.</summary>
    const int FirstVersion = 1, Version = 2;

    // Somewhat more than the assembler can write.
    const int DeepestSource = 5000, LongestSourceName = 1 << 15;

    static readonly string[] Spaces = ["image", "data", "constant"];
    static readonly string[] Kinds = ["instruction", "data", "reserved"];

    public static byte[] Write(IReadOnlyList<DebugUnit> units)
    {
        using var stream = new MemoryStream();
        using (var json = new Utf8JsonWriter(stream, new() { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping }))
        {
            json.WriteStartObject();
            json.WriteString("format", Format);
            bool isCompiled = units.Any(unit => unit.Debug.Sections.Any(section => section.Unit is not null));
            json.WriteNumber("version", isCompiled ? Version : FirstVersion);
            WriteObjects(json, "units", units, unit => WriteUnit(json, unit));
            json.WriteEndObject();
        }
        stream.WriteByte((byte)'\n');
        return stream.ToArray();
    }

    /// <exception cref="InvalidDataException">It is damaged, or of another format or version.</exception>
    public static List<DebugUnit> Read(ReadOnlyMemory<byte> bytes)
    {
        try
        {
            using var document = JsonDocument.Parse(bytes);
            var root = document.RootElement;
            if (TextOf(root, "format") != Format)
                throw new FormatException();
            if (Number(root, "version") is (< FirstVersion or > Version) and var version)
                throw new InvalidDataException($"it has version {version}, and this program reads up to {Version}");
            return ReadObjects(root, "units", ReadUnit);
        }
        catch (Exception failure) when (failure is JsonException or KeyNotFoundException or InvalidOperationException
            or FormatException or OverflowException or ArgumentOutOfRangeException)
        {
            throw new InvalidDataException("it is damaged, or another program wrote it", failure);
        }
    }

    static void WriteUnit(Utf8JsonWriter json, DebugUnit unit)
    {
        var (places, scopes) = (new PlaceTable(), new DebugScopeEncoding());
        json.WriteNumber("length", unit.Of.Length);
        json.WriteString("hash", unit.Of.Hash.ToString("x16"));
        WriteObjects(json, "sections", unit.Debug.Sections, section =>
        {
            json.WriteString("name", section.Name);
            json.WriteString("space", Spaces[(int)section.Space]);
            json.WriteNumber("address", section.Address);
            json.WriteNumber("size", section.Size);
            json.WriteNumber("module", section.Module);
            WriteObjects(json, "lines", section.Lines, line => WriteLine(json, line, places));
            WriteObjects(json, "symbols", section.Symbols, symbol => WriteSymbol(json, symbol));
            scopes.Write(json, section);
        });
        scopes.WriteTypes(json);
        HashSet<string> hashed = [];
        WriteObjects(json, "sources", places.Sources, source =>
        {
            json.WriteString("file", source.File);
            if (unit.Debug.SourceHashes.TryGetValue(source.File, out ulong hash) && hashed.Add(source.File))
                json.WriteString("hash", hash.ToString("x16"));
            if (source.Macro is not null)
                json.WriteString("macro", source.Macro);
            if (source.Parent is not null)
                WritePlace(json, source.Parent, places);
        });
    }

    static DebugUnit ReadUnit(JsonElement unit)
    {
        List<SourceLocation> sources = [];
        List<int> depths = [];
        Dictionary<string, ulong> hashes = [];
        foreach (var source in unit.GetProperty("sources").EnumerateArray())
        {
            var parent = Has(source, "source") ? ReadPlace(source, sources) : null;
            string file = TextOf(source, "file");
            string? macro = Has(source, "macro") ? TextOf(source, "macro") : null;
            depths.Add(parent is null ? 0 : depths[Number(source, "source")] + 1);
            if (depths[^1] > DeepestSource || file.Length > LongestSourceName || macro?.Length > LongestSourceName)
                throw new FormatException();
            sources.Add(new(file, 0, parent, macro));
            if (Has(source, "hash"))
                hashes[file] = Hash(source);
        }
        var scopes = DebugScopeEncoding.ReadTypes(unit);
        var sections = ReadObjects(unit, "sections", section => scopes.Read(section, new(
            TextOf(section, "name"),
            (AddressSpace)Choice(section, "space", Spaces),
            Number(section, "address"),
            Count(section, "size"),
            ReadObjects(section, "lines", line => ReadLine(line, sources)),
            ReadObjects(section, "symbols", ReadSymbol),
            Count(section, "module"))));
        return new(new(Number(unit, "length"), Hash(unit)), new(sections) { SourceHashes = hashes });
    }

    static ulong Hash(JsonElement owner) => ulong.Parse(TextOf(owner, "hash"), NumberStyles.AllowHexSpecifier);

    static void WriteLine(Utf8JsonWriter json, DebugLine line, PlaceTable places)
    {
        json.WriteNumber("offset", line.Offset);
        json.WriteNumber("length", line.Length);
        json.WriteString("kind", Kinds[(int)line.Kind]);
        WritePlace(json, line.Location, places);
        if (line.Operand is not { } operand)
            return;
        json.WriteString("symbol", operand.Symbol);
        json.WriteString("space", Spaces[(int)operand.Space]);
        json.WriteNumber("value", operand.Value);
        if (operand.Section is not null)
            json.WriteString("section", operand.Section);
        WriteFlag(json, "external", operand.IsExternal);
    }

    static DebugLine ReadLine(JsonElement line, List<SourceLocation> sources) => new(
        Count(line, "offset"),
        Count(line, "length"),
        (LineKind)Choice(line, "kind", Kinds),
        ReadPlace(line, sources),
        Has(line, "symbol") ? ReadOperand(line) : null);

    static DebugOperand ReadOperand(JsonElement line) => new(
        TextOf(line, "symbol"),
        (AddressSpace)Choice(line, "space", Spaces),
        Number(line, "value"),
        Has(line, "section") ? TextOf(line, "section") : null,
        Flag(line, "external"));

    static void WriteSymbol(Utf8JsonWriter json, DebugSymbol symbol)
    {
        json.WriteString("name", symbol.Name);
        json.WriteNumber("offset", symbol.Offset);
        json.WriteNumber("size", symbol.Size);
        WriteFlag(json, "local", symbol.IsLocal);
        WriteFlag(json, "exported", symbol.IsExported);
    }

    static DebugSymbol ReadSymbol(JsonElement symbol) => new(
        TextOf(symbol, "name"),
        Number(symbol, "offset"),
        Count(symbol, "size"),
        Flag(symbol, "local"),
        Flag(symbol, "exported"));

    static void WritePlace(Utf8JsonWriter json, SourceLocation place, PlaceTable places)
    {
        json.WriteNumber("source", places.IndexOf(place));
        json.WriteNumber("line", place.Line);
    }

    static SourceLocation ReadPlace(JsonElement owner, List<SourceLocation> sources) =>
        sources[Number(owner, "source")] with { Line = Count(owner, "line") };

    /// <summary>Numbers each reading of a file or macro, after the one that led to it.</summary>
    sealed class PlaceTable
    {
        readonly Dictionary<(string File, string? Macro, int Parent, int ParentLine), int> indexes = [];

        /// <summary>The lines of a macro share its caller, whose own chain need not be followed for each.</summary>
        readonly Dictionary<SourceLocation, int> callers = new(ReferenceEqualityComparer.Instance);

        public List<SourceLocation> Sources { get; } = [];

        public int IndexOf(SourceLocation place)
        {
            int parent = -1;
            if (place.Parent is { } caller && !callers.TryGetValue(caller, out parent))
                callers[caller] = parent = IndexOf(caller);
            var key = (place.File, place.Macro, parent, place.Parent?.Line ?? 0);
            if (indexes.TryAdd(key, Sources.Count))
                Sources.Add(place);
            return indexes[key];
        }
    }
}
