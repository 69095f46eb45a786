using System.Runtime.InteropServices;

namespace Coco6809.Os9.Io;

/// <summary>
/// A host folder's entries after the two dot names. They keep their places, as on a disk, so that a program can delete
/// files while it reads them.
/// </summary>
sealed class HostEntries
{
    readonly List<HostNode?> slots = [];

    /// <summary>Each slot that has had a name, whether or not it has it still.</summary>
    readonly Dictionary<string, List<int>> slotsByName = new(StringComparer.OrdinalIgnoreCase);

    public int Count => slots.Count;

    /// <summary>What stood in each free entry. RBF clears only the first byte of one.</summary>
    public Dictionary<int, HostNode> Deleted { get; } = [];

    /// <summary>The folder's time of change when these were last right.</summary>
    public DateTime ListedAt { get; set; }

    /// <summary>Null for one that is free. Setting the one after the last adds it.</summary>
    public HostNode? this[int slot]
    {
        get => slots[slot];
        set
        {
            if (slot == slots.Count)
                slots.Add(value);
            slots[slot] = value;
            if (value is not null && !slotsByName.TryAdd(value.Name, [slot]) && !slotsByName[value.Name].Contains(slot))
                slotsByName[value.Name].Add(slot);
        }
    }

    /// <summary>The first slot that holds it, or that is free; <see cref="Count"/> if there is none.</summary>
    public int SlotOf(HostNode? node)
    {
        int slot = 0;
        for (var all = CollectionsMarshal.AsSpan(slots); slot < all.Length && all[slot] != node;)
            slot++;
        return slot;
    }

    /// <summary>Where two host names differ only in case, the one spelled as asked wins.</summary>
    public int? Find(string name) => slotsByName.GetValueOrDefault(name)?
        .Where(slot => slot < slots.Count && slots[slot] is { } node && Names.Match(node.Name, name))
        .OrderBy(slot => slots[slot]!.Name != name).ThenBy(slot => slot).Cast<int?>().FirstOrDefault();

    /// <summary>Drops the last slots, or adds free ones.</summary>
    public void Resize(int count)
    {
        if (count < slots.Count)
            slots.RemoveRange(count, slots.Count - count);
        slots.AddRange(new HostNode?[count - slots.Count]);
    }

    public void Remove(HostNode node)
    {
        for (int slot; (slot = SlotOf(node)) < slots.Count;)
            (slots[slot], Deleted[slot]) = (null, node);
    }

    /// <summary>A sort that is under way may have it in two slots.</summary>
    public void Renamed(HostNode node)
    {
        for (int slot = 0; slot < slots.Count; slot++)
        {
            if (slots[slot] == node)
                this[slot] = node;
        }
    }
}
