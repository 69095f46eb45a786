using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Host;
using Microsoft.Win32.SafeHandles;

namespace Coco6809.Os9.Io;

/// <summary>What tells one version of a host file from the next. The time is UTC.</summary>
readonly record struct HostStamp(long Length, DateTime Time);

/// <summary>A host folder as an RBF device. This file has its files; the other, its directories.</summary>
sealed partial class HostFolder : Volume
{
    /// <summary>Files are numbered as they are met, from where a disk has its root.</summary>
    const int FirstNumber = 2;
    const int TotalSectors = 0x1FFFE;

    readonly List<HostNode> nodes = [];

    /// <param name="realPath">With no symbolic link in it.</param>
    public HostFolder(string name, FileTree tree, string realPath) : base(name, tree) =>
        nodes.Add(new(tree, FirstNumber, null, "", isFolder: true) { Target = realPath });

    public override int Root => FirstNumber;

    public string HostPath => nodes[0].KnownPath;

    public string HostPathOf(int file) => nodes[file - FirstNumber].KnownPath;

    public (int Directory, string Name) EntryOf(int file) => (Node(file).Parent.Number, Node(file).Name);

    /// <summary>Null if it is gone, or is no plain file.</summary>
    public HostStamp? Stamp(int file) => new FileInfo(Node(file).KnownPath) is { Exists: true } found
        ? new(found.Length, found.LastWriteTimeUtc)
        : null;

    public static Os9Error ErrorFor(Exception failure) => failure switch
    {
        FileNotFoundException or DirectoryNotFoundException => Os9Error.PathNotFound,
        UnauthorizedAccessException or NotSupportedException => Os9Error.NotAccessible,
        PathTooLongException => Os9Error.BadPathName,
        // No space or no quota on Unix; a full disk on Windows.
        { HResult: 28 or 69 or 122 or unchecked((int)0x80070070) } or ArgumentOutOfRangeException => Os9Error.MediaFull,
        { HResult: 30 } => Os9Error.WriteProtected,
        _ => Os9Error.NotReady,
    };

    /// <summary>The host's path, if it is a module that only wants its execute permission.</summary>
    public string? LacksExecuteBit(int file)
    {
        if (Node(file) is not { IsFolder: false, Modified: null } node || !node.Attributes.HasFlag(Os9Access.Read))
            return null;
        Span<byte> sync = stackalloc byte[2];
        return Read(file, 0, sync) == sync.Length && sync is [0x87, 0xCD] ? node.HostPath : null;
    }

    public override RbfDescriptor Descriptor(int file)
    {
        var node = Node(file);
        var descriptor = new RbfDescriptor(new byte[SectorSize])
        {
            Attributes = node.Attributes,
            Owner = node.OwnerId,
            LinkCount = 1,
            Size = Size(file),
        };
        var modified = node.Modified ?? File.GetLastWriteTime(node.HostPath);
        RbfFields.WriteDate(descriptor.Modified, modified);
        RbfFields.WriteDate(descriptor.Created, node.Created ?? modified);
        return descriptor;
    }

    public override void SetDescriptor(int file, RbfDescriptor descriptor)
    {
        var (node, before) = (Node(file), Descriptor(file));
        if (descriptor.Attributes != before.Attributes)
            node.Attributes = descriptor.Attributes & ~(node.IsFolder ? 0 : Os9Access.Directory);
        (node.OwnerId, node.Created) = (descriptor.Owner, RbfFields.ReadDate(descriptor.Created));
        if (!descriptor.Modified.SequenceEqual(before.Modified) && RbfFields.ReadDate(descriptor.Modified) is { } time)
            File.SetLastWriteTime(node.HostPath, (node.Modified = time).Value);
    }

    public override long Size(int file) => file == WholeDevice ? (long)TotalSectors * SectorSize : Node(file) switch
    {
        { IsFolder: true } folder => DirectorySize(folder),
        { Handle: { } handle } => Math.Min(RandomAccess.GetLength(handle), uint.MaxValue),
        var node => Math.Min(new FileInfo(node.HostPath).Length, uint.MaxValue),
    };

    public override void SetSize(int file, long size)
    {
        if (Node(file).IsFolder)
            ResizeDirectory(Node(file), size);
        else
            RandomAccess.SetLength(Changed(Node(file)), size);
    }

    public override int Read(int file, long position, Span<byte> buffer) => file == WholeDevice
        ? ReadSectors(position, buffer, Sector)
        : Node(file) switch
        {
            { IsFolder: true } folder => ReadDirectory(folder, position, buffer),
            // A named pipe or a device has no length, and opening it could wait for ever.
            { Handle: null } when Size(file) == 0 => 0,
            var node => RandomAccess.Read(Handle(node, writing: false), buffer, position),
        };

    public override void Write(int file, long position, ReadOnlySpan<byte> bytes)
    {
        if (file == WholeDevice)
            WriteSectors(position, bytes, Sector, (number, sector) => SetDescriptor(number, new(sector)));
        else if (Node(file).IsFolder)
            WriteDirectory(Node(file), position, bytes);
        else
            RandomAccess.Write(Changed(Node(file)), bytes, position);
    }

    public override void Open(int file, bool writing)
    {
        if (file != WholeDevice && Node(file) is { IsFolder: false } node && (writing || Size(file) > 0))
            Handle(node, writing);
        base.Open(file, writing);
    }

    public override void Dispose()
    {
        foreach (var node in nodes)
            node.Handle?.Dispose();
        base.Dispose();
    }

    protected override void Closed(int file)
    {
        if (file == WholeDevice)
            return;
        var node = nodes[file - FirstNumber];
        node.Handle?.Dispose();
        node.Handle = null;
    }

    HostNode Node(int file) =>
        (uint)(file - FirstNumber) < nodes.Count
            && nodes[file - FirstNumber] is { IsDeleted: false } or { Handle: not null }
            ? nodes[file - FirstNumber]
            : throw new DiskException(DiskError.BadSector, "no file has that number");

    /// <summary>Commands such as attr and dir reach a file's descriptor as the sector of that number.</summary>
    byte[] Sector(int number)
    {
        if (number >= FirstNumber && number - FirstNumber < nodes.Count && !nodes[number - FirstNumber].IsDeleted)
            return Descriptor(number).Bytes;
        if (number != 0)
            return new byte[SectorSize];
        var header = new RbfHeader(new byte[SectorSize])
        {
            TotalSectors = TotalSectors,
            TrackSize = 18,
            MapBytes = SectorSize,
            ClusterSize = 64,
            RootDescriptor = Root,
            Attributes = 0xFF,
        };
        RbfFields.WriteName(header.Name, "Host folder");
        RbfFields.WriteDate(header.Created, Tree.Now());
        return header.Bytes;
    }

    SafeFileHandle Changed(HostNode node)
    {
        node.Modified = Tree.Now();
        return node.IsFolder ? throw new UnauthorizedAccessException() : Handle(node, writing: true);
    }

    static SafeFileHandle Handle(HostNode node, bool writing, FileMode mode = FileMode.Open)
    {
        if (node.Handle is { } open && (node.HandleCanWrite || !writing))
            return open;
        // The host itself would let the superuser write it.
        if (writing && mode == FileMode.Open && OutputFile.IsReadOnly(new(node.HostPath)))
            throw new DiskException(DiskError.NotAccessible, "it is read-only");
        var access = writing ? FileAccess.ReadWrite : FileAccess.Read;
        var handle = File.OpenHandle(node.HostPath, mode, access, FileShare.ReadWrite | FileShare.Delete);
        if (!CanSeek(handle))
        {
            handle.Dispose();
            throw new DiskException(DiskError.NotAccessible, "it is a pipe or a device, not a file");
        }
        node.Handle?.Dispose();
        node.HandleCanWrite = writing;
        return node.Handle = handle;
    }

    static bool CanSeek(SafeFileHandle handle)
    {
        try
        {
            return RandomAccess.GetLength(handle) >= 0;
        }
        catch (NotSupportedException)
        {
            return false;
        }
    }
}
