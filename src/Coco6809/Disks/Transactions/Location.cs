using Coco6809.Disks.Basic;
using Coco6809.Formats;

namespace Coco6809.Disks.Transactions;

/// <summary>A file's bytes, and what its own file system knows about it.</summary>
sealed record FileData(byte[] Bytes)
{
    public Os9Access? Attributes { get; init; }

    public int Owner { get; init; }

    public DateTime? Modified { get; init; }

    public BasicFileType Type { get; init; }

    public bool IsAscii { get; init; }
}

/// <summary>A place for a file or a directory: on the host, on an OS-9 disk or on a Disk BASIC disk.</summary>
abstract class Location
{
    /// <summary>The last name of its path.</summary>
    public abstract string Name { get; }

    public abstract bool Exists { get; }

    public abstract bool IsDirectory { get; }

    /// <summary>The same for every path to one directory, so that a loop can be seen.</summary>
    public abstract object Identity { get; }

    /// <summary>A name from another file system, in this directory.</summary>
    public abstract Location Child(string name);

    public abstract IEnumerable<Location> Children();

    public abstract FileData Read();

    /// <summary>Makes the file, in place of any that is there.</summary>
    public abstract void Write(FileData data);

    /// <summary>Makes the directory and those above it, where they are missing.</summary>
    public abstract void MakeDirectory();

    /// <summary>As it is written on a command line.</summary>
    public abstract override string ToString();

    protected static DiskException NotFound() => new(DiskError.PathNotFound, "no such file");

    protected static DiskException IsADirectory() => new(DiskError.NotAccessible, "it is a directory");
}
