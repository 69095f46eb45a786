using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Linker;

/// <summary>A run of objects, by their indexes, that one archive holds.</summary>
sealed class ArchiveScope(string name, ArchiveScope? parent, int first)
{
    public string Name => name;

    public ArchiveScope? Parent => parent;

    public int First => first;

    public int End { get; set; }
}

/// <summary>An object as one link sees it.</summary>
sealed class LinkedObject
{
    Dictionary<string, Definition>? bases, locals;

    LinkedObject(LinkInput input, int index, ArchiveScope? archive, bool isLibrary)
    {
        (Name, Index, Archive, IsLibrary, IsIncluded) = (input.Name, index, archive, isLibrary, !isLibrary);
        Debug = input.Object!.Debug;
        Sections = new LinkedSection[input.Object.Sections.Count];
        for (int i = 0; i < Sections.Length; i++)
            Sections[i] = new(this, input.Object.Sections[i]);
    }

    public string Name { get; }

    /// <summary>Its place in the order in which sections are laid out and symbols are looked up.</summary>
    public int Index { get; }

    public ArchiveScope? Archive { get; }

    public bool IsLibrary { get; }

    public bool IsIncluded { get; set; }

    public DebugInfo? Debug { get; }

    public LinkedSection[] Sections { get; }

    public string ShownName => Archive is null ? Name : $"{Archive.Name}({Name})";

    /// <summary>Every object of the request. As in lwlink, libraries come first, wherever <c>-l</c> stood.</summary>
    public static List<LinkedObject> AllOf(LinkRequest request)
    {
        List<LinkedObject> objects = [];
        foreach (var library in request.Libraries)
            Add(library, null, isLibrary: true);
        foreach (var input in request.Inputs)
            Add(input, null, isLibrary: false);
        return objects;

        void Add(LinkInput input, ArchiveScope? parent, bool isLibrary)
        {
            if (input.Object is not null)
            {
                objects.Add(new(input, objects.Count, parent, isLibrary));
                return;
            }
            var scope = new ArchiveScope(input.Path ?? input.Name, parent, objects.Count);
            foreach (var member in input.Members ?? [])
                Add(member, scope, isLibrary);
            scope.End = objects.Count;
        }
    }

    /// <summary>
    /// lwasm refers only to sections' bases, so the other locals are indexed only if one is asked for.
    /// </summary>
    public Definition? FindLocal(string name, LinkedSection from)
    {
        bool isBase = name.StartsWith(ObjectSection.BasePrefix);
        if (isBase)
            return (bases ??= IndexLocals(Sections, onlyBases: true)).GetValueOrDefault(name);
        return (from.Locals ??= IndexLocals([from], onlyBases: false)).GetValueOrDefault(name)
            ?? (locals ??= IndexLocals(Sections, onlyBases: false)).GetValueOrDefault(name);
    }

    static Dictionary<string, Definition> IndexLocals(LinkedSection[] sections, bool onlyBases)
    {
        Dictionary<string, Definition> found = [];
        foreach (var section in sections)
        {
            foreach (var (name, value) in section.Source.Locals)
            {
                if (!onlyBases || name.StartsWith(ObjectSection.BasePrefix))
                    found.TryAdd(name, new(section, value));
            }
        }
        return found;
    }
}

/// <summary>One object's share of a section, and where it went.</summary>
sealed class LinkedSection(LinkedObject owner, ObjectSection source)
{
    public LinkedObject Owner => owner;

    public ObjectSection Source => source;

    public string Name => source.Name;

    /// <summary>It is in the layout: the script placed it, or it is constant and something refers to it.</summary>
    public bool IsPlaced { get; set; }

    /// <summary>The statement that placed it.</summary>
    public Placement? Placement { get; set; }

    public int Address { get; set; }

    public byte[] Padding { get; set; } = [];

    public int Length => source.Size + Padding.Length;

    public bool HasBytes => !source.IsBss && !source.IsConstant;

    public AddressSpace Space { get; set; } = source.IsConstant ? AddressSpace.Constant
        : source.IsBss ? AddressSpace.Data : AddressSpace.Image;

    /// <summary>How far its address is beyond its true offset in an OS-9 module; 0 under a right script.</summary>
    public int Skew { get; set; }

    /// <summary>Its relocated code and its padding.</summary>
    public byte[] Bytes { get; set; } = [];

    public Dictionary<string, Definition>? Locals { get; set; }
}

/// <summary>A symbol's value: an offset in a section, or with no section a plain number.</summary>
sealed record Definition(LinkedSection? Section, int Offset)
{
    public int Value => (Section?.Address ?? 0) + Offset;
}
