using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Host;

namespace Coco6809.Os9.Io;

/// <summary>A disk image. It is changed in memory, and written back whole when the run ends.</summary>
sealed class ImageVolume : Volume
{
    readonly RbfVolume disk;
    readonly string? hostPath, realPath;
    readonly HashSet<int> grown = [];

    /// <summary>Files deleted while open, as Level 1 allows. Their sectors may be another file's by now.</summary>
    readonly HashSet<int> orphans = [];

    /// <param name="hostPath">Null for a scratch disk.</param>
    public ImageVolume(string name, FileTree tree, RbfVolume disk, string? hostPath) : base(name, tree)
    {
        (this.disk, this.hostPath, realPath) = (disk, hostPath, hostPath is null ? null : RealPath.Of(hostPath));
        disk.Clock = () => tree.Now();
    }

    public override int Root => disk.Header.RootDescriptor;

    public override byte[] DefaultOptions() =>
        disk.Header.Options[0] == 1 ? disk.Header.Options[..15].ToArray() : RbfOptions();

    public override RbfDescriptor Descriptor(int file) => new(Sector(file));

    public override void SetDescriptor(int file, RbfDescriptor descriptor) => File(file).Update(stored =>
    {
        (stored.Attributes, stored.Owner) = (descriptor.Attributes, descriptor.Owner);
        descriptor.Modified.CopyTo(stored.Modified);
        descriptor.Created.CopyTo(stored.Created);
    });

    public override long Size(int file) =>
        file == WholeDevice ? (long)disk.Header.TotalSectors * SectorSize : File(file).Size;

    public override void SetSize(int file, long size) => Changed(file).SetSize(size);

    public override int Read(int file, long position, Span<byte> buffer) =>
        file == WholeDevice ? ReadSectors(position, buffer, Sector) : File(file).Read(position, buffer);

    public override void Write(int file, long position, ReadOnlySpan<byte> bytes)
    {
        if (file == WholeDevice)
            WriteSectors(position, bytes, Sector, (number, sector) => disk.WriteSector(number, sector));
        else
            Changed(file).Write(position, bytes);
    }

    public override RbfEntry? Find(int directory, string name) => File(directory).EntryNamed(name);

    public override int Create(int directory, string name, Os9Access attributes, int owner)
    {
        var file = attributes.HasFlag(Os9Access.Directory)
            ? File(directory).CreateDirectory(name, attributes, owner)
            : File(directory).CreateFile(name, attributes, owner);
        orphans.Remove(file.Sector);
        return file.Sector;
    }

    public override void Delete(int directory, string name, int file)
    {
        File(directory).Delete(name);
        grown.Remove(file);
        orphans.Add(file);
    }

    public override void Save()
    {
        foreach (int file in grown.ToArray())
            Closed(file);
        if (hostPath is null || !disk.Image.IsModified)
            return;
        if (Tree.HasRenamedOnHost && RealPath.Of(hostPath) != realPath)
            throw new HostFileException($"cannot write {hostPath}: the program has put a symbolic link in its place");
        OutputFile.Write(hostPath, disk.Image.Bytes);
    }

    protected override void Closed(int file)
    {
        try
        {
            if (grown.Remove(file))
                File(file).Trim();
        }
        catch (DiskException)
        {
            // The guest has overwritten the descriptor through the whole device, and there is nothing to trim.
        }
    }

    byte[] Sector(int number) => disk.ReadSector(number)[..SectorSize].ToArray();

    RbfFile File(int file) =>
        orphans.Contains(file)
            ? throw new DiskException(DiskError.PathNotFound, "it has been deleted")
            : disk.Open(file);

    RbfFile Changed(int file)
    {
        if (grown.Add(file))
            File(file).SetModified(Tree.Now());
        return File(file);
    }
}
