using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Host;

namespace Coco6809.Os9.Io;

/// <summary>
/// A disk image. It is changed in memory, and the changed sectors are written back when the run ends. The image file
/// is locked at the guest's first change, so runs that only read never wait for each other.
/// </summary>
sealed class ImageVolume : Volume
{
    /// <summary>Null for a scratch disk.</summary>
    readonly ImageFile? image;
    readonly string? realPath;
    readonly bool isReadOnly;
    readonly HashSet<int> grown = [], reached = [];

    /// <summary>Files deleted while open, as Level 1 allows. Their sectors may be another file's by now.</summary>
    readonly HashSet<int> orphans = [];

    RbfVolume disk;

    /// <summary>Why the guest was denied the image. The run must then not pass for a success.</summary>
    HostFileException? conflict;

    /// <summary>The guest may hold copies of these, which nothing here can renew.</summary>
    readonly HashSet<int> sectorsSeen = [];

    /// <summary>A scratch disk.</summary>
    public ImageVolume(string name, FileTree tree, RbfVolume disk) : base(name, tree) =>
        (this.disk, disk.Clock) = (disk, () => tree.Now());

    /// <exception cref="DiskException">The image holds no volume that OS-9 can use.</exception>
    public ImageVolume(string name, FileTree tree, ImageFile image, bool isReadOnly) : base(name, tree)
    {
        (this.image, realPath) = (image, RealPath.Of(image.File.Path));
        this.isReadOnly = isReadOnly || image.File.IsReadOnly;
        disk = Mount(image);
    }

    public override int Root => disk.Header.RootDescriptor;

    public bool HasUnsavedChanges => image is not null && disk.Image.IsModified;

    /// <summary>A file that is in the image file has been deleted or renamed.</summary>
    public bool HasLostFiles => HasUnsavedChanges && RbfVolume.IsOn(disk.Image)
        && image!.Check.Claims.Select(claim => claim.Path)
            .Except(new RbfCheck(RbfVolume.Mount(disk.Image)).Claims.Select(claim => claim.Path)).Any();

    public override byte[] DefaultOptions() =>
        disk.Header.Options[0] == 1 ? disk.Header.Options[..15].ToArray() : RbfOptions();

    public override RbfDescriptor Descriptor(int file) => new(Sector(file));

    public override void SetDescriptor(int file, RbfDescriptor descriptor) => Writable(file).Update(stored =>
    {
        (stored.Attributes, stored.Owner) = (descriptor.Attributes, descriptor.Owner);
        descriptor.Modified.CopyTo(stored.Modified);
        descriptor.Created.CopyTo(stored.Created);
    });

    public override long Size(int file) =>
        file == WholeDevice ? (long)disk.Header.TotalSectors * SectorSize : File(file).Size;

    public override void SetSize(int file, long size) => Changed(file).SetSize(size);

    public override int Read(int file, long position, Span<byte> buffer) =>
        file == WholeDevice ? ReadSectors(position, buffer, RawSector) : File(file).Read(position, buffer);

    public override void Write(int file, long position, ReadOnlySpan<byte> bytes)
    {
        if (file != WholeDevice)
        {
            Changed(file).Write(position, bytes);
            return;
        }
        Claim();
        WriteSectors(position, bytes, RawSector, (number, sector) => disk.WriteSector(number, sector));
    }

    public override RbfEntry? Find(int directory, string name)
    {
        var entry = File(directory).EntryNamed(name);
        // Another program may have put a new file where one of the orphans was.
        if (entry is { IsSelfOrParent: false, Sector: var found } && !IsOpen(found))
            orphans.Remove(found);
        return entry;
    }

    public override int Create(int directory, string name, Os9Access attributes, int owner)
    {
        var file = attributes.HasFlag(Os9Access.Directory)
            ? Writable(directory).CreateDirectory(name, attributes, owner)
            : Writable(directory).CreateFile(name, attributes, owner);
        orphans.Remove(file.Sector);
        return file.Sector;
    }

    public override void Delete(int directory, string name, int file)
    {
        Writable(directory).Delete(name);
        grown.Remove(file);
        orphans.Add(file);
    }

    public override void Save()
    {
        foreach (int file in grown.ToArray())
            Closed(file);
        if (conflict is not null)
            throw conflict;
        if (image is null || !disk.Image.IsModified)
            return;
        if (Tree.HasRenamedOnHost && RealPath.Of(image.File.Path) != realPath)
        {
            throw new HostFileException(
                $"cannot write {image.File.Path}: the program has put a symbolic link in its place");
        }
        image.SaveOrKeepBeside(disk.Image);
        image.File.Release();
        image.Reload();
        disk = Mount(image);
    }

    public override void Dispose()
    {
        image?.Dispose();
        base.Dispose();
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

    RbfVolume Mount(ImageFile file)
    {
        var volume = RbfVolume.Mount(file.Image);
        if (volume.SectorSize != SectorSize)
        {
            throw new HostFileException(
                $"cannot mount {file.File.Path}: its sectors are {volume.SectorSize} bytes, not 256");
        }
        file.Share();
        (volume.IsReadOnly, volume.Clock) = (volume.IsReadOnly || isReadOnly, () => Tree.Now());
        return volume;
    }

    /// <summary>Before each change.</summary>
    void Claim()
    {
        if (image is null || disk.IsReadOnly || (image.File.IsClaimed && conflict is null))
            return;
        Attempt(() =>
        {
            image.File.Claim();
            if (!image.File.IsCurrent)
                CatchUp(image, image.File.Changed());
        });
    }

    /// <summary>
    /// A large image is read as it is needed, so a new part of it may not fit the parts that are known.
    /// </summary>
    void StayConsistent()
    {
        if (image is not { File: { IsClaimed: false, Contents.IsAllRead: false, HasNewTime: true } file })
            return;
        Attempt(() =>
        {
            if (file.IsCurrent)
                file.AcceptTime();
            else
                CatchUp(image, new($"cannot read {file.Path}: another program has changed it during the run"));
        });
    }

    void Attempt(Action action)
    {
        try
        {
            if (conflict is null)
                action();
        }
        catch (HostFileException failure)
        {
            conflict = failure;
        }
        if (conflict is not null)
            throw new DiskException(DiskError.DeviceBusy, conflict.Message);
    }

    /// <summary>Goes on with the image as another program left it. The guest has changed nothing so far.</summary>
    void CatchUp(ImageFile file, HostFileException refusal)
    {
        var held = reached.Where(each => IsOpen(each) && !disk.Open(each).IsDirectory).Union(sectorsSeen)
            .Select(each => (Sector: each, Bytes: disk.Image.Read(each).ToArray())).ToList();
        int root = Root;
        try
        {
            file.Reload();
            if (RbfHeader.TryRead(file.Image.Read(0))?.RootDescriptor != root)
                throw refusal;
            orphans.UnionWith(reached.Where(each => !file.Check.HasFileAt(each)));
            disk = Mount(file);
        }
        catch (DiskException)
        {
            throw refusal;
        }
        if (held.Exists(each => !disk.Image.Read(each.Sector).SequenceEqual(each.Bytes)))
            throw refusal;
    }

    byte[] Sector(int number)
    {
        StayConsistent();
        return disk.ReadSector(number)[..SectorSize].ToArray();
    }

    byte[] RawSector(int number)
    {
        byte[] sector = Sector(number);
        sectorsSeen.Add(number);
        return sector;
    }

    RbfFile File(int file)
    {
        StayConsistent();
        var found = orphans.Contains(file)
            ? throw new DiskException(DiskError.PathNotFound, "it has been deleted")
            : disk.Open(file);
        reached.Add(file);
        return found;
    }

    RbfFile Writable(int file)
    {
        File(file);
        Claim();
        return File(file);
    }

    RbfFile Changed(int file)
    {
        var changed = Writable(file);
        if (grown.Add(file))
            changed.SetModified(Tree.Now());
        return changed;
    }
}
