using System.Buffers.Binary;

namespace Coco6809.Disks.Containers;

/// <summary>One track of a DMK image; empty if the image has no such track.</summary>
/// <param name="doublesSingleDensity">Each single-density byte is stored twice.</param>
readonly ref struct DmkTrack(Span<byte> bytes, bool doublesSingleDensity)
{
    public const int TableSize = 128;

    const int DoubleDensityFlag = 0x8000;
    const int OffsetMask = 0x3FFF;
    const byte IdMark = 0xFE, DataMark = 0xFB, DeletedDataMark = 0xF8, Sync = 0xA1, Gap = 0x4E;
    const int IdFieldSize = 7;

    /// <summary>The WD1793 gives up if the data mark is further than this from the ID field.</summary>
    const int DataMarkWindow = 43;

    const int LeadIn = 32, IdLeadIn = 8, IdGap = 22, DataLeadIn = 12, LongestGap = 24;
    const int SectorOverhead = IdLeadIn + 3 + IdFieldSize + IdGap + DataLeadIn + 3 + 1 + 2;

    readonly Span<byte> bytes = bytes;

    public static bool Fits(IReadOnlyList<FormattedSector> sectors, int trackSize, bool doubles) =>
        sectors.Count <= TableSize / 2 && Spare(sectors, trackSize, doubles) >= 0;

    public List<SectorId> Ids()
    {
        List<SectorId> ids = [];
        for (int entry = 0; entry < TableSize / 2; entry++)
        {
            if (FieldAt(entry) is { } field)
                ids.Add(field.Id);
        }
        return ids;
    }

    public ReadOnlySpan<byte> Read(int sector)
    {
        if (FindData(sector) is not var (field, mark))
            return [];
        if (field.Step == 1)
            return bytes.Slice(mark + 1, field.Id.Size);
        byte[] data = new byte[field.Id.Size];
        for (int i = 0; i < data.Length; i++)
            data[i] = bytes[mark + (i + 1) * field.Step];
        return data;
    }

    public SectorMarks Marks(int sector)
    {
        for (int entry = 0; entry < TableSize / 2; entry++)
        {
            if (FieldAt(entry) is not { } field || field.Id.Sector != sector)
                continue;
            var marks = field.IsDoubleDensity ? SectorMarks.None : SectorMarks.SingleDensity;
            if (!HasRightCrc(field, field.End - IdFieldSize * field.Step, IdFieldSize))
                marks |= SectorMarks.BadIdCrc;
            if (FindData(sector) is not var (owner, mark))
                return marks;
            return marks | (bytes[mark] < DataMark - 1 ? SectorMarks.Deleted : 0)
                | (HasRightCrc(owner, mark, owner.Id.Size + 3) ? 0 : SectorMarks.BadDataCrc);
        }
        return SectorMarks.None;
    }

    public bool Write(int sector, ReadOnlySpan<byte> data, bool isDeleted = false)
    {
        if (FindData(sector) is not var (field, mark))
            return false;
        byte[] whole = [.. Read(sector)];
        data[..Math.Min(data.Length, whole.Length)].CopyTo(whole);
        PutField(mark, isDeleted ? DeletedDataMark : DataMark, whole, field.IsDoubleDensity, field.Step);
        return true;
    }

    public void Format(IReadOnlyList<FormattedSector> sectors)
    {
        int gap = Math.Min(LongestGap, Spare(sectors, bytes.Length, doublesSingleDensity) / Math.Max(sectors.Count, 1));
        bytes[..TableSize].Clear();
        bytes[TableSize..].Fill(Gap);
        for (int i = 0, at = TableSize + LeadIn; i < sectors.Count; i++)
        {
            var (id, given) = sectors[i];
            byte[] data = new byte[id.Size];
            given[..Math.Min(given.Length, data.Length)].CopyTo(data);
            bool isDouble = !sectors[i].Marks.HasFlag(SectorMarks.SingleDensity);
            int step = StepOf(sectors[i], doublesSingleDensity), flag = isDouble ? DoubleDensityFlag : 0;
            at = PutSync(at, IdLeadIn, isDouble);
            BinaryPrimitives.WriteUInt16LittleEndian(bytes[(i * 2)..], (ushort)(at | flag));
            at = PutField(at, IdMark, [id.Cylinder, id.Side, id.Sector, id.SizeCode], isDouble, step);
            // In single density the data mark must come within 30 bytes.
            at = PutSync(at + (isDouble ? IdGap : IdGap / 2 * step), DataLeadIn, isDouble);
            at = PutField(at, DataMark, data, isDouble, step) + gap;
        }
    }

    static int StepOf(FormattedSector sector, bool doubles) =>
        doubles && sector.Marks.HasFlag(SectorMarks.SingleDensity) ? 2 : 1;

    static int Spare(IReadOnlyList<FormattedSector> sectors, int trackSize, bool doubles) => trackSize - TableSize
        - LeadIn - sectors.Sum(sector => (SectorOverhead + sector.Id.Size) * StepOf(sector, doubles));

    /// <summary>The CRC of a mark, its field and their own CRC is zero.</summary>
    bool HasRightCrc(IdField field, int mark, int length)
    {
        int crc = field.IsDoubleDensity ? Crc(0xFFFF, [Sync, Sync, Sync]) : 0xFFFF;
        for (int i = 0; i < length; i++)
            crc = Crc(crc, bytes.Slice(mark + i * field.Step, 1));
        return crc == 0;
    }

    IdField? FieldAt(int entry)
    {
        int pointer = bytes.IsEmpty ? 0 : BinaryPrimitives.ReadUInt16LittleEndian(bytes[(entry * 2)..]);
        bool isDouble = (pointer & DoubleDensityFlag) != 0;
        int at = pointer & OffsetMask, step = !isDouble && doublesSingleDensity ? 2 : 1;
        if (at < TableSize || at + IdFieldSize * step > bytes.Length || bytes[at] != IdMark)
            return null;
        var id = new SectorId(bytes[at + step], bytes[at + 2 * step], bytes[at + 3 * step], bytes[at + 4 * step]);
        return new(id, at + IdFieldSize * step, step, isDouble);
    }

    (IdField Field, int Mark)? FindData(int sector)
    {
        for (int entry = 0; entry < TableSize / 2; entry++)
        {
            if (FieldAt(entry) is not { } field || field.Id.Sector != sector)
                continue;
            int last =
                Math.Min(field.End + DataMarkWindow * field.Step, bytes.Length - (field.Id.Size + 3) * field.Step);
            for (int at = field.End; at <= last; at += field.Step)
            {
                if (bytes[at] is >= DeletedDataMark and <= DataMark
                    && (!field.IsDoubleDensity || bytes[at - 1] == Sync))
                    return (field, at);
            }
        }
        return null;
    }

    int PutSync(int at, int zeros, bool isDoubleDensity)
    {
        bytes.Slice(at, zeros).Clear();
        bytes.Slice(at + zeros, 3).Fill(isDoubleDensity ? Sync : (byte)0);
        return at + zeros + 3;
    }

    /// <summary>Writes a mark, its field and their CRC, and returns where they end.</summary>
    int PutField(int at, byte mark, scoped ReadOnlySpan<byte> field, bool isDoubleDensity, int step)
    {
        int crc = Crc(Crc(isDoubleDensity ? Crc(0xFFFF, [Sync, Sync, Sync]) : 0xFFFF, [mark]), field);
        foreach (byte value in (byte[])[mark, .. field, (byte)(crc >> 8), (byte)crc])
        {
            bytes.Slice(at, step).Fill(value);
            at += step;
        }
        return at;
    }

    static int Crc(int crc, ReadOnlySpan<byte> data)
    {
        foreach (byte value in data)
        {
            crc ^= value << 8;
            for (int bit = 0; bit < 8; bit++)
                crc = ((crc << 1) ^ ((crc & 0x8000) != 0 ? 0x1021 : 0)) & 0xFFFF;
        }
        return crc;
    }

    /// <param name="End">Where the gap after the field starts.</param>
    readonly record struct IdField(SectorId Id, int End, int Step, bool IsDoubleDensity);
}
