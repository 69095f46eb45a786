using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.DriveWire;

/// <summary>
/// DriveWire on the serial pins: out on bit 1 of $FF20, in on bit 0 of $FF22. The server takes its rate from the guest,
/// whose drivers write to the port once for each bit.
/// </summary>
sealed class BitBanger
{
    const int Idle = -1, FrameBits = 10;

    /// <summary>115,200, 57,600 and 38,400 bits a second.</summary>
    static readonly int[] BitTimes = [124, 249, 373];

    readonly Motherboard board;
    readonly DriveWireLink link;
    int bitTime = BitTimes[1];
    int bitsSent = Idle, sent, frame;
    long lastWrite, frameStart;

    public BitBanger(Motherboard board, DriveWireLink link)
    {
        (this.board, this.link) = (board, link);
        board.Pia1.A.Written += TakeBit;
        board.Pia1.B.Reading += StartByte;
        board.Pia1.B.Connect(time => IsGiving(time) ? frame >> (int)((time - frameStart) / bitTime) & 1 : 0);
    }

    public void Serialize(StateCodec state)
    {
        bitTime = state.Value(bitTime, BitTimes[0], BitTimes[^1]);
        bitsSent = state.Value(bitsSent, Idle, 7);
        state.Field(ref sent, 0xFF);
        state.Field(ref frame, 0x1FF);
        state.Field(ref lastWrite, StateCodec.LatestTime);
        state.Field(ref frameStart, StateCodec.LatestTime);
    }

    static bool IsAbout(long interval, int time) => Math.Abs(interval - time) <= time / 6;

    bool IsGiving(long time) => frame != 0 && time >= frameStart && time < frameStart + FrameBits * bitTime;

    /// <summary>Writes at any other pace are sound or a printer's, and are passed over.</summary>
    void TakeBit(long time)
    {
        int bit = (board.Pia1.A.DrivenLow & 2) == 0 ? 1 : 0;
        long interval = time - lastWrite;
        lastWrite = time;
        if (bitsSent == 0 && Array.Find(BitTimes, each => IsAbout(interval, each)) is > 0 and var found)
            bitTime = found;
        if (bitsSent == Idle || !IsAbout(interval, bitTime))
        {
            (bitsSent, sent) = (bit == 0 ? 0 : Idle, 0);
            return;
        }
        sent |= bit << bitsSent;
        if (++bitsSent < 8)
            return;
        bitsSent = Idle;
        link.Send((byte)sent, time);
    }

    /// <summary>
    /// A byte begins when the guest looks for it, so none is lost. Drivers expect to see the start bit a quarter of the
    /// way through.
    /// </summary>
    void StartByte(long time)
    {
        if (IsGiving(time))
            return;
        link.Poll(time);
        if (link.Waiting(time) is not { } value)
            return;
        link.Take(time);
        // A bit for each time that the line is low: the start bit, then the data's zeros.
        (frame, frameStart) = (1 | (byte)~value << 1, Math.Max(0, time - bitTime / 4));
    }
}
