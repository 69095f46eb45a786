using Coco6809.Hardware.Board;
using Coco6809.Hardware.Cartridges;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Input;
using Coco6809.Hardware.Video;

namespace Coco6809.Hardware.Machines;

/// <summary>
/// The CoCo 3: a GIME in place of the SAM and the VDG. Its timer and horizontal border have no alarm unless they are
/// about to interrupt; their flags catch up when the guest looks.
/// </summary>
sealed class GimeChipset : Chipset
{
    readonly Motherboard board;
    readonly Raster raster;
    readonly InputPorts input;
    readonly CartridgeSlot slot;
    readonly EventQueue.Alarm alarm;
    long caughtUp;
    bool keyWasDown;

    public GimeChipset(Motherboard board, Raster raster, InputPorts input, CartridgeSlot slot)
    {
        (this.board, this.raster, this.input, this.slot) = (board, raster, input, slot);
        alarm = board.NewAlarm(UpdateInterrupts);
        Gime = new((GimeMemoryMap)board.Memory, Sam);
        board.Map(this, Gime.Init0, SamEnd);
        board.Irq.Connect(() => Gime.Irq);
        board.Firq.Connect(() => Gime.Firq);
        board.Changed += UpdateInterrupts;
        raster.BottomBorder += () =>
        {
            Gime.Raise(GimeSource.VerticalBorder);
            if (Gime.Awaits(GimeSource.Keyboard) && board.Pia0.B.DrivenLow != 0)
                input.Keyboard.NoteWaiting();
        };
        raster.Start(() => new GimeVideo(board.Memory, Gime, Sam, board.Pia1.B));
    }

    public override string Tag => "gime";

    public Gime Gime { get; }

    public override void Reset(long time)
    {
        Sam.Reset();
        Gime.Reset();
        slot.HasLowRegisters = false;
    }

    public override int FloatingBits(int address) => address is >= Gime.Mmu and < Gime.End ? 0xC0 : 0;

    public override int Peek(int address) => Gime.Peek(address);

    public override int Read(int address, long time)
    {
        if (address is not (Gime.Irqenr or Gime.Firqenr))
            return Gime.Peek(address);
        CatchUp(time);
        int pending = Gime.Peek(address);
        Gime.Acknowledge(address);
        UpdateInterrupts(time);
        return pending;
    }

    public override void Write(int address, int value, long time)
    {
        if (address is >= Gime.Mmu and < Gime.Palette)
        {
            Gime.Write(address, value, time);
            return;
        }
        raster.DrawTo(time);
        if (address < SamBase)
        {
            CatchUp(time);
            Gime.Write(address, value, time);
            slot.HasLowRegisters = Gime.SelectsDiskRegisters;
            UpdateInterrupts(time);
            return;
        }
        Sam.Write(address);
        board.SetRate(Sam.R1 ? CpuRate.Fast : CpuRate.Slow);
        Gime.Remap();
    }

    public override void CatchUp(long time)
    {
        if (time <= caughtUp)
            return;
        Gime.CatchUp(caughtUp, time);
        caughtUp = time;
    }

    public override void Serialize(StateCodec state)
    {
        Sam.Serialize(state);
        Gime.Serialize(state);
        state.Field(ref keyWasDown);
        slot.HasLowRegisters = Gime.SelectsDiskRegisters;
        if (state.IsLoading)
            caughtUp = state.Now;
    }

    void UpdateInterrupts(long time)
    {
        CatchUp(time);
        bool keyIsDown = input.LowRows != 0;
        if (keyIsDown && !keyWasDown)
            Gime.Raise(GimeSource.Keyboard);
        keyWasDown = keyIsDown;
        if (board.Cart.IsPulled)
            Gime.Raise(GimeSource.Cartridge);
        board.Irq.Update();
        board.Firq.Update();
        alarm.Set(Gime.NextInterrupt(caughtUp));
    }
}
