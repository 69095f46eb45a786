using Microsoft.Win32.SafeHandles;

namespace Coco6809.Os9.Io;

/// <summary>
/// A host file or folder that the guest can see, with what OS-9 keeps about a file and the host does not.
/// </summary>
sealed class HostNode(int number, HostNode? parent, string name, bool isFolder)
{
    const UnixFileMode Owner = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>In the order of OS-9's attribute bits. The public bits are the host's for others.</summary>
    static readonly UnixFileMode[] Permissions =
    [
        UnixFileMode.UserRead, UnixFileMode.UserWrite, UnixFileMode.UserExecute,
        UnixFileMode.OtherRead, UnixFileMode.OtherWrite, UnixFileMode.OtherExecute,
    ];

    Access? attributes;

    public int Number => number;

    public HostNode Parent => parent ?? this;

    public string Name { get; set; } = name;

    public bool IsFolder => isFolder;

    /// <summary>Where a symbolic link really leads, and where the root is.</summary>
    public string? Target { get; init; }

    public string EntryPath => Path.Join(Parent.HostPath, Name);

    public string HostPath => Target ?? EntryPath;

    public bool IsDeleted { get; set; }

    public int OwnerId { get; set; }

    /// <summary>On the guest's clock, for a file that it has changed.</summary>
    public DateTime? Modified { get; set; }

    public DateTime? Created { get; set; }

    /// <summary>A folder's entries after the two dot names; null for one that is free.</summary>
    public List<HostNode?> Entries { get; } = [];

    /// <summary>What stood in each free entry. RBF clears only the first byte of one.</summary>
    public Dictionary<int, HostNode> Deleted { get; } = [];

    /// <summary>The folder's time of change when <see cref="Entries"/> was last right.</summary>
    public DateTime ListedAt { get; set; }

    public SafeFileHandle? Handle { get; set; }

    public bool HandleCanWrite { get; set; }

    public Access Attributes
    {
        get => attributes ?? HostAttributes() | (isFolder ? Access.Directory : 0);
        set
        {
            // The guest's own word stands for the rest of the run, also for the bits that the host cannot keep.
            SetHostAttributes(value);
            attributes = value;
        }
    }

    Access HostAttributes()
    {
        if (OperatingSystem.IsWindows())
            return (Access)(isFolder || !new FileInfo(HostPath).IsReadOnly ? 0x3F : 0x2D);
        var mode = File.GetUnixFileMode(HostPath);
        return (Access)Permissions.Select((permission, bit) => mode.HasFlag(permission) ? 1 << bit : 0).Sum();
    }

    void SetHostAttributes(Access value)
    {
        if (OperatingSystem.IsWindows())
        {
            if (!isFolder)
                new FileInfo(HostPath).IsReadOnly = !value.HasFlag(Access.Write);
            return;
        }
        var mode = (UnixFileMode)Permissions.Where((_, bit) => ((int)value >> bit & 1) != 0).Sum(each => (int)each);
        // The group gets what the public does. OS-9 can use a directory without bits that the host needs.
        File.SetUnixFileMode(HostPath, mode | (UnixFileMode)(((int)mode & 7) << 3) | (isFolder ? Owner : 0));
    }
}
