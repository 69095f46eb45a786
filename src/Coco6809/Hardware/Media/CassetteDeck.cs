using System.Runtime.InteropServices;
using Coco6809.Disks.Tapes;
using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Media;

/// <summary>
/// A cassette recorder on the second PIA: CA2 runs the motor, bit 0 is what it plays, and it records the DAC.
/// </summary>
sealed class CassetteDeck : Device
{
    const double TicksPerMicrosecond = Ticks.PerSecond / 1e6;

    readonly Motherboard board;
    readonly List<int> recorded = [];
    List<int> playing = [];
    int identity;

    // The half-cycle under the head and the ticks of it that have passed; the ticks since the last recorded edge.
    int index;
    long played, sinceEdge;
    long caughtUp;
    bool motorOn;

    public CassetteDeck(Motherboard board)
    {
        this.board = board;
        // The input is high with no signal.
        board.Pia1.A.Connect(time =>
        {
            CatchUp(time);
            return index < playing.Count ? index & 1 : 0;
        });
        board.Changed += FollowPins;
    }

    public override string Tag => "cassette";

    /// <summary>Whether a blank tape takes what the guest writes.</summary>
    public bool IsRecording { get; set; }

    public Tape Recording => new([.. recorded, Tape.Silence]);

    /// <param name="start">The half-cycle to which it is wound.</param>
    public void Insert(Tape tape, int start = 0)
    {
        (playing, index, played) = (tape.Halves, start, 0);
        identity = Fingerprint.Of(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(playing))) | 1;
    }

    public override void Reset(long time) => (caughtUp, motorOn) = (time, false);

    public override void CatchUp(long time)
    {
        long passed = time - caughtUp;
        caughtUp = Math.Max(caughtUp, time);
        if (passed <= 0 || !motorOn)
            return;
        sinceEdge += IsRecording ? passed : 0;
        played += passed;
        for (long length; index < playing.Count && played >= (length = (long)(playing[index] * TicksPerMicrosecond));)
            (played, index) = (played - length, index + 1);
        played = index < playing.Count ? played : 0;
    }

    /// <summary>As with a drive, a deck that was empty may hold any tape, and keeps it.</summary>
    public override void Serialize(StateCodec state)
    {
        int saved = state.Value(identity, int.MinValue, int.MaxValue);
        if (saved != 0 && saved != identity)
            throw new MachineException($"the state was saved with {(identity == 0 ? "a" : "another")} tape");
        state.Field(ref index, playing.Count);
        state.Field(ref played, StateCodec.LatestTime);
        state.Field(ref sinceEdge, StateCodec.LatestTime);
        state.Field(ref motorOn);
        state.List(recorded, Tape.MostHalves);
        state.Require(!state.IsLoading || recorded.TrueForAll(half => half > 0), nameof(recorded));
        if (state.IsLoading)
            caughtUp = state.Now;
    }

    void FollowPins(long time)
    {
        CatchUp(time);
        motorOn = board.Pia1.A.DrivesC2High;
        bool isHigh = board.Dac >= 32;
        if (!IsRecording || !motorOn || isHigh == (recorded.Count % 2 != 0) || recorded.Count == Tape.MostHalves)
            return;
        recorded.Add((int)Math.Clamp(sinceEdge / TicksPerMicrosecond, 1, int.MaxValue));
        sinceEdge = 0;
    }
}
