using Coco6809.Disks.Containers;

namespace Coco6809.Hardware.Media;

/// <summary>Converts between sectors and the bytes of the Read Address, Read Track and Write Track commands.</summary>
static class RawTrack
{
    const byte Gap = 0x4E, Sync = 0xA1, IdMark = 0xFE, DataMark = 0xFB, DeletedDataMark = 0xF8;
    const byte WriteSync = 0xF5;

    /// <summary>In the bytes given to Write Track, this one stands for the two of a CRC.</summary>
    public const byte WriteCrc = 0xF7;

    /// <summary>An ID field's four bytes and their CRC.</summary>
    public static byte[] Address(SectorId id) => Field(IdMark, [id.Cylinder, id.Side, id.Sector, id.SizeCode])[^6..];

    public static byte[] Build(MountedDisk disk, int cylinder, int side)
    {
        List<byte> track = [.. Enumerable.Repeat(Gap, 32)];
        foreach (var id in disk.SectorIds(cylinder, side))
        {
            track.AddRange([.. new byte[8], .. Field(IdMark, [id.Cylinder, id.Side, id.Sector, id.SizeCode])]);
            track.AddRange([.. Enumerable.Repeat(Gap, 22), .. new byte[12]]);
            byte mark = disk.Marks(cylinder, side, id.Sector).HasFlag(SectorMarks.Deleted) ? DeletedDataMark : DataMark;
            track.AddRange([.. Field(mark, disk.Read(cylinder, side, id.Sector)), .. Enumerable.Repeat(Gap, 24)]);
        }
        return [.. track.Concat(Enumerable.Repeat(Gap, FloppyDrive.TrackBytes)).Take(FloppyDrive.TrackBytes)];
    }

    /// <summary>The whole sectors among the bytes given to Write Track.</summary>
    public static List<FormattedSector> Parse(ReadOnlySpan<byte> bytes, SectorMarks density)
    {
        List<FormattedSector> sectors = [];
        SectorId? pending = null;
        for (int at = 1; at < bytes.Length; at++)
        {
            // A mark follows sync bytes in double density and zeros in single.
            if (bytes[at - 1] is not (WriteSync or 0))
                continue;
            var field = bytes[(at + 1)..];
            if (bytes[at] == IdMark && field.Length >= 4)
            {
                pending = new(field[0], field[1], field[2], field[3]);
                at += 4;
            }
            else if (bytes[at] is DataMark or DeletedDataMark && pending is { } id && field.Length >= id.Size)
            {
                var marks = density | (bytes[at] == DeletedDataMark ? SectorMarks.Deleted : 0);
                sectors.Add(new(id, field[..id.Size].ToArray()) { Marks = marks });
                (at, pending) = (at + id.Size, null);
            }
        }
        return sectors;
    }

    static byte[] Field(byte mark, ReadOnlySpan<byte> contents)
    {
        byte[] field = [Sync, Sync, Sync, mark, .. contents];
        int crc = 0xFFFF;
        foreach (byte value in field)
        {
            crc ^= value << 8;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc << 1 ^ ((crc & 0x8000) != 0 ? 0x1021 : 0)) & 0xFFFF;
        }
        return [.. field, (byte)(crc >> 8), (byte)crc];
    }
}
