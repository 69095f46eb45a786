using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Os9.Kernel;

namespace Coco6809.Os9.Io;

/// <summary>An open file or directory on a volume.</summary>
sealed class FilePath : OpenPath
{
    readonly Volume volume;
    readonly int file;
    readonly string? name;
    readonly bool readOnly;
    readonly RecordLock? recordLock;
    long position;

    /// <summary>
    /// At Level 1 each path has its own idea of the size, which it takes from the disk when it opens.
    /// </summary>
    long? ownSize;

    public FilePath(ResolvedPath target, Os9Access mode, bool readOnly, int level)
        : base(target.Device!.Name, mode, target.Device.DefaultOptions())
    {
        (volume, file, name, this.readOnly) = (target.File.Volume, target.File.Number, target.Name, readOnly);
        // PD.ATT, PD.FD, PD.DFD and PD.DCP, by which attr, rename and pwd find the file on the disk.
        Options[0x13] = (byte)(file == Volume.WholeDevice ? 0 : volume.Attributes(file));
        BigEndian.Write(Options.AsSpan(0x14, 3), file);
        BigEndian.Write(Options.AsSpan(0x17, 3), target.Directory);
        BigEndian.Write(Options.AsSpan(0x1A, 4), target.EntryOffset);
        if (level == 1)
            BigEndian.Write(Options.AsSpan(0x1E, 2), Level1Tables.DeviceEntry(volume.Tree, volume.Name)); // PD.DVT
        volume.Open(file, mode.HasFlag(Os9Access.Write) && !readOnly);
        ownSize = level == 1 && !mode.HasFlag(Os9Access.Directory) ? volume.SizeOnDisk(file) : null;
        if (level == 2 && !mode.HasFlag(Os9Access.Directory) && file != Volume.WholeDevice)
            recordLock = new(this, volume, file);
    }

    public override string Name => name is null ? base.Name : $"{name} on {base.Name}";

    public long Size => ownSize ?? volume.Size(file);

    public int Read(Span<byte> buffer)
    {
        int count = volume.Read(file, position, buffer);
        position += count;
        return count;
    }

    public override Os9Error Read(Call call, bool line)
    {
        if (call.Y == 0)
        {
            recordLock?.Release(call);
            return position > Size ? Os9Error.EndOfFile : Os9Error.None;
        }
        var bytes = new byte[Math.Clamp(ownSize - position ?? call.Y, 0, call.Y)].AsSpan();
        bytes = bytes[..volume.Read(file, position, bytes)];
        // RBF locks the whole count before it looks for the end of a line.
        long locked = bytes.Length < call.Y ? uint.MaxValue : call.Y;
        if (line && bytes.IndexOf(Cr) is >= 0 and var end)
            bytes = bytes[..(end + 1)];
        if (recordLock?.Await(call, position, call.Y) is { } error and not Os9Error.None)
            return error;
        if (!Mode.HasFlag(Os9Access.Write))
            recordLock?.Release(call);
        else if (bytes.IsEmpty)
            recordLock?.ReleaseRecord(call);
        else
            recordLock?.Hold(call, position, locked);
        position += bytes.Length;
        return Deliver(call, bytes);
    }

    public override Os9Error Write(Call call, ReadOnlySpan<byte> bytes, bool line)
    {
        if (bytes.IsEmpty)
            return Os9Error.None;
        if (readOnly)
            return Os9Error.WriteProtected;
        if (position + bytes.Length > uint.MaxValue)
            return Os9Error.MediaFull;
        if (recordLock?.Await(call, position, bytes.Length) is { } error and not Os9Error.None)
            return error;
        volume.Tree.CountWritten(Math.Max(position - Size, 0) + bytes.Length);
        volume.Write(file, position, bytes);
        position += bytes.Length;
        ownSize = ownSize < position ? position : ownSize;
        if (position >= Size)
            recordLock?.Hold(call, position - bytes.Length);
        else
            recordLock?.ReleaseRecord(call);
        return Os9Error.None;
    }

    public void LockAll(Call call) => recordLock?.Hold(call, 0);

    public override Os9Error Seek(long position)
    {
        this.position = position;
        return Os9Error.None;
    }

    public override Os9Error GetStatus(Call call, StatusCode code) => code switch
    {
        StatusCode.Ready => Answer(0, call),
        StatusCode.EOF => position < Size ? Answer(0, call) : Os9Error.EndOfFile,
        StatusCode.Size => AnswerInXU(Size, call),
        StatusCode.Pos => AnswerInXU(position, call),
        StatusCode.FD => CopyOut(call, DescriptorOnDisk(), call.Y),
        StatusCode.FDInf => CopyOut(call, Sector((call.Y >> 8) << 16 | call.U), call.Y & 0xFF),
        // The floppy driver passes over codes that it does not know (recorded on NitrOS-9).
        _ => Os9Error.None,
    };

    public override Os9Error SetStatus(Call call, StatusCode code)
    {
        switch (code)
        {
            case StatusCode.Opt: call.Read(call.X + 2, 13).CopyTo(Options, 2); return Os9Error.None;
            case StatusCode.Lock or StatusCode.Ticks or StatusCode.Attr when call.Level == 1:
                return Os9Error.UnknownService;
            case StatusCode.Lock or StatusCode.Ticks when recordLock is null: return Os9Error.None;
            case StatusCode.Ticks: recordLock!.Ticks = call.X; return Os9Error.None;
            case StatusCode.Lock: return Lock(call, recordLock!);
            case StatusCode.Size or StatusCode.FD or StatusCode.Attr when file == Volume.WholeDevice:
                return Os9Error.UnknownService;
            case StatusCode.Size when !Mode.HasFlag(Os9Access.Write): return Os9Error.BadMode;
            case StatusCode.Size or StatusCode.FD or StatusCode.Attr when readOnly: return Os9Error.WriteProtected;
            case StatusCode.Size: return SetSize(call.XU);
            case StatusCode.FD: return SetDescriptor(call);
            case StatusCode.Attr: return SetAttributes(call);
            default: return Os9Error.UnknownService;
        }
    }

    public override void Dispose()
    {
        if (recordLock is not null)
            volume.Locks.Remove(recordLock);
        volume.Close(file, Mode.HasFlag(Os9Access.Write));
        base.Dispose();
    }

    static Os9Error CopyOut(Call call, byte[] sector, int count)
    {
        call.Write(call.X, sector.AsSpan(0, Math.Min(count, sector.Length)));
        return Os9Error.None;
    }

    byte[] DescriptorOnDisk()
    {
        var descriptor = volume.Descriptor(file);
        if (file != Volume.WholeDevice)
            descriptor.Size = volume.SizeOnDisk(file);
        return descriptor.Bytes;
    }

    byte[] Sector(int number)
    {
        byte[] sector = new byte[Volume.SectorSize];
        volume.Read(Volume.WholeDevice, (long)number * sector.Length, sector);
        return sector;
    }

    /// <summary>X and U count bytes from the position: none lets all go, and the most is the whole file.</summary>
    Os9Error Lock(Call call, RecordLock held)
    {
        long from = call.XU == uint.MaxValue ? 0 : position;
        var error = call.XU == 0 ? Os9Error.None : held.Await(call, from, call.XU);
        if (call.XU == 0)
            held.Release(call);
        else if (error == Os9Error.None)
            held.Hold(call, from, call.XU, wholeFile: call.XU == uint.MaxValue);
        return error;
    }

    Os9Error SetSize(long size)
    {
        long added = size - Size;
        volume.Tree.CountWritten(Math.Max(added, 0));
        volume.SetSize(file, size);
        if (added < 0)
            volume.Shortened(file);
        ownSize = ownSize is null ? null : size;
        return Os9Error.None;
    }

    /// <summary>Any path may set the attributes, one open for writing the dates, and user 0 the owner.</summary>
    Os9Error SetDescriptor(Call call)
    {
        var (descriptor, wanted) = (volume.Descriptor(file), new RbfDescriptor(call.Read(call.X, 16)));
        descriptor.Attributes = wanted.Attributes;
        if (Mode.HasFlag(Os9Access.Write))
        {
            descriptor.Owner = call.Process.User == 0 ? wanted.Owner : descriptor.Owner;
            wanted.Modified.CopyTo(descriptor.Modified);
            wanted.Created.CopyTo(descriptor.Created);
        }
        volume.SetDescriptor(file, descriptor);
        return Os9Error.None;
    }

    /// <summary>Only an empty directory may lose its directory bit, and no file may gain one.</summary>
    Os9Error SetAttributes(Call call)
    {
        var descriptor = volume.Descriptor(file);
        bool wasDirectory = descriptor.IsDirectory;
        descriptor.Attributes = (Os9Access)(call.X & 0xFF);
        bool changesKind = descriptor.IsDirectory != wasDirectory;
        if ((call.Process.User != 0 && call.Process.User != descriptor.Owner) || (changesKind && file == volume.Root))
            return Os9Error.NotAccessible;
        if (changesKind && (!wasDirectory || HasEntries()))
            return Os9Error.DirectoryNotEmpty;
        volume.SetDescriptor(file, descriptor);
        return Os9Error.None;
    }

    bool HasEntries()
    {
        Span<byte> first = [0];
        for (long offset = 2 * RbfEntry.Size; volume.Read(file, offset, first) > 0; offset += RbfEntry.Size)
        {
            if (first[0] != 0)
                return true;
        }
        return false;
    }
}
