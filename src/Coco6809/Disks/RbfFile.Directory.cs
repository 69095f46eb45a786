using Coco6809.Formats;

namespace Coco6809.Disks;

/// <param name="Sector">That of the file's descriptor.</param>
/// <param name="Offset">Where the entry is in its directory.</param>
readonly record struct RbfEntry(string Name, int Sector, int Offset)
{
    public const int Size = 32;

    public bool IsSelfOrParent => Name is "." or "..";
}

sealed partial record RbfFile
{
    /// <summary>The entries in use, with <c>.</c> and <c>..</c>.</summary>
    public List<RbfEntry> Entries() => [.. Slots().Where(entry => entry.Name.Length > 0)];

    /// <summary>Follows a path from this directory, in any letter case; null if a name on it is missing.</summary>
    public RbfFile? Find(string path)
    {
        var file = this;
        foreach (string name in path.Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            // Each dot after the first goes up one directory.
            bool isDots = name.Length > 2 && !name.AsSpan().ContainsAnyExcept('.');
            for (int step = isDots ? name.Length - 1 : 1; step > 0; step--)
            {
                if (file.EntryNamed(isDots ? ".." : name) is not { } entry)
                    return null;
                file = Volume.Open(entry.Sector);
            }
        }
        return file;
    }

    /// <summary>Makes an empty file in this directory.</summary>
    public RbfFile CreateFile(string name, Os9Access attributes, int owner = 0) =>
        Create(name, attributes & ~Os9Access.Directory, owner);

    public RbfFile CreateDirectory(string name, Os9Access attributes = Os9Access.Everyone, int owner = 0) =>
        Create(name, attributes | Os9Access.Directory, owner);

    /// <summary>Removes a file or an empty directory from this directory.</summary>
    public void Delete(string name)
    {
        var entry = Existing(name);
        var file = Volume.Open(entry.Sector);
        var descriptor = file.Descriptor;
        if (descriptor.IsDirectory && file.Entries().Exists(inner => !inner.IsSelfOrParent))
            throw new DiskException(DiskError.DirectoryNotEmpty, "the directory is not empty");
        file.CheckedSegments(descriptor);
        Write(entry.Offset, [0]);
        if (descriptor.LinkCount > 1)
            file.Update(shared => shared.LinkCount--);
        else
            file.Free();
    }

    public void Rename(string name, string newName)
    {
        var entry = Existing(name);
        CheckName(newName);
        if (EntryNamed(newName) is { } other && other.Offset != entry.Offset)
            throw new DiskException(DiskError.FileExists, $"`{newName}` already exists");
        Write(entry.Offset, EntryBytes(newName, entry.Sector));
    }

    public static byte[] EntryBytes(string name, int sector)
    {
        byte[] entry = new byte[RbfEntry.Size];
        RbfFields.WriteName(entry.AsSpan(0, RbfFields.LongestName), name);
        BigEndian.Write(entry.AsSpan(RbfFields.LongestName), sector);
        return entry;
    }

    static void CheckName(string name)
    {
        string? fault = name switch
        {
            { Length: 0 } => "it is empty",
            { Length: > RbfFields.LongestName } =>
                $"it has {name.Length} characters, and OS-9 allows {RbfFields.LongestName}",
            _ when !name.AsSpan().ContainsAnyExcept('.') => "dots alone name a directory above",
            _ when name.AsSpan().ContainsAnyExceptInRange(' ', '~') || name.Contains('/') =>
                "it must be printable ASCII, without `/`",
            _ => null,
        };
        if (fault is not null)
            throw new DiskException(DiskError.BadPathName, $"`{name}` cannot be a file's name: {fault}");
    }

    RbfFile Create(string name, Os9Access attributes, int owner)
    {
        var slots = Slots();
        if (slots.Exists(slot => name.Length > 0 && slot.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            throw new DiskException(DiskError.FileExists, "it already exists");
        CheckName(name);
        var file = NewFile(attributes, owner);
        try
        {
            if (file.IsDirectory)
                file.Write(0, [.. EntryBytes("..", Sector), .. EntryBytes(".", file.Sector)]);
            int free = slots.FindIndex(slot => slot.Name.Length == 0);
            Write((free < 0 ? slots.Count : free) * RbfEntry.Size, EntryBytes(name, file.Sector));
            return file;
        }
        catch (DiskException)
        {
            file.Free();
            throw;
        }
    }

    RbfFile NewFile(Os9Access attributes, int owner)
    {
        var cluster = (Volume.Map.Choose(1, 0) ?? throw Full(1))[0];
        var descriptor = new RbfDescriptor(new byte[Volume.SectorSize])
        {
            Attributes = attributes,
            Owner = owner,
            LinkCount = 1,
        };
        var now = Volume.Clock();
        RbfFields.WriteDate(descriptor.Modified, now);
        RbfFields.WriteDate(descriptor.Created, now);
        if (cluster.Count > 1)
            descriptor.SetSegments([new(cluster.Start + 1, cluster.Count - 1)]);
        Volume.WriteSector(cluster.Start, descriptor.Bytes);
        Volume.Map.Mark(cluster, used: true);
        return new(Volume, cluster.Start);
    }

    void Free()
    {
        foreach (var segment in Descriptor.Segments().Append(new(Sector, 1)))
            Volume.Map.Mark(segment, used: false);
    }

    RbfEntry Existing(string name) => EntryNamed(name) switch
    {
        null => throw new DiskException(DiskError.PathNotFound, "no such file"),
        { IsSelfOrParent: true } => throw new DiskException(DiskError.NotAccessible, $"`{name}` cannot be changed"),
        { } entry => entry,
    };

    RbfEntry? EntryNamed(string name)
    {
        var slots = Slots();
        int index = slots.FindIndex(slot => slot.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        return index < 0 || name.Length == 0 ? null : slots[index];
    }

    /// <summary>Every entry; a free one has no name.</summary>
    List<RbfEntry> Slots()
    {
        if (!IsDirectory)
            throw new DiskException(DiskError.NotAccessible, "not a directory");
        byte[] bytes = ReadAll();
        List<RbfEntry> slots = [];
        for (int offset = 0; offset + RbfEntry.Size <= bytes.Length; offset += RbfEntry.Size)
        {
            var entry = bytes.AsSpan(offset, RbfEntry.Size);
            string name = RbfFields.ReadName(entry[..RbfFields.LongestName]);
            slots.Add(new(name, BigEndian.Read(entry[RbfFields.LongestName..]), offset));
        }
        return slots;
    }
}
