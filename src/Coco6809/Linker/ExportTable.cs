using System.Runtime.InteropServices;

namespace Coco6809.Linker;

/// <summary>Every exported symbol of every object, included or not.</summary>
sealed class ExportTable
{
    /// <summary>Each list is in the order of the objects.</summary>
    readonly Dictionary<string, List<Definition>> definitions;

    /// <summary>For names with several definitions, those in the output.</summary>
    readonly Dictionary<string, List<Definition>> placed = [];

    public ExportTable(List<LinkedObject> objects)
    {
        definitions = new(objects.Sum(owner => owner.Sections.Sum(section => section.Source.Exports.Count)));
        foreach (var owner in objects)
        {
            foreach (var section in owner.Sections)
            {
                var symbols = section.Source.Exports;
                for (int i = symbols.Count - 1; i >= 0; i--)
                {
                    var (name, value) = symbols[i];
                    ref var list = ref CollectionsMarshal.GetValueRefOrAddDefault(definitions, name, out bool exists);
                    HasRivals |= exists;
                    (list ??= new(1)).Add(new(section, value));
                }
            }
        }
    }

    /// <summary>Some name is exported more than once.</summary>
    public bool HasRivals { get; }

    public IEnumerable<string> Names => definitions.Keys;

    public IReadOnlyList<Definition> All(string name) => definitions.GetValueOrDefault(name) ?? [];

    /// <summary>Looks in the object itself, then in each archive around it, then everywhere.</summary>
    /// <param name="onlyPlaced">Pass over definitions that are not in the output, once it is laid out.</param>
    public Definition? Find(string name, LinkedObject? from, bool onlyPlaced)
    {
        if (!definitions.TryGetValue(name, out var list))
            return null;
        if (list is [var only])
            return !onlyPlaced || IsInOutput(only) ? only : null;
        if (onlyPlaced)
            list = CollectionsMarshal.GetValueRefOrAddDefault(placed, name, out _) ??= list.FindAll(IsInOutput);
        if (from is not null)
        {
            if (First(list, from.Index, from.Index + 1) is { } own)
                return own;
            for (var scope = from.Archive; scope is not null; scope = scope.Parent)
            {
                if (First(list, scope.First, scope.End) is { } near)
                    return near;
            }
        }
        return list.FirstOrDefault();
    }

    static bool IsInOutput(Definition definition) =>
        definition.Section is { IsPlaced: true } or { Source.IsConstant: true, Owner.IsIncluded: true };

    static Definition? First(List<Definition> list, int firstObject, int endObject)
    {
        int low = 0;
        for (int high = list.Count; low < high;)
        {
            int middle = (low + high) / 2;
            (low, high) = list[middle].Section!.Owner.Index < firstObject ? (middle + 1, high) : (low, middle);
        }
        return low < list.Count && list[low].Section!.Owner.Index < endObject ? list[low] : null;
    }
}
