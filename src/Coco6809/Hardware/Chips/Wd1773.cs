using Coco6809.Hardware.Board;
using Coco6809.Hardware.Media;

namespace Coco6809.Hardware.Chips;

/// <summary>The WD1773 floppy disk controller: its registers, its pins and the commands that move the head.</summary>
sealed partial class Wd1773(EventQueue.Alarm alarm)
{
    const int Busy = 0x01, Index = 0x02, DataRequest = 0x02, Track00 = 0x04, LostData = 0x04;
    const int CrcError = 0x08, NotFound = 0x10, HeadLoaded = 0x20, DeletedData = 0x20, WriteProtect = 0x40;

    const int VerifyFlag = 0x04, HeadLoadFlag = 0x08, UpdateFlag = 0x10;
    const int InterruptOnIndex = 0x04, InterruptNow = 0x08;

    const int DecodeTime = FloppyDrive.ByteTime;
    const int SettleTime = 30 * Ticks.PerMillisecond;

    int command, status, track, sector, data;
    int direction = 1;
    Phase phase;
    bool drq, intrq;

    /// <summary>After $D8 the interrupt stays, whatever is read or written, until $D0.</summary>
    bool holdsInterrupt;

    /// <summary>Saved states hold these by number, so add only at the end.</summary>
    enum Phase
    {
        Idle,
        Seeking,
        Stepped,
        Searching,
        AwaitingFirstByte,
        AwaitingIndex,
        Reading,
        WritingSector,
        WritingTrack,
        EndOfSector,
        Finishing,
        CountingIndexPulses,
    }

    /// <summary>The drive that is selected, if any.</summary>
    public FloppyDrive? Drive { get; set; }

    public int Side { get; set; }

    public bool MotorOn { get; set; }

    public bool IsDoubleDensity { get; set; }

    public bool Drq => drq;

    public bool Intrq => intrq || holdsInterrupt;

    MountedDisk? TurningDisk => MotorOn ? Drive?.Disk : null;

    bool IsTypeOne => command < 0x80 || (command & 0xF0) == 0xD0;

    static ReadOnlySpan<byte> StepMilliseconds => [6, 12, 20, 30];

    public void Reset()
    {
        (command, status, sector, phase, drq, intrq) = (0, 0, 1, Phase.Idle, false, false);
        holdsInterrupt = false;
        alarm.Cancel();
    }

    public int Peek(int register, long time) => register switch
    {
        0 => IsTypeOne ? status | DriveStatus(time) : status | (drq ? DataRequest : 0),
        1 => track,
        2 => sector,
        _ => data,
    };

    public int Read(int register, long time)
    {
        if (register == 0)
            intrq = false;
        if (register == 3)
            drq = false;
        return Peek(register, time);
    }

    public void Write(int register, int value, long time)
    {
        if (register == 1)
            track = value;
        else if (register == 2)
            sector = value;
        else if (register == 3)
            (data, drq) = (value, false);
        else if ((value & 0xF0) == 0xD0)
            ForceInterrupt(value, time);
        else if ((status & Busy) == 0)
            Start(value, time);
    }

    /// <summary>Takes the step that was scheduled for this time.</summary>
    public void Continue(long time)
    {
        switch (phase)
        {
            case Phase.Seeking: Seek(time); break;
            case Phase.Stepped: Verify(time); break;
            case Phase.Searching: ExamineId(time); break;
            case Phase.AwaitingFirstByte: BeginWritingSector(time); break;
            case Phase.AwaitingIndex: BeginTrack(time); break;
            case Phase.Reading: ReadByte(time); break;
            case Phase.WritingSector: WriteSectorByte(time); break;
            case Phase.WritingTrack: WriteTrackByte(time); break;
            case Phase.EndOfSector: EndSector(time); break;
            case Phase.CountingIndexPulses: PassIndex(time); break;
            default: Finish(); break;
        }
    }

    public void Serialize(StateCodec state)
    {
        state.Field(ref command, 0xFF);
        state.Field(ref status, 0xFF);
        state.Field(ref track, 0xFF);
        state.Field(ref sector, 0xFF);
        state.Field(ref data, 0xFF);
        direction = state.Value(direction < 0) ? -1 : 1;
        state.Field(ref drq);
        state.Field(ref intrq);
        phase = (Phase)state.Value((int)phase, 0, (int)Phase.CountingIndexPulses, nameof(phase));
        holdsInterrupt = state.Version >= 2 && state.Value(holdsInterrupt);
        SerializeTransfer(state);
    }

    // READY is tied high in Tandy's controller, so bit 7 never shows.
    int DriveStatus(long time) =>
        (Drive?.Cylinder == 0 ? Track00 : 0)
        | (Drive?.Disk?.IsWriteProtected == true ? WriteProtect : 0)
        | (TurningDisk is not null && FloppyDrive.IsAtIndex(time) ? Index : 0);

    void Start(int value, long time)
    {
        (command, status, drq, intrq) = (value, Busy, false, false);
        if (!IsTypeOne)
        {
            StartTransfer(time);
            return;
        }
        if ((command & (HeadLoadFlag | VerifyFlag)) != 0)
            status |= HeadLoaded;
        if (command < 0x10)
            (track, data) = (0xFF, 0);
        if (command < 0x20)
        {
            Await(Phase.Seeking, time + DecodeTime);
            return;
        }
        direction = command < 0x40 ? direction : command < 0x60 ? 1 : -1;
        if ((command & UpdateFlag) != 0)
            track = (track + direction) & 0xFF;
        Step(Phase.Stepped, time);
    }

    void Seek(long time)
    {
        if (track != data)
        {
            direction = data > track ? 1 : -1;
            track += direction;
            Step(Phase.Seeking, time);
        }
        else if (command < 0x10 && Drive?.Cylinder != 0)
            Finish(NotFound);
        else
            Verify(time);
    }

    void Step(Phase next, long time)
    {
        if (direction < 0 && Drive?.Cylinder == 0)
        {
            track = 0;
            Await(Phase.Stepped, time + DecodeTime);
            return;
        }
        Drive?.Step(direction);
        Await(next, time + StepMilliseconds[command & 3] * Ticks.PerMillisecond);
    }

    void Verify(long time)
    {
        if ((command & VerifyFlag) != 0)
            BeginSearch(time + SettleTime);
        else
            Finish();
    }

    void ForceInterrupt(int value, long time)
    {
        // A command that is cut short leaves its status; otherwise the register goes back to that of Type I.
        if ((status & Busy) == 0)
            (command, status) = (value, 0);
        (status, phase, drq, intrq) = (status & ~Busy, Phase.Idle, false, false);
        holdsInterrupt = (value & InterruptNow) != 0;
        alarm.Cancel();
        if ((value & InterruptOnIndex) != 0)
            Await(Phase.CountingIndexPulses, FloppyDrive.NextIndex(time));
    }

    /// <summary>$D4 interrupts at every index pulse, until the next command.</summary>
    void PassIndex(long time)
    {
        intrq |= TurningDisk is not null;
        Await(Phase.CountingIndexPulses, FloppyDrive.NextIndex(time));
    }

    void Await(Phase next, long time)
    {
        phase = next;
        alarm.Set(time);
    }

    void Finish(int errors = 0) => (status, phase, intrq) = (status & ~Busy | errors, Phase.Idle, true);
}
