using Coco6809.Disks.Rbf;
using Coco6809.Formats;

namespace Coco6809.Os9.Io;

/// <summary>A file on a volume, by the number that directory entries give it.</summary>
readonly record struct FileReference(Volume Volume, int Number);

/// <summary>
/// A device with RBF's files and directories. Its failures are thrown, as a disk's or the host's own.
/// </summary>
abstract class Volume(string name, FileTree tree) : Device(name), IDisposable
{
    /// <summary>In place of a file's number: all the sectors, as <c>/dd@</c> opens them.</summary>
    public const int WholeDevice = 0;
    public const int SectorSize = 256;

    readonly Dictionary<int, (int Paths, long? Size)> open = [];

    public override string FileManager => "RBF";

    public override Os9Access Modes => (Os9Access)0xFF;

    public abstract int Root { get; }

    public FileTree Tree => tree;

    public List<RecordLock> Locks { get; } = [];

    /// <summary>The class, then a hard disk's drive, type and geometry fields.</summary>
    public static byte[] RbfOptions() => [1, 0, 0, 0x80, 0, 0x1C, 0x71, 1, 1, 0, 18, 0, 18, 1, 8];

    public override byte[] DefaultOptions() => RbfOptions();

    /// <summary>A copy of the file's descriptor sector.</summary>
    public abstract RbfDescriptor Descriptor(int file);

    /// <summary>Takes the attributes, owner and dates from it.</summary>
    public abstract void SetDescriptor(int file, RbfDescriptor descriptor);

    public abstract long Size(int file);

    public abstract void SetSize(int file, long size);

    public abstract int Read(int file, long position, Span<byte> buffer);

    public abstract void Write(int file, long position, ReadOnlySpan<byte> bytes);

    public abstract RbfEntry? Find(int directory, string name);

    /// <summary>Makes a file, or a directory if the attributes say so, and returns its number.</summary>
    public abstract int Create(int directory, string name, Os9Access attributes, int owner);

    public abstract void Delete(int directory, string name, int file);

    /// <summary>Makes the guest's changes last, if they do not yet.</summary>
    public virtual void Save()
    {
    }

    public virtual void Dispose()
    {
    }

    public Os9Access Attributes(int file) => Descriptor(file).Attributes;

    /// <summary>The owner's bits bind user 0 as well, and a directory opens only as a directory.</summary>
    public bool Permits(int file, Os9Access mode, int user)
    {
        var descriptor = Descriptor(file);
        int wanted = ((int)mode & 7) << (user == 0 || user == descriptor.Owner ? 0 : 3)
            | (int)(mode & Os9Access.Directory);
        return ((int)descriptor.Attributes & (wanted | (int)Os9Access.Directory)) == wanted;
    }

    public bool IsOpen(int file) => open.ContainsKey(file);

    /// <summary>
    /// For an open file, the size that its descriptor would give, which is brought up to date by a close.
    /// </summary>
    public long SizeOnDisk(int file) => open[file].Size ?? Size(file);

    /// <summary>Making a file shorter also reaches its descriptor at once.</summary>
    public void Shortened(int file) => open[file] = (open[file].Paths, Size(file));

    public virtual void Open(int file, bool writing)
    {
        var (paths, size) = open.GetValueOrDefault(file);
        open[file] = (paths + 1, size ?? (writing ? Size(file) : null));
    }

    public void Close(int file, bool wasWriting)
    {
        var (paths, size) = open[file];
        open[file] = (paths - 1, wasWriting ? null : size);
        if (paths > 1)
            return;
        open.Remove(file);
        Closed(file);
    }

    /// <summary>Its last path has closed.</summary>
    protected abstract void Closed(int file);

    /// <summary>Splits a transfer on the whole device at sector boundaries.</summary>
    protected static IEnumerable<(int Sector, int Offset, Range Part)> Sectors(long position, int length)
    {
        for (int done = 0, count; done < length; done += count)
        {
            int offset = (int)((position + done) % SectorSize);
            count = Math.Min(length - done, SectorSize - offset);
            yield return ((int)((position + done) / SectorSize), offset, done..(done + count));
        }
    }

    protected int ReadSectors(long position, Span<byte> buffer, Func<int, byte[]> sector)
    {
        int length = (int)Math.Clamp(Size(WholeDevice) - position, 0, buffer.Length);
        foreach (var (number, offset, part) in Sectors(position, length))
            sector(number).AsSpan(offset, buffer[part].Length).CopyTo(buffer[part]);
        return length;
    }

    protected static void WriteSectors(
        long position, ReadOnlySpan<byte> bytes, Func<int, byte[]> read, Action<int, byte[]> write)
    {
        foreach (var (number, offset, part) in Sectors(position, bytes.Length))
        {
            byte[] sector = read(number);
            bytes[part].CopyTo(sector.AsSpan(offset));
            write(number, sector);
        }
    }
}
