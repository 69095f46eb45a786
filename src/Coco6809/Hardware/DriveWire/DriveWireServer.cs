using System.Runtime.InteropServices;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Media;

namespace Coco6809.Hardware.DriveWire;

/// <summary>The built-in DriveWire server: disks, the time and a printer. It answers at once.</summary>
sealed class DriveWireServer : DriveWireLink
{
    public const int MostDrives = 256, MostPrinted = 16 << 20;

    const int SectorSize = DriveWireRequest.SectorSize, Header = DriveWireRequest.Header;
    const byte Version = 4, ChannelClosed = 16;

    // The errors are OS-9's.
    const byte Done = 0, WriteProtected = 242, BadChecksum = 243, ReadError = 244, WriteError = 245, NotReady = 246;

    /// <summary>A request that has stood still for this long is forgotten.</summary>
    const long Timeout = Ticks.PerSecond / 4;

    static readonly DateTime Epoch = new(1900, 1, 1);

    readonly List<byte> request = [], reply = [], printed = [];
    long lastByte, secondsAtStart = (long)(new DateTime(2000, 1, 1) - Epoch).TotalSeconds;
    int taken, channelsToClose;

    public List<MountedDisk> Disks { get; } = [];

    public IReadOnlyList<byte> Printed => printed;

    /// <summary>Says what the date is at a time of the machine's. It then goes on with the machine.</summary>
    public void SetClock(DateTime date, long time) =>
        secondsAtStart = Math.Max(0, (long)(date - Epoch).TotalSeconds - time / Ticks.PerSecond);

    public override void Send(byte value, long time)
    {
        if (time - lastByte > Timeout)
            request.Clear();
        // As on a wire, what the guest has not read is gone.
        reply.Clear();
        (lastByte, taken) = (time, 0);
        request.Add(value);
        var asked = new DriveWireRequest(request);
        if (asked.IsExtendedRead && request.Count == Header)
            reply.AddRange(ReadSector(asked).Data);
        if (request.Count < asked.Length)
            return;
        reply.AddRange(Answer(asked, time));
        // NitrOS-9 polls the virtual channels many times a second.
        if (Trace is not null && (asked.Op != DriveWireOp.SerRead || reply[0] != 0))
            Trace(Describe(asked));
        request.Clear();
    }

    public override byte? Waiting(long time) => taken < reply.Count ? reply[taken] : null;

    public override void Take(long time) => (taken, lastByte) = (taken + 1, time);

    public override void Serialize(StateCodec state)
    {
        state.List(request, DriveWireRequest.Longest - 1);
        state.Require(request.Count == 0 || request.Count < new DriveWireRequest(request).Length, nameof(request));
        state.List(reply, DriveWireRequest.Longest);
        state.List(printed, MostPrinted);
        state.Field(ref taken, reply.Count);
        state.Field(ref channelsToClose, 0xFFFF);
        state.Field(ref lastByte, StateCodec.LatestTime);
        state.Field(ref secondsAtStart, (long)(new DateTime(9000, 1, 1) - Epoch).TotalSeconds);
    }

    static int Sum(IEnumerable<byte> data) => data.Sum(value => value);

    byte[] Answer(DriveWireRequest asked, long time)
    {
        switch (asked.Op)
        {
            case DriveWireOp.ReadEx or DriveWireOp.ReReadEx:
                var (status, data) = ReadSector(asked);
                return [status == Done && Sum(data) != asked.Checksum ? BadChecksum : status];
            case DriveWireOp.Read or DriveWireOp.ReRead:
                (status, data) = ReadSector(asked);
                return status == Done ? [Done, (byte)(Sum(data) >> 8), (byte)Sum(data), .. data] : [status];
            case DriveWireOp.Write or DriveWireOp.ReWrite:
                return [WriteSector(asked)];
            case DriveWireOp.Time:
                var now = Epoch.AddSeconds(secondsAtStart + time / Ticks.PerSecond);
                int[] fields = [now.Year - Epoch.Year, now.Month, now.Day, now.Hour, now.Minute, now.Second];
                return Array.ConvertAll(fields, field => (byte)field);
            case DriveWireOp.DwInit:
                return [Version];
            case DriveWireOp.NameObjMount or DriveWireOp.NameObjCreate:
                return [0];
            case DriveWireOp.Print when printed.Count < MostPrinted:
                printed.Add(request[1]);
                return [];
            // Nothing is behind the virtual channels. One that is sent a line hangs up, so no program waits for ever.
            case DriveWireOp.FastWrite or DriveWireOp.SerWrite when request[^1] == '\r':
                channelsToClose |= 1 << (request[^2] & 0x0F);
                return [];
            case DriveWireOp.SerRead when channelsToClose != 0:
                int channel = int.TrailingZeroCount(channelsToClose);
                channelsToClose &= channelsToClose - 1;
                return [ChannelClosed, (byte)channel];
            case DriveWireOp.SerRead:
                return [0, 0];
            default:
                return [];
        }
    }

    /// <summary>A file with no header reads as zeros past its end, where it grows if it is written.</summary>
    (byte Status, byte[] Data) ReadSector(DriveWireRequest asked)
    {
        byte[] data = new byte[SectorSize];
        if (Disks.ElementAtOrDefault(asked.Drive) is not { } disk)
            return (NotReady, data);
        if (!disk.CanHold(asked.Sector))
            return (ReadError, data);
        disk.Read(asked.Sector).CopyTo(data);
        return (Done, data);
    }

    byte WriteSector(DriveWireRequest asked)
    {
        var disk = Disks.ElementAtOrDefault(asked.Drive);
        byte status = Sum(request[Header..^2]) != asked.Checksum ? BadChecksum
            : disk is null ? NotReady
            : disk.IsWriteProtected ? WriteProtected
            : !disk.CanHold(asked.Sector) ? WriteError
            : Done;
        if (status == Done)
            disk!.Write(asked.Sector, CollectionsMarshal.AsSpan(request).Slice(Header, SectorSize));
        return status;
    }

    string Describe(DriveWireRequest asked) =>
        reply.Count == 0 ? $"{asked}"
        : asked.Length < Header ? $"{asked}: {string.Join(' ', reply.Select(value => $"${value:X2}"))}"
        : reply[0] == Done ? $"{asked}: ok"
        : $"{asked}: error {reply[0]}";
}
