using Coco6809.Disks.Rbf;
using Coco6809.Formats;

namespace Coco6809.Disks.Transactions;

/// <summary>A path on an OS-9 disk.</summary>
/// <param name="known">The entry that gave the file, if one did: a damaged name may not lead back to it.</param>
sealed class RbfLocation(OpenImage image, string path, RbfEntry? known = null) : Location
{
    /// <summary>OS-9's name for the whole disk as one file.</summary>
    const string WholeDisk = "@";

    readonly string[] names = path.Split('/', StringSplitOptions.RemoveEmptyEntries);

    public OpenImage Image => image;

    public RbfVolume Volume => image.Rbf;

    public bool IsRoot => names.Length == 0;

    public override string Name => known?.Name ?? (IsRoot ? "" : names[^1]);

    public override bool Exists => Find() is not null;

    public override bool IsDirectory => Find()?.IsDirectory == true;

    public override object Identity => File;

    public RbfFile File => Find() ?? throw NotFound();

    /// <summary>The volume, once it is known to be safe to change.</summary>
    public RbfVolume Writable
    {
        get
        {
            image.PrepareToWrite(image.Check.Fault);
            return Volume;
        }
    }

    /// <summary>The directory that holds it, ready to be changed.</summary>
    public RbfFile Parent => IsRoot
        ? throw new DiskException(DiskError.BadPathName, "name a file on the image, after the comma")
        : Writable.Find(string.Join('/', names[..^1]))
            ?? throw new DiskException(DiskError.PathNotFound, "no such directory");

    public override Location Child(string name) => name.Contains('/') || !name.AsSpan().ContainsAnyExcept('.')
        ? throw new DiskException(DiskError.BadPathName, $"`{name}` cannot be a file's name")
        : new RbfLocation(image, Joined(name));

    public RbfLocation Child(RbfEntry entry) => new(image, Joined(entry.Name), entry);

    public override IEnumerable<Location> Children() =>
        image.List(File).Where(entry => !entry.IsSelfOrParent).Select(Child);

    public override FileData Read()
    {
        if (known is null && path == WholeDisk)
        {
            int stored = Math.Min(Volume.Header.TotalSectors, image.Image.StoredSectors);
            byte[] all = new byte[stored * Volume.SectorSize];
            for (int number = 0; number < stored; number++)
                Volume.ReadSector(number).CopyTo(all.AsSpan(number * Volume.SectorSize));
            return new(all);
        }
        var file = File;
        var descriptor = file.Descriptor;
        if (descriptor.IsDirectory)
            throw IsADirectory();
        if (image.Check.OverlapOf(file) is { } overlap)
            throw RbfVolume.Damaged(overlap);
        return new(file.ReadAll())
        {
            Attributes = descriptor.Attributes,
            Owner = descriptor.Owner,
            Modified = RbfFields.ReadDate(descriptor.Modified),
        };
    }

    public override void Write(FileData data)
    {
        var parent = Parent;
        if (IsDirectory)
            throw IsADirectory();
        if (Exists)
            parent.Delete(Name);
        var attributes = data.Attributes ?? Os9Access.Read | Os9Access.Write | Os9Access.PublicRead;
        var file = parent.CreateFile(Name, attributes, data.Owner);
        file.Write(0, data.Bytes);
        file.Trim();
        if (data.Modified is { } time)
            file.SetModified(time);
    }

    public override void MakeDirectory()
    {
        const int Deepest = RbfCheck.DeepestDirectory;
        if (names.Length > Deepest)
            throw new DiskException(DiskError.BadPathName, $"directories may be nested at most {Deepest} deep");
        var directory = Writable.Root;
        foreach (string name in names)
            directory = directory.Find(name) ?? directory.CreateDirectory(name);
        if (!directory.IsDirectory)
            throw new DiskException(DiskError.FileExists, "a file of that name already exists");
    }

    public override string ToString() => $"{image.Path},{path}";

    string Joined(string name) => path.Length == 0 ? name : $"{path}/{name}";

    RbfFile? Find() => known is { } entry ? Volume.Open(entry.Sector) : Volume.Find(path);
}
