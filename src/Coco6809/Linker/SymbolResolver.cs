using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Linker;

/// <summary>Gives external symbols their values once the sections are placed, and says when one is in doubt.</summary>
sealed class SymbolResolver
{
    readonly Dictionary<string, Definition> sectionSymbols = [];
    readonly HashSet<string> compared = [], movedNumbers = [];
    readonly Dictionary<LinkedObject, HashSet<string>> numbers = [];
    readonly List<LinkedObject> objects;
    readonly ExportTable exports;
    readonly LinkReporter reporter;

    public SymbolResolver(Layout layout, ExportTable exports, LinkReporter reporter)
    {
        (objects, this.exports, this.reporter) = (layout.Objects, exports, reporter);
        foreach (var (name, definition) in layout.SectionSymbols)
            sectionSymbols[name] = definition;
    }

    /// <summary>
    /// The definition, or null if the output has none. The script's symbols come before exported ones.
    /// </summary>
    public Definition? Find(string name, LinkedObject? from) =>
        sectionSymbols.GetValueOrDefault(name) ?? exports.Find(name, from, onlyPlaced: true);

    /// <summary>As <see cref="Find"/>, but reports what is wrong or doubtful about a reference.</summary>
    public Definition? Resolve(string name, SectionPlace place)
    {
        if (sectionSymbols.TryGetValue(name, out var own))
            return own;
        var found = exports.Find(name, place.Section.Owner, onlyPlaced: true);
        // A source that imports a name and then defines it, without exporting it, can only mean its own.
        if (found is null && place.Section.Owner.FindLocal(name, place.Section) is { Section.IsPlaced: true } local)
            return local;
        if (found is null)
        {
            reporter.Error(place, WhyMissing(name), () => Remedy(name));
            return null;
        }
        if (exports.HasRivals && !IsWithinOneLibrary(found.Section!.Owner, place.Section.Owner) && compared.Add(name))
            CheckRivals(name, found, place);
        if (!IsMovedNumber(name, found))
            return found;
        if (movedNumbers.Add(name))
            WarnOfMovedNumber(name, found, place);
        return new(null, found.Value);
    }

    public string WhyMissing(string name) => Unplaced(name) is { } section
        ? $"`{name}` is in section `{section.Name}` of {section.Owner.ShownName}, which is left out"
        : $"no object exports `{name}`";

    public string? Remedy(string name)
    {
        if (Unplaced(name) is { } section)
            return $"place `{section.Name}` with a script, or move `{name}` to a section that is placed";
        if (objects.Find(owner => owner.Sections is [var first, ..] && owner.FindLocal(name, first) is not null)
            is { } holder)
            return $"{holder.ShownName} defines it; add `export {name}` there";
        return NearMiss.Find(name, exports.Names.Concat(sectionSymbols.Keys)) is { } near
            ? $"did you mean `{near}`?"
            : null;
    }

    static bool IsWithinOneLibrary(LinkedObject definer, LinkedObject user) =>
        definer == user || (definer.IsLibrary && user.IsLibrary && definer.Archive == user.Archive);

    LinkedSection? Unplaced(string name) =>
        exports.All(name).FirstOrDefault(definition => definition.Section!.Owner.IsIncluded)?.Section;

    /// <summary>One library may well hide another's symbol, but the program's own should be used.</summary>
    void CheckRivals(string name, Definition found, SectionPlace place)
    {
        var winner = found.Section!.Owner;
        if (exports.All(name).FirstOrDefault(other => IsRival(other, found))?.Section!.Owner is not { } loser)
            return;
        if (winner.IsLibrary)
        {
            reporter.Warn(
                LinkWarning.LibraryOverride,
                place,
                $"`{name}` is taken from {winner.ShownName}, although {loser.ShownName} exports it too",
                "libraries are searched before objects; rename one of the two");
            return;
        }
        reporter.Warn(
            LinkWarning.DuplicateExport,
            place,
            $"`{name}` is exported by both {winner.ShownName} and {loser.ShownName}; that of {winner.Name} is used",
            "rename one of the two, or export only one");
    }

    static bool IsRival(Definition other, Definition found) => other.Section is { Owner.IsLibrary: false } section
        && section.Owner != found.Section!.Owner
        && (section.Source.IsConstant
            ? !found.Section.Source.IsConstant || other.Value != found.Value
            : section.IsPlaced);

    /// <summary>An object cannot mark a symbol as a plain number, so the linker moves it like a label.</summary>
    bool IsMovedNumber(string name, Definition found) =>
        found.Section is { Source.IsConstant: false, Address: not 0 } section && (section.Owner.Debug is { } debug
            ? NumbersOf(section.Owner, debug).Contains(name)
            : found.Offset > section.Source.Size);

    void WarnOfMovedNumber(string name, Definition found, SectionPlace place) => reporter.Warn(
        LinkWarning.RelocatedConstant,
        place,
        $"`{name}` is ${found.Offset:X4} in {found.Section!.Owner.ShownName}, but becomes ${(ushort)found.Value:X4} "
            + $"because it is exported from section `{found.Section.Name}`",
        "define plain numbers in a section with the flag `constant`");

    HashSet<string> NumbersOf(LinkedObject owner, DebugInfo debug)
    {
        if (!numbers.TryGetValue(owner, out var names))
        {
            var constants = debug.Sections.Where(section => section.Space == AddressSpace.Constant);
            numbers[owner] = names = [.. constants.SelectMany(section => section.Symbols).Select(each => each.Name)];
        }
        return names;
    }
}
