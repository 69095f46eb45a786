using Coco6809.Formats;

namespace Coco6809.Disks.Rbf;

// What only a directory does.
sealed partial record RbfFile
{
    /// <summary>The entries in use, with <c>.</c> and <c>..</c>.</summary>
    public List<RbfEntry> Entries() => Directory().Entries();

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
        WriteEntry(entry.Offset, [0]);
        if (descriptor.LinkCount > 1)
            file.Update(shared => shared.LinkCount--);
        else
            file.Free();
    }

    /// <summary>Removes a file, or a directory and all in it. The volume must be known to have no loops.</summary>
    public void DeleteTree(string name)
    {
        // Not by Find: a damaged name such as `...` or `/` would be taken for a path, and lead elsewhere.
        if (Volume.Open(Existing(name).Sector) is { IsDirectory: true } directory)
        {
            foreach (var entry in directory.Entries().Where(entry => !entry.IsSelfOrParent))
                directory.DeleteTree(entry.Name);
        }
        Delete(name);
    }

    public void Rename(string name, string newName)
    {
        var entry = Existing(name);
        CheckName(newName);
        if (EntryNamed(newName) is { } other && other.Offset != entry.Offset)
            throw new DiskException(DiskError.FileExists, $"`{newName}` already exists");
        WriteEntry(entry.Offset, EntryBytes(newName, entry.Sector));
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
        if (EntryNamed(name) is not null)
            throw new DiskException(DiskError.FileExists, "it already exists");
        CheckName(name);
        int offset = Directory().FreeOffset;
        if (offset == RbfDirectory.MostEntries * RbfEntry.Size)
            throw TooManyEntries();
        var file = NewFile(attributes, owner);
        try
        {
            if (file.IsDirectory)
                file.Write(0, [.. EntryBytes("..", Sector), .. EntryBytes(".", file.Sector)]);
            WriteEntry(offset, EntryBytes(name, file.Sector));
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

    public RbfEntry? EntryNamed(string name) => Directory().Find(name);

    RbfDirectory Directory()
    {
        if (Volume.KnownDirectory(Sector) is { } known)
            return known;
        var descriptor = Descriptor;
        if (!descriptor.IsDirectory)
            throw new DiskException(DiskError.NotAccessible, "not a directory");
        var segments = CheckedSegments(descriptor);
        if (descriptor.Size > RbfDirectory.MostEntries * RbfEntry.Size)
            throw TooManyEntries();
        var directory = new RbfDirectory(Sector, ReadAll());
        Volume.Watch(Sector, directory);
        for (long offset = 0; offset < descriptor.Size; offset += Volume.SectorSize)
            Volume.Watch(Locate(segments, offset).Number, directory);
        return directory;
    }

    /// <param name="bytes">The whole entry, or its start.</param>
    void WriteEntry(int offset, byte[] bytes)
    {
        var directory = Directory();
        Write(offset, bytes);
        Span<byte> stored = stackalloc byte[RbfEntry.Size];
        // A damaged map can hand out the directory's own sectors. It is then read afresh.
        if (offset > directory.Size || Read(offset, stored) < stored.Length)
            return;
        directory.Put(RbfEntry.Read(stored, offset));
        directory.IsStale = false;
        Volume.Watch(Locate(Descriptor.Segments(), offset).Number, directory);
    }

    static DiskException TooManyEntries() =>
        new(DiskError.DiskFull, $"the directory is over the limit of {RbfDirectory.MostEntries} entries");
}
