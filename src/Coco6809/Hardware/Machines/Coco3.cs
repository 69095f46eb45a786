using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Video;

namespace Coco6809.Hardware.Machines;

/// <summary>The CoCo 3: a GIME in place of the SAM and the VDG.</summary>
sealed class Coco3 : Computer
{
    readonly Mc6883 sam = new();
    readonly Gime gime;
    bool keyWasDown;

    public Coco3(MachineSpec spec) : base(spec, new GimeMemoryMap(spec.RamKilobytes << 10))
    {
        gime = new((GimeMemoryMap)Memory, sam);
        Video = new GimeVideo(Memory, gime, sam, Pia1.B);
    }

    protected override VideoChip Video { get; }

    protected override bool RamSizeLine => true;

    protected override void ResetChips()
    {
        sam.Reset();
        gime.Reset();
        SetRate(CpuRate.Slow, Cpu.Cycles - 1);
    }

    protected override IoDevice? DeviceAt(int address) =>
        address >= SlotBase + 0x10 || gime.SelectsDiskRegisters ? base.DeviceAt(address) : null;

    protected override int FloatingBits(int address) => address is >= Gime.Mmu and < Gime.End ? 0xC0 : 0;

    protected override int PeekChip(int address) => gime.Peek(address);

    protected override int ReadChip(int address, long time, long cycle)
    {
        if (address is not (Gime.Irqenr or Gime.Firqenr))
            return gime.Peek(address);
        CatchUp(time);
        int pending = gime.Peek(address);
        gime.Acknowledge(address);
        UpdateInterrupts(time, cycle);
        return pending;
    }

    protected override void WriteChip(int address, int value, long time, long cycle)
    {
        if (address is >= Gime.Mmu and < Gime.Palette)
        {
            gime.Write(address, value, time);
            return;
        }
        DrawTo(time);
        if (address < SamBase)
        {
            CatchUp(time);
            gime.Write(address, value, time);
            UpdateInterrupts(time, cycle);
            return;
        }
        sam.Write(address);
        SetRate(sam.R1 ? CpuRate.Fast : CpuRate.Slow, cycle);
        gime.Remap();
    }

    protected override void CatchUpChips(long from, long to) => gime.CatchUp(from, to);

    protected override (bool Irq, bool Firq, long Next) ChipInterrupts(long time)
    {
        bool keyIsDown = KeyboardRows != 0;
        if (keyIsDown && !keyWasDown)
            gime.Raise(GimeSource.Keyboard);
        keyWasDown = keyIsDown;
        if (CartridgeStarts)
            gime.Raise(GimeSource.Cartridge);
        return (gime.Irq, gime.Firq, gime.NextInterrupt(time));
    }

    protected override void EnterBottomBorder() => gime.Raise(GimeSource.VerticalBorder);

    protected override void SerializeChips(StateCodec state)
    {
        sam.Serialize(state);
        gime.Serialize(state);
        state.Field(ref keyWasDown);
    }
}
