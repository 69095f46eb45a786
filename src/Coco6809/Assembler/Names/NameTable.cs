using System.Runtime.CompilerServices;
using System.Text;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>An entry of a <see cref="NameTable{T}"/>. Its name is usually a slice of the source.</summary>
abstract class Named(Slice name) : Node
{
    public Slice Name => name;

    public int Hash { get; set; }

    public Named? NextInBucket { get; set; }

    /// <summary>The name with one byte in each character, as objects and listings hold it.</summary>
    public string RawName => Encoding.Latin1.GetString(name.Span);

    /// <summary>Whether a name in the source means this entry. By default letter case does not count.</summary>
    public virtual bool Matches(ReadOnlySpan<byte> spelling, int scope) => EqualsIgnoringCase(spelling);

    public override string ToString() => SourceText.ToText(name.Span);

    public bool EqualsIgnoringCase(ReadOnlySpan<byte> spelling)
    {
        var own = name.Span;
        if (own.Length != spelling.Length)
            return false;
        for (int i = 0; i < own.Length; i++)
        {
            if (own[i] != spelling[i] && Scanner.Fold(own[i]) != Scanner.Fold(spelling[i]))
                return false;
        }
        return true;
    }
}

/// <summary>
/// A hash table that is searched with source bytes. Names that differ only in letter case share a bucket, because
/// whether case counts is up to each entry.
/// </summary>
sealed class NameTable<T>(int capacity = 16) where T : Named
{
    Named?[] buckets = new Named?[capacity];

    /// <summary>
    /// For each bucket, a bit for each hash that was put there. Most searches fail, and this small array answers them
    /// without a visit to entries that have left the processor's cache.
    /// </summary>
    byte[] marks = new byte[capacity];
    int count;

    /// <summary>How often a search has had to pass over another name of the same hash.</summary>
    public long Clashes { get; private set; }

    public T? Find(ReadOnlySpan<byte> name, int scope = 0)
    {
        int hash = HashOf(name, scope);
        for (var entry = FirstCandidate(hash); entry is not null; entry = entry.NextInBucket)
        {
            if (entry.Hash != hash)
                continue;
            if (entry.Matches(name, scope))
                return Unsafe.As<T>(entry);
            Clashes++;
        }
        return null;
    }

    /// <summary>An entry that has the name in any letter case, whether or not case counts for it.</summary>
    public T? FindInAnyCase(ReadOnlySpan<byte> name, int scope)
    {
        int hash = HashOf(name, scope);
        var entry = FirstCandidate(hash);
        while (entry is not null
            && !(entry.Hash == hash && entry.EqualsIgnoringCase(name) && entry.Matches(entry.Name.Span, scope)))
        {
            entry = entry.NextInBucket;
        }
        return (T?)entry;
    }

    public void Add(T entry, int scope = 0)
    {
        if (++count > buckets.Length / 2)
            Grow();
        entry.Hash = HashOf(entry.Name.Span, scope);
        Link(entry);
    }

    public void Remove(T entry)
    {
        int bucket = entry.Hash & (buckets.Length - 1);
        if (buckets[bucket] == entry)
            buckets[bucket] = entry.NextInBucket;
        for (var before = buckets[bucket]; before is not null; before = before.NextInBucket)
        {
            if (before.NextInBucket == entry)
                before.NextInBucket = entry.NextInBucket;
        }
        count--;
    }

    public IEnumerable<T> Entries()
    {
        foreach (var first in buckets)
        {
            for (var entry = first; entry is not null; entry = entry.NextInBucket)
                yield return (T)entry;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static int HashOf(ReadOnlySpan<byte> name, int scope)
    {
        uint hash = 2166136261 + ((uint)scope * 0x9E3779B1);
        foreach (byte character in name)
            hash = (hash ^ (character | 0x20u)) * 16777619;
        return (int)(hash ^ (hash >> 15));
    }

    static byte Mark(int hash) => (byte)(1 << (hash >>> 29));

    Named? FirstCandidate(int hash)
    {
        int bucket = hash & (buckets.Length - 1);
        return (marks[bucket] & Mark(hash)) == 0 ? null : buckets[bucket];
    }

    void Link(Named entry)
    {
        int bucket = entry.Hash & (buckets.Length - 1);
        entry.NextInBucket = buckets[bucket];
        buckets[bucket] = entry;
        marks[bucket] |= Mark(entry.Hash);
    }

    void Grow()
    {
        var old = buckets;
        buckets = new Named?[old.Length * 4];
        marks = new byte[buckets.Length];
        foreach (var first in old)
        {
            for (var entry = first; entry is not null;)
            {
                var next = entry.NextInBucket;
                Link(entry);
                entry = next;
            }
        }
    }
}
