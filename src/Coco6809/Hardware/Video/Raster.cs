using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Video;

/// <summary>
/// The fields of the picture: their sync, their bottom border, and the beam that draws them when asked.
/// </summary>
sealed class Raster : Device
{
    readonly Motherboard board;
    readonly EventQueue.Alarm alarm;
    Func<VideoChip>? makeChip;
    Beam? beam;
    FieldLayout layout;
    long fieldStart;
    Landmark next;

    public Raster(Motherboard board)
    {
        (this.board, alarm) = (board, board.NewAlarm(PassLandmark));
        board.Pia1.B.Writing += time => beam?.DrawTo(Chip.ModeChangeTime(time), fieldStart, layout);
    }

    public event Action? BottomBorder, FieldEnded;

    /// <summary>Saved states hold these by number, so add only at the end.</summary>
    enum Landmark
    {
        SyncRises,
        BottomBorder,
        SyncFalls,
    }

    public override string Tag => "raster";

    public VideoChip Chip { get; private set; } = null!;

    public FieldLayout Layout => layout;

    public bool IsDrawing => beam is not null;

    /// <summary>The line of the field, from the fall of field sync, and the tick within it.</summary>
    public (int Line, int Tick) Position => Math.DivRem((int)(board.Time - fieldStart), Ticks.PerLine);

    /// <summary>Begins the first field.</summary>
    public void Start(Func<VideoChip> chipMaker)
    {
        (makeChip, Chip) = (chipMaker, chipMaker());
        BeginField(0);
    }

    public void Watch(Action<Frame>? present) => beam = present is null ? null : new(Chip, present, board.Time);

    /// <summary>Lets the beam draw what came before a change to the picture.</summary>
    public void DrawTo(long time) => beam?.DrawTo(time, fieldStart, layout);

    /// <summary>A whole frame of the memory and the registers as they are now. The machine does not run.</summary>
    public Frame DrawStill()
    {
        var chip = makeChip!();
        chip.Display = Chip.Display;
        Frame? drawn = null;
        var (still, shape) = (new Beam(chip, frame => drawn = frame, fieldStart), chip.Layout);
        // A frame may reach into the next field.
        long second = fieldStart + shape.Lines * Ticks.PerLine;
        still.DrawTo(second, fieldStart, shape);
        still.DrawTo(second + shape.FirstShown * Ticks.PerLine, second, shape);
        return drawn!;
    }

    public override void Reset(long time) => DrawTo(time);

    public override void Serialize(StateCodec state)
    {
        layout = layout.Serialize(state);
        state.Field(ref fieldStart, state.Now);
        Await((Landmark)state.Value((int)next, 0, (int)Landmark.SyncFalls, nameof(next)));
        state.Require(fieldStart % Ticks.PerLine == 0 && alarm.Due >= state.Now - Ticks.PerLine, nameof(fieldStart));
        if (state.IsLoading)
            beam?.JumpTo(state.Now);
    }

    void PassLandmark(long time)
    {
        switch (next)
        {
            case Landmark.SyncRises:
                board.Pia0.B.EdgeOnC1(rising: true);
                Await(layout.Height > 0 ? Landmark.BottomBorder : Landmark.SyncFalls);
                break;
            case Landmark.BottomBorder:
                BottomBorder?.Invoke();
                Await(Landmark.SyncFalls);
                break;
            default:
                board.Pia0.B.EdgeOnC1(rising: false);
                FieldEnded?.Invoke();
                DrawTo(time);
                BeginField(time);
                break;
        }
        board.NoteChange(time);
    }

    void BeginField(long time)
    {
        (fieldStart, layout) = (time, Chip.Layout);
        Await(Landmark.SyncRises);
    }

    void Await(Landmark landmark) => alarm.Set(fieldStart + Ticks.PerLine * (next = landmark) switch
    {
        Landmark.SyncRises => layout.SyncLines,
        Landmark.BottomBorder => layout.Bottom,
        _ => layout.Lines,
    });
}
