namespace Coco6809.Disks.Rbf;

/// <param name="Name">Empty if the entry is free.</param>
/// <param name="Sector">That of the file's descriptor.</param>
/// <param name="Offset">Where the entry is in its directory.</param>
readonly record struct RbfEntry(string Name, int Sector, int Offset)
{
    public const int Size = 32;

    public bool IsSelfOrParent => Name is "." or "..";

    public static RbfEntry Read(ReadOnlySpan<byte> bytes, int offset) => new(
        RbfFields.ReadName(bytes[..RbfFields.LongestName]), BigEndian.Read(bytes[RbfFields.LongestName..Size]), offset);
}

/// <summary>A directory's entries in memory, so that filling one does not read it again for each file.</summary>
sealed class RbfDirectory
{
    /// <summary>In one directory, and on a volume that is walked.</summary>
    public const int MostEntries = 250_000;

    readonly List<RbfEntry> slots = [];

    /// <summary>The slots of each name, in order. Those that are free have the empty one.</summary>
    readonly Dictionary<string, List<int>> named = new(StringComparer.OrdinalIgnoreCase);

    public RbfDirectory(int sector, ReadOnlySpan<byte> contents)
    {
        Sector = sector;
        for (int offset = 0; offset + RbfEntry.Size <= contents.Length; offset += RbfEntry.Size)
            Put(RbfEntry.Read(contents[offset..], offset));
    }

    /// <summary>That of its descriptor.</summary>
    public int Sector { get; }

    /// <summary>One of its sectors has been written since it was read.</summary>
    public bool IsStale { get; set; }

    public int Size => slots.Count * RbfEntry.Size;

    /// <summary>Where the next entry belongs.</summary>
    public int FreeOffset => named.GetValueOrDefault("") is [var first, ..] ? first * RbfEntry.Size : Size;

    public List<RbfEntry> Entries() => slots.FindAll(entry => entry.Name.Length > 0);

    /// <summary>The first entry of that name, in any letter case.</summary>
    public RbfEntry? Find(string name) =>
        name.Length > 0 && named.GetValueOrDefault(name) is [var first, ..] ? slots[first] : null;

    /// <summary>Replaces an entry, or adds one at the end.</summary>
    public void Put(RbfEntry entry)
    {
        int slot = entry.Offset / RbfEntry.Size;
        if (slot == slots.Count)
            slots.Add(entry);
        else if (named[slots[slot].Name] is var old)
            old.RemoveAt(old.BinarySearch(slot));
        slots[slot] = entry;
        if (!named.TryGetValue(entry.Name, out var others))
            named[entry.Name] = others = new(1);
        others.Insert(~others.BinarySearch(slot), slot);
    }
}
