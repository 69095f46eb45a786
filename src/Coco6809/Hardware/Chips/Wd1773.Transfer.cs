using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Media;

namespace Coco6809.Hardware.Chips;

// The commands that find a sector or the index hole and move data, a byte every 32 or 64 microseconds.
sealed partial class Wd1773
{
    const int ReadSector = 0x80, WriteSector = 0xA0, ReadAddress = 0xC0, ReadTrack = 0xE0, WriteTrack = 0xF0;
    const int DeletedFlag = 0x01, CompareSideFlag = 0x02, SettleFlag = 0x04, SideFlag = 0x08, MultipleFlag = 0x10;

    const int TurnsToSearch = 5;
    const int IdBytes = 6, BytesFromIdToWriteGate = 22, BytesFromWriteGateToData = 16, CrcBytes = 2;

    /// <summary>How often an empty or blank track is looked at again, for the drive or side may change.</summary>
    const int LookAgainTime = 5 * Ticks.PerMillisecond;

    readonly byte[] buffer = new byte[FloppyDrive.TrackBytes];
    int length, position;
    long giveUpTime;

    /// <summary>The field that is being read has a wrong CRC, which shows at its end.</summary>
    bool endsInCrcError;

    SectorMarks Density => !IsDoubleDensity && Drive?.Disk?.HasDensity == true ? SectorMarks.SingleDensity : 0;

    int ByteTime => Density == SectorMarks.SingleDensity ? 2 * FloppyDrive.ByteTime : FloppyDrive.ByteTime;

    int Operation => command & (command < ReadAddress ? 0xE0 : 0xF0);

    SectorId[] IdsUnderHead => TurningDisk?.SectorIds(Drive!.Cylinder, Side) ?? [];

    void StartTransfer(long time)
    {
        endsInCrcError = false;
        time += (command & SettleFlag) != 0 ? SettleTime : DecodeTime;
        if (Operation is WriteSector or WriteTrack && Drive?.Disk?.IsWriteProtected == true)
        {
            status |= WriteProtect;
            Await(Phase.Finishing, time);
        }
        else if (Operation is ReadTrack or WriteTrack)
        {
            drq = Operation == WriteTrack;
            Await(Phase.AwaitingIndex, FloppyDrive.NextIndex(time + 3 * ByteTime));
        }
        else
            BeginSearch(time);
    }

    void BeginSearch(long time)
    {
        giveUpTime = FloppyDrive.NextIndex(time) + (TurnsToSearch - 1) * FloppyDrive.TurnTime;
        AwaitId(time);
    }

    void AwaitId(long time)
    {
        int count = IdsUnderHead.Length;
        Await(Phase.Searching, count > 0 ? FloppyDrive.NextId(time, count) : time + LookAgainTime);
    }

    void ExamineId(long time)
    {
        // The chip counts index pulses, so with no disk turning it searches until it is interrupted.
        if (TurningDisk is not { } disk)
            BeginSearch(time);
        else if (FloppyDrive.IdAt(time, IdsUnderHead) is { } id && IsWanted(id) && IsLegible(disk, id))
            Found(disk, id, time);
        else if (time >= giveUpTime)
            Finish(NotFound);
        else
            AwaitId(time);
    }

    bool IsWanted(SectorId id) =>
        IsTypeOne ? id.Cylinder == track
        : Operation == ReadAddress || (id.Cylinder == track && id.Sector == sector
            && ((command & CompareSideFlag) == 0 || (id.Side & 1) == (command & SideFlag) >> 3));

    /// <summary>
    /// An ID field with a wrong CRC sets the error bit, and the search goes on. Read Address gives it.
    /// </summary>
    bool IsLegible(MountedDisk disk, SectorId id)
    {
        var marks = disk.Marks(Drive!.Cylinder, Side, id.Sector);
        if ((marks & SectorMarks.SingleDensity) != Density)
            return false;
        bool isBad = marks.HasFlag(SectorMarks.BadIdCrc);
        status = (status & ~CrcError) | (isBad ? CrcError : 0);
        return !isBad || Operation == ReadAddress;
    }

    void Found(MountedDisk disk, SectorId id, long time)
    {
        long writeGate = time + (IdBytes + BytesFromIdToWriteGate) * ByteTime;
        if (IsTypeOne)
            Finish();
        else if (Operation == ReadAddress)
        {
            sector = id.Cylinder;
            BeginReading(RawTrack.Address(id), time + ByteTime);
        }
        else if (Operation == ReadSector)
        {
            var contents = disk.Read(Drive!.Cylinder, Side, id.Sector);
            var marks = disk.Marks(Drive.Cylinder, Side, id.Sector);
            status = (status & ~DeletedData) | (marks.HasFlag(SectorMarks.Deleted) ? DeletedData : 0);
            endsInCrcError = marks.HasFlag(SectorMarks.BadDataCrc);
            if (contents.IsEmpty)
                Finish(NotFound);
            else
                BeginReading(contents, writeGate + BytesFromWriteGateToData * ByteTime);
        }
        else
        {
            (length, position, drq) = (id.Size, 0, true);
            Await(Phase.AwaitingFirstByte, writeGate);
        }
    }

    void BeginReading(ReadOnlySpan<byte> contents, long time)
    {
        contents.CopyTo(buffer);
        (length, position) = (contents.Length, 0);
        Await(Phase.Reading, time);
    }

    void ReadByte(long time)
    {
        if (drq)
            status |= LostData;
        (data, drq) = (buffer[position++], true);
        if (position < length)
            Await(Phase.Reading, time + ByteTime);
        else
            Await(Operation == ReadSector ? Phase.EndOfSector : Phase.Finishing, time + CrcBytes * ByteTime);
    }

    void BeginWritingSector(long time)
    {
        if (drq)
            Finish(LostData);
        else
            Await(Phase.WritingSector, time + BytesFromWriteGateToData * ByteTime);
    }

    void WriteSectorByte(long time)
    {
        TakeByte();
        drq = position < length;
        if (drq)
        {
            Await(Phase.WritingSector, time + ByteTime);
            return;
        }
        var marks = Density | ((command & DeletedFlag) != 0 ? SectorMarks.Deleted : 0);
        if (IdsUnderHead.Any(id => id.Sector == sector))
            TurningDisk!.Write(Drive!.Cylinder, Side, sector, buffer.AsSpan(0, length), marks);
        Await(Phase.EndOfSector, time + (CrcBytes + 2) * ByteTime);
    }

    void EndSector(long time)
    {
        if ((command & MultipleFlag) == 0 || endsInCrcError)
        {
            Finish(endsInCrcError ? CrcError : 0);
            return;
        }
        sector = (sector + 1) & 0xFF;
        BeginSearch(time);
    }

    void BeginTrack(long time)
    {
        if (TurningDisk is not { } disk)
            Await(Phase.AwaitingIndex, FloppyDrive.NextIndex(time));
        else if (Operation == ReadTrack)
            BeginReading(RawTrack.Build(disk, Drive!.Cylinder, Side), time + ByteTime);
        else if (drq)
            Finish(LostData);
        else
        {
            (length, position, giveUpTime) = (buffer.Length, 0, time + FloppyDrive.TurnTime);
            WriteTrackByte(time);
        }
    }

    void WriteTrackByte(long time)
    {
        if (time >= giveUpTime || position == length)
        {
            TurningDisk?.FormatTrack(Drive!.Cylinder, Side, RawTrack.Parse(buffer.AsSpan(0, position), Density));
            Finish();
            return;
        }
        int bytes = TakeByte() == RawTrack.WriteCrc ? CrcBytes : 1;
        drq = true;
        Await(Phase.WritingTrack, time + bytes * ByteTime);
    }

    /// <summary>A byte that comes too late is written as zero.</summary>
    byte TakeByte()
    {
        if (drq)
            status |= LostData;
        return buffer[position++] = (byte)(drq ? 0 : data);
    }

    void SerializeTransfer(StateCodec state)
    {
        state.Field(ref length, buffer.Length);
        state.Field(ref position, length);
        bool writesSector = phase is Phase.AwaitingFirstByte or Phase.WritingSector;
        state.Require(position < length || !(writesSector || phase == Phase.Reading), nameof(position));
        state.Require(length <= DiskChanges.LongestSector || !writesSector, nameof(length));
        state.Field(ref giveUpTime, StateCodec.LatestTime);
        endsInCrcError = state.Version >= 2 && state.Value(endsInCrcError);
        state.Bytes(buffer.AsSpan(0, phase is Phase.Reading ? length : position));
    }
}
