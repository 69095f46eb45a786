using System.Buffers.Binary;
using Coco6809.Disks.Rbf;

namespace Coco6809.Disks.Containers;

/// <summary>Works out the header and the geometry of a raw, JVC, VDK or VHD file.</summary>
static class FlatImageReader
{
    const int SectorSize = 256;
    const int TrackSectors = 18;
    const int FewestCylinders = 35;
    const int MostFloppyCylinders = 84;
    const int LargestFloppy = MostFloppyCylinders * 2 * 36;
    const int VdkHeaderSize = 12;

    public static FlatImage Open(ImageBytes bytes)
    {
        if (IsVdk(Start(bytes)))
            return OpenVdk(bytes);
        // A JVC header is whatever is left over from whole sectors. A file that was cut short has leftovers too.
        int leftover = bytes.Length % SectorSize;
        // A Disk BASIC disk is whole sectors, and may start with any file. Other files are refused before they can pass
        // for JVC.
        if (leftover > 0 && HeaderAt(bytes, 0) is null && ForeignFormats.BySignature(Start(bytes)) is { } foreign)
            throw new DiskException(DiskError.WrongType, $"it is {foreign}");
        if (leftover > 0 && HeaderAt(bytes, 0) is null && OpenJvc(bytes, leftover) is { } jvc)
            return jvc;
        if (HeaderAt(bytes, 0) is { } volume)
            return OpenRbf(bytes, volume);
        int sectors = (bytes.Length + SectorSize - 1) / SectorSize;
        int sides = sectors > MostFloppyCylinders * TrackSectors && sectors <= LargestFloppy ? 2 : 1;
        return new(bytes, Headerless(sectors), 0, Covering(new(0, sides), sectors));
    }

    static ReadOnlySpan<byte> Start(ImageBytes bytes) => bytes.Read(0, Math.Min(bytes.Length, SectorSize));

    static RbfHeader? HeaderAt(ImageBytes bytes, int offset) =>
        offset + RbfHeader.Size <= bytes.Length ? RbfHeader.TryRead(bytes.Read(offset, RbfHeader.Size)) : null;

    static bool IsVdk(ReadOnlySpan<byte> bytes) => bytes.Length >= VdkHeaderSize && bytes.StartsWith("dk"u8)
        && BinaryPrimitives.ReadUInt16LittleEndian(bytes[2..]) is >= VdkHeaderSize and <= 1024 && bytes[9] is 1 or 2;

    static FlatImage OpenVdk(ImageBytes bytes)
    {
        var header = Start(bytes);
        int headerSize = BinaryPrimitives.ReadUInt16LittleEndian(header[2..]);
        if (headerSize > bytes.Length)
            throw new DiskException(DiskError.WrongType, $"its VDK header of {headerSize} bytes is cut short");
        if ((header[11] & 7) != 0)
            throw new DiskException(DiskError.WrongType, "it is a compressed VDK image, which is not supported");
        return WithHeader(bytes, DiskContainer.Vdk, headerSize, new(header[8], header[9]), hasStatusBytes: false);
    }

    static FlatImage? OpenJvc(ImageBytes bytes, int leftover)
    {
        var header = Start(bytes);
        // Status bytes make sectors an odd length, so the leftover does not give the header's size.
        bool hasStatusBytes = header is [_, _, <= 3 and var code, _, 1, ..]
            && (bytes.Length - 5) % ((128 << code) + 1) == 0;
        int headerSize = hasStatusBytes ? 5 : leftover > 128 && header[2] == 0 ? leftover - 128 : leftover;
        Span<byte> fields = [TrackSectors, 1, 1, 1];
        header[..Math.Min(headerSize, fields.Length)].CopyTo(fields);
        if (fields is not [> 0, 1 or 2, <= 3, _])
            return null;
        var shape = new DiskGeometry(0, fields[1], fields[0], 128 << fields[2], fields[3]);
        return WithHeader(bytes, DiskContainer.Jvc, headerSize, shape, hasStatusBytes);
    }

    static FlatImage WithHeader(
        ImageBytes bytes, DiskContainer container, int headerSize, DiskGeometry shape, bool hasStatusBytes)
    {
        int sectors = (bytes.Length - headerSize) / (shape.SectorSize + (hasStatusBytes ? 1 : 0)), padding = 0;
        if (!hasStatusBytes && HeaderAt(bytes, headerSize) is { } volume)
        {
            sectors = Math.Max(sectors, volume.TotalSectors);
            if (volume.SectorsPerTrack == shape.SectorsPerTrack)
            {
                shape = shape with { Track0Sectors = volume.Track0Sectors };
                padding = Track0Padding(bytes, headerSize, volume);
            }
        }
        return new(bytes, container, headerSize, Covering(shape, sectors))
        {
            HasStatusBytes = hasStatusBytes,
            Track0Padding = padding,
        };
    }

    static FlatImage OpenRbf(ImageBytes bytes, RbfHeader volume)
    {
        var shape = new DiskGeometry(0, volume.Sides, volume.SectorsPerTrack, volume.SectorSize)
        {
            Track0Sectors = volume.Track0Sectors,
        };
        return new(bytes, Headerless(volume.TotalSectors), 0, Covering(shape, volume.TotalSectors))
        {
            Track0Padding = Track0Padding(bytes, 0, volume),
        };
    }

    /// <summary>ToolShed pads a short track 0 and other tools do not; only one reading finds the files.</summary>
    static int Track0Padding(ImageBytes bytes, int start, RbfHeader volume)
    {
        int padding = volume.SectorsPerTrack - volume.Track0Sectors;
        return padding > 0 && Evidence(bytes, start, volume, padding) >= Evidence(bytes, start, volume, 0)
            ? padding : 0;
    }

    /// <summary>Counts the root's entries that lead to something like a file descriptor.</summary>
    static int Evidence(ImageBytes bytes, int start, RbfHeader volume, int padding)
    {
        var root = SectorAt(bytes, start, volume, padding, volume.RootDescriptor);
        var entries = root.IsEmpty ? [] : SectorAt(bytes, start, volume, padding, BigEndian.Read(root.Slice(16, 3)));
        int count = 0;
        for (; entries.Length >= 32; entries = entries[32..])
        {
            int at = BigEndian.Read(entries.Slice(29, 3));
            var descriptor = entries[0] == 0 ? [] : SectorAt(bytes, start, volume, padding, at);
            if (!descriptor.IsEmpty && BigEndian.Read(descriptor.Slice(16, 3)) == at + 1)
                count++;
        }
        return count;
    }

    static ReadOnlySpan<byte> SectorAt(ImageBytes bytes, int start, RbfHeader volume, int padding, int logical)
    {
        long offset = start + (long)volume.SectorSize * (logical < volume.Track0Sectors ? logical : logical + padding);
        return offset + volume.SectorSize <= bytes.Length ? bytes.Read(offset, volume.SectorSize) : [];
    }

    static DiskContainer Headerless(int sectors) => sectors > LargestFloppy ? DiskContainer.Vhd : DiskContainer.Raw;

    static DiskGeometry Covering(DiskGeometry shape, int sectors)
    {
        int perCylinder = shape.Sides * shape.SectorsPerTrack;
        int needed = (sectors + shape.SectorsPerTrack - shape.Track0Sectors + perCylinder - 1) / perCylinder;
        return shape with { Cylinders = Math.Max(needed, shape.Cylinders > 0 ? shape.Cylinders : FewestCylinders) };
    }
}
