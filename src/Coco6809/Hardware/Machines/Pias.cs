using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;

namespace Coco6809.Hardware.Machines;

/// <summary>
/// The two PIAs on the bus, with their interrupts and the sound that they make. Line sync has no alarm unless it is
/// about
/// to interrupt; its flag catches up when the guest looks.
/// </summary>
sealed class Pias : Device
{
    const int First = 0xFF00, Second = 0xFF20, LineSyncTicks = 64;
    const float DacVolume = 0.7f, OneBitVolume = 0.3f;

    readonly Motherboard board;
    readonly EventQueue.Alarm lineSync;
    readonly int sound;
    long caughtUp;

    public Pias(Motherboard board, MachineSpec spec)
    {
        (this.board, lineSync, sound) = (board, board.NewAlarm(UpdateInterrupts), board.Mixer.AddInput());
        // The GIME decodes one more address line (XRoar, and MAME's change that was checked with an oscilloscope).
        int span = spec.Model == MachineModel.Coco3 ? 0x0F : 0x1F;
        board.Map(this, First, First + span);
        board.Map(this, Second, Second + span);
        board.Irq.Connect(() => board.Pia0.Irq);
        board.Firq.Connect(() => board.Pia1.Irq);
        // The size line is low for 4K chips, high for 16K ones, and wired to a keyboard column for 64K ones.
        board.Pia1.B.Connect(_ =>
            spec.RamKilobytes == 4 || (spec.RamKilobytes == 64 && (board.Pia0.B.DrivenLow & 0x40) != 0) ? 4 : 0);
        board.Changed += UpdateInterrupts;
        board.Changed += UpdateSound;
    }

    public override string Tag => "pias";

    public override int Peek(int address) => PortAt(address).Peek(address, caughtUp);

    public override int Read(int address, long time)
    {
        CatchUp(time);
        var port = PortAt(address);
        bool wasInterrupting = port.Irq;
        int value = port.Read(address, time);
        if (port.Irq != wasInterrupting)
            UpdateInterrupts(time);
        return value;
    }

    public override void Write(int address, int value, long time)
    {
        CatchUp(time);
        PortAt(address).Write(address, value, time);
        board.NoteChange(time);
    }

    public override void Reset(long time)
    {
        board.Pia0.Reset();
        board.Pia1.Reset();
    }

    public override void CatchUp(long time)
    {
        if (time > caughtUp)
        {
            if (!board.Pia0.A.IsFlagged && NextLineSync <= time)
                board.Pia0.A.EdgeOnC1(board.Pia0.A.ActiveEdgeRises);
            caughtUp = time;
        }
        if (!board.Pia1.B.IsFlagged && board.Cart.IsPulled)
            board.Pia1.B.EdgeOnC1(board.Pia1.B.ActiveEdgeRises);
    }

    public override void Serialize(StateCodec state)
    {
        board.Pia0.Serialize(state);
        board.Pia1.Serialize(state);
        if (state.IsLoading)
            caughtUp = state.Now;
    }

    long NextLineSync => Ticks.NextInLine(caughtUp, board.Pia0.A.ActiveEdgeRises ? LineSyncTicks : 0);

    Mc6821.Port PortAt(int address) => (address < Second ? board.Pia0 : board.Pia1)[address];

    void UpdateInterrupts(long time)
    {
        CatchUp(time);
        board.Irq.Update();
        board.Firq.Update();
        lineSync.Set(board.Pia0.A.AwaitsEdge ? NextLineSync : Ticks.Never);
    }

    void UpdateSound(long time)
    {
        if (!board.Mixer.IsHeard)
            return;
        float dac = board.Sounds(0) ? board.Dac * (DacVolume / 63) : 0;
        board.Mixer.Set(sound, dac + ((board.Pia1.B.DrivenHigh & 2) != 0 ? OneBitVolume : 0), time);
    }
}
