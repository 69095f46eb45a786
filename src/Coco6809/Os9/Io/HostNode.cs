using Coco6809.Formats;
using Coco6809.Host;
using Microsoft.Win32.SafeHandles;

namespace Coco6809.Os9.Io;

/// <summary>
/// A host file or folder that the guest can see, with what OS-9 keeps about a file and the host does not.
/// </summary>
sealed class HostNode(FileTree tree, int number, HostNode? parent, string name, bool isFolder)
{
    const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>In the order of OS-9's attribute bits. The public bits are the host's for others.</summary>
    static readonly UnixFileMode[] Permissions =
    [
        UnixFileMode.UserRead, UnixFileMode.UserWrite, UnixFileMode.UserExecute,
        UnixFileMode.OtherRead, UnixFileMode.OtherWrite, UnixFileMode.OtherExecute,
    ];

    Os9Access? attributes;

    public int Number => number;

    public HostNode Parent { get => field ?? this; private set; } = parent!;

    public string Name { get; private set; } = name;

    public bool IsFolder => isFolder;

    /// <summary>Where a symbolic link really leads, and where the root is.</summary>
    public string? Target { get; init; }

    public string EntryPath => Path.Join(Parent.HostPath, Name);

    /// <summary>Where it was found. Only <see cref="HostPath"/> is safe to use on the host.</summary>
    public string KnownPath => Target ?? Path.Join(Parent.KnownPath, Name);

    /// <summary>
    /// The known path had no link in it. Renaming can put one there, which might lead out of the device.
    /// </summary>
    /// <exception cref="FileNotFoundException">It has done so.</exception>
    public string HostPath => KnownPath is var path && tree.HasRenamedOnHost && RealPath.Of(path) != path
        ? throw new FileNotFoundException()
        : path;

    public bool IsDeleted { get; set; }

    public int OwnerId { get; set; }

    /// <summary>On the guest's clock, for a file that it has changed.</summary>
    public DateTime? Modified { get; set; }

    public DateTime? Created { get; set; }

    public HostEntries Entries => field ??= new();

    public SafeFileHandle? Handle { get; set; }

    public bool HandleCanWrite { get; set; }

    public Os9Access Attributes
    {
        get => attributes ?? HostAttributes() | (isFolder ? Os9Access.Directory : 0);
        set
        {
            // The guest's own word stands for the rest of the run, also for the bits that the host cannot keep.
            SetHostAttributes(value, isNew: false);
            attributes = value;
        }
    }

    /// <summary>
    /// For a file that has just been made. The host gets no permission that the user's umask withholds.
    /// </summary>
    public void SetFirstAttributes(Os9Access value)
    {
        SetHostAttributes(value, isNew: true);
        attributes = value;
    }

    public bool IsWithin(HostNode folder) => this == folder || (Parent != this && Parent.IsWithin(folder));

    public void Moved(HostNode folder, string newName)
    {
        if (folder != Parent)
            Parent.Entries.Remove(this);
        (Parent, Name, tree.HasRenamedOnHost) = (folder, newName, true);
        Parent.Entries.Renamed(this);
    }

    Os9Access HostAttributes()
    {
        if (OperatingSystem.IsWindows())
            return (Os9Access)(isFolder || !new FileInfo(HostPath).IsReadOnly ? 0x3F : 0x2D);
        var mode = File.GetUnixFileMode(HostPath);
        return (Os9Access)Permissions.Select((permission, bit) => mode.HasFlag(permission) ? 1 << bit : 0).Sum();
    }

    void SetHostAttributes(Os9Access value, bool isNew)
    {
        if (OperatingSystem.IsWindows())
        {
            if (!isFolder)
                new FileInfo(HostPath).IsReadOnly = !value.HasFlag(Os9Access.Write);
            return;
        }
        var mode = (UnixFileMode)Permissions.Where((_, bit) => ((int)value >> bit & 1) != 0).Sum(each => (int)each);
        // The group gets what the public does. OS-9 can use a directory without bits that the host needs.
        mode |= (UnixFileMode)(((int)mode & 7) << 3);
        if (isNew && File.GetUnixFileMode(HostPath) is var made)
        {
            // The umask shows in the mode that it was made with. A new file may be executed by whoever may read it.
            var executable = isFolder ? 0 : (UnixFileMode)((int)made >> 2 & 0b001_001_001);
            mode = mode & (made | executable) | made & UnixFileMode.SetGroup;
        }
        File.SetUnixFileMode(HostPath, mode | (isFolder ? Owner : 0));
    }
}
