using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Host;

namespace Coco6809.Os9.Io;

// The guest reaches a host file only through an entry listed here, never by a name of its own making. That is what
// keeps it inside the folder.
sealed partial class HostFolder
{
    const int DotEntries = 2, MostAddedEntries = 256;

    public override RbfEntry? Find(int directory, string name)
    {
        var folder = Node(directory);
        if (name is ".." or ".")
            return name == ".." ? new(name, folder.Parent.Number, 0) : new(name, folder.Number, RbfEntry.Size);
        var entries = Listed(folder);
        return entries.Find(name) is { } slot
            ? new(entries[slot]!.Name, entries[slot]!.Number, (DotEntries + slot) * RbfEntry.Size)
            : null;
    }

    public override int Create(int directory, string name, Os9Access attributes, int owner)
    {
        var folder = Node(directory);
        var entries = Listed(folder);
        var node = new HostNode(Tree, FirstNumber + nodes.Count, folder, name, attributes.HasFlag(Os9Access.Directory));
        RequireFreeName(folder, name);
        if (node.IsFolder)
            Directory.CreateDirectory(node.HostPath);
        else
            Handle(node, writing: true, FileMode.CreateNew);
        nodes.Add(node);
        entries[entries.SlotOf(null)] = node;
        entries.ListedAt = Directory.GetLastWriteTimeUtc(folder.HostPath);
        node.SetFirstAttributes(attributes);
        (node.OwnerId, node.Modified, node.Created) = (owner, Tree.Now(), Tree.Now());
        return node.Number;
    }

    public override void Delete(int directory, string name, int file)
    {
        var (folder, node) = (Node(directory), Node(file));
        if (node is { IsFolder: true, Target: null } && Directory.EnumerateFileSystemEntries(node.HostPath).Any())
            throw new DiskException(DiskError.DirectoryNotEmpty, "the directory is not empty");
        if (node.IsFolder)
            Directory.Delete(node.EntryPath);
        else
            File.Delete(node.EntryPath);
        node.IsDeleted = true;
        if (folder.Entries.SlotOf(node) is var slot && slot < folder.Entries.Count)
            (folder.Entries[slot], folder.Entries.Deleted[slot]) = (null, node);
        folder.Entries.ListedAt = Directory.GetLastWriteTimeUtc(folder.HostPath);
    }

    long DirectorySize(HostNode folder) => (DotEntries + Listed(folder).Count) * RbfEntry.Size;

    int ReadDirectory(HostNode folder, long position, Span<byte> buffer)
    {
        int length = (int)Math.Clamp(DirectorySize(folder) - position, 0, buffer.Length);
        for (int done = 0, count; done < length; done += count)
        {
            var part = EntryBytes(folder, (int)(position + done) / RbfEntry.Size)
                .AsSpan((int)(position + done) % RbfEntry.Size);
            count = Math.Min(part.Length, length - done);
            part[..count].CopyTo(buffer[done..]);
        }
        return length;
    }

    /// <summary>
    /// OS-9 has no call to rename: a program writes the new name over the entry. Sorting and moving work the
    /// same way.
    /// </summary>
    void WriteDirectory(HostNode folder, long position, ReadOnlySpan<byte> bytes)
    {
        if (position + bytes.Length > DirectorySize(folder))
            ResizeDirectory(folder, position + bytes.Length);
        int first = (int)position / RbfEntry.Size,
            end = ((int)position + bytes.Length + RbfEntry.Size - 1) / RbfEntry.Size;
        byte[] entries = [.. Enumerable.Range(first, end - first).SelectMany(index => EntryBytes(folder, index))];
        bytes.CopyTo(entries.AsSpan((int)position % RbfEntry.Size));
        for (int index = Math.Max(first, DotEntries); index < end; index++)
        {
            var entry = entries.AsSpan((index - first) * RbfEntry.Size, RbfEntry.Size);
            var node = entry[0] == 0 ? null : Node(BigEndian.Read(entry[RbfFields.LongestName..]));
            if (node is not null)
                Rename(folder, node, RbfFields.ReadName(entry[..RbfFields.LongestName]));
            folder.Entries[index - DotEntries] = node;
        }
        folder.Entries.ListedAt = Directory.GetLastWriteTimeUtc(folder.HostPath);
    }

    /// <summary>A file whose entry is cut off stays on the host.</summary>
    void ResizeDirectory(HostNode folder, long size)
    {
        long count = (size + RbfEntry.Size - 1) / RbfEntry.Size - DotEntries;
        if (count > Listed(folder).Count + MostAddedEntries)
            throw new DiskException(DiskError.WriteProtected, "a host folder cannot have that many free entries");
        folder.Entries.Resize((int)Math.Max(count, 0));
    }

    static void Rename(HostNode folder, HostNode node, string name)
    {
        bool moves = node.Parent != folder;
        // From another folder, a symbolic link might lead out of the device.
        if (folder.IsWithin(node) || (moves && node.Target is not null))
            throw new DiskException(DiskError.WriteProtected, "it cannot be moved to that directory");
        if (!moves && name == node.Name)
            return;
        if (moves || !Names.Match(name, node.Name))
            RequireFreeName(folder, name);
        Directory.Move(node.EntryPath, Path.Join(folder.HostPath, name));
        node.Moved(folder, name);
    }

    static void RequireFreeName(HostNode folder, string name)
    {
        if (!Names.IsLegal(name) || IsReservedOnHost(name))
            throw new DiskException(DiskError.BadPathName, "not a name that a host file can have");
        // A link that leads out of the folder is not listed, but must not be written through either.
        var existing = new FileInfo(Path.Join(folder.HostPath, name));
        if (Path.Exists(existing.FullName) || existing.LinkTarget is not null)
            throw new DiskException(DiskError.FileExists, "it already exists");
    }

    /// <summary>Windows takes these for devices, and drops a final dot.</summary>
    static bool IsReservedOnHost(string name) => OperatingSystem.IsWindows()
        && (name[^1] == '.' || name.Split('.')[0].ToUpperInvariant()
            is "CON" or "PRN" or "AUX" or "NUL" or "CONIN$" or "CONOUT$" or ['C', 'O', 'M', >= '0' and <= '9']
                or ['L', 'P', 'T', >= '0' and <= '9']);

    static byte[] EntryBytes(HostNode folder, int index) => index switch
    {
        0 => RbfFile.EntryBytes("..", folder.Parent.Number),
        1 => RbfFile.EntryBytes(".", folder.Number),
        _ when folder.Entries[index - DotEntries] is { } node => RbfFile.EntryBytes(node.Name, node.Number),
        _ when folder.Entries.Deleted.TryGetValue(index - DotEntries, out var gone) =>
            [0, .. RbfFile.EntryBytes(gone.Name, gone.Number)[1..]],
        _ => new byte[RbfEntry.Size],
    };

    HostEntries Listed(HostNode folder)
    {
        var changedAt = Directory.GetLastWriteTimeUtc(folder.HostPath);
        if (changedAt == folder.Entries.ListedAt)
            return folder.Entries;
        var found = new DirectoryInfo(folder.HostPath).EnumerateFileSystemInfos()
            .Where(entry => Names.IsLegal(entry.Name)).ToDictionary(entry => entry.Name);
        for (int index = 0; index < folder.Entries.Count; index++)
        {
            if (folder.Entries[index] is { } known && !found.Remove(known.Name))
                folder.Entries[index] = null;
        }
        foreach (string name in found.Keys.Order(StringComparer.Ordinal).Order(StringComparer.OrdinalIgnoreCase))
        {
            if (NodeFor(folder, found[name]) is not { } node)
                continue;
            nodes.Add(node);
            folder.Entries[folder.Entries.Count] = node;
        }
        folder.Entries.ListedAt = changedAt;
        return folder.Entries;
    }

    /// <summary>Null for a symbolic link that is broken or leads out of the device.</summary>
    HostNode? NodeFor(HostNode folder, FileSystemInfo entry)
    {
        int number = FirstNumber + nodes.Count;
        if (!entry.Attributes.HasFlag(FileAttributes.ReparsePoint))
            return new(Tree, number, folder, entry.Name, entry is DirectoryInfo);
        string? target = RealPath.Of(entry.FullName);
        return target is not null && Path.Exists(target) && RealPath.IsWithin(target, HostPath)
            ? new(Tree, number, folder, entry.Name, Directory.Exists(target)) { Target = target }
            : null;
    }
}
