using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Linker;

/// <summary>A <c>section</c> statement.</summary>
/// <param name="Name">Null for <c>*</c>, which takes every section not yet placed.</param>
/// <param name="IsBss">Narrows <c>*</c> to sections with or without the bss flag.</param>
/// <param name="Address">Null to go on from the section before.</param>
/// <param name="GrowsDown">The address is the end, and what follows goes below: <c>high</c>.</param>
sealed record Placement(
    string? Name, int? Address = null, bool? IsBss = null, bool GrowsDown = false, ScriptLine? Line = null);

/// <summary>A statement of a user's script, for messages.</summary>
sealed record ScriptLine(SourceLocation Location, string Text);

/// <summary>Where the sections go. Names hold one byte in each character, as in objects.</summary>
sealed record LinkScript(IReadOnlyList<Placement> Placements)
{
    public const string StartSymbol = "__start";

    const int DecbStart = 0x2000;
    const int SizeLimit = 1 << 20;

    /// <summary>Null for a built-in script.</summary>
    public string? FileName { get; init; }

    /// <summary>A symbol or a hex address.</summary>
    public string? Entry { get; init; }

    public ScriptLine? EntryLine { get; init; }

    public string? BasePattern { get; init; }

    public string? LengthPattern { get; init; }

    /// <summary>The bytes to put after each named section.</summary>
    public IReadOnlyDictionary<string, byte[]> Padding { get; init; } = new Dictionary<string, byte[]>();

    /// <summary>The length that <c>pad</c> asks for.</summary>
    public int FileSize { get; init; }

    public ScriptLine? FileSizeLine { get; init; }

    /// <summary>Null after an error.</summary>
    public static LinkScript? Load(string path, Diagnostics diagnostics)
    {
        try
        {
            return ScriptParser.Parse(path, InputFile.Read(path, SizeLimit), diagnostics);
        }
        catch (HostFileException failure)
        {
            diagnostics.Error(null, failure.Message);
            return null;
        }
    }

    public static LinkScript BuiltIn(LinkFormat format)
    {
        Placement[] rest = [new(null, IsBss: false), new(null, IsBss: true)];
        LinkScript script = format switch
        {
            LinkFormat.Decb => new([new("init", DecbStart), new("code"), .. rest]) { Entry = $"{DecbStart:X}" },
            LinkFormat.SRecord => new([new("init", 0x0400), new("code"), .. rest]) { Entry = StartSymbol },
            LinkFormat.Os9 => new(
            [
                new("code", Os9Module.ExecutableHeaderSize), new(".text"), new("data"), new(".data"),
                new("bss", 0), new(".bss"),
            ])
            {
                Entry = StartSymbol,
            },
            LinkFormat.Lwex => new(
            [
                new("init", 0x0100), new(".text"), new(".data"), new(".ctors_start"), new(".ctors"), new(".ctors_end"),
                new(".dtors_start"), new(".dtors"), new(".dtors_end"), .. rest,
            ])
            {
                Entry = StartSymbol,
                Padding = new Dictionary<string, byte[]> { [".ctors"] = [0, 0], [".dtors"] = [0, 0] },
            },
            LinkFormat.Raw => new([new("init", 0), new("code"), .. rest]),
            _ => new(rest),
        };
        return script with { BasePattern = "s_%s", LengthPattern = "l_%s" };
    }

    /// <summary>
    /// A section that the script names moves where it stands; any other goes before the script's own.
    /// </summary>
    public LinkScript WithBases(IReadOnlyList<SectionBase> bases, Func<string, bool> exists)
    {
        List<Placement> before = [], own = [.. Placements];
        foreach (var (name, address) in bases)
        {
            int index = own.FindIndex(placement => placement.Name == name);
            if (index >= 0 && exists(name))
                own[index] = own[index] with { Address = address };
            else
                before.Add(new(name, address));
        }
        // The entry of a DECB program is its first section, so it moves with that.
        var first = own.Find(placement => placement.Name is not null && exists(placement.Name));
        string? entry = Entry is not (null or StartSymbol) && first?.Address is { } moved ? $"0{moved:X}" : Entry;
        return this with { Placements = [.. before, .. own], Entry = entry };
    }
}
