using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Input;

namespace Coco6809.Hardware.Machines;

// The I/O page, and how the two PIAs are wired.
abstract partial class Computer
{
    protected const int Pia1Base = 0xFF20, SlotBase = 0xFF40, GimeBase = 0xFF90, SamBase = 0xFFC0, VectorBase = 0xFFE0;

    readonly IoDevice?[] slot = new IoDevice?[GimeBase - SlotBase];
    readonly bool cartridgeStarts;
    long lastIoCycle;
    int lastIoValue;
    float soundLevel;

    /// <summary>Keyboard, joysticks and the sync interrupts.</summary>
    protected Mc6821 Pia0 { get; } = new();

    /// <summary>The DAC, the VDG's mode and the cartridge's interrupt.</summary>
    protected Mc6821 Pia1 { get; } = new();

    /// <summary>Whether CART is tied to the clock, as in a game cartridge.</summary>
    protected bool CartridgeStarts => cartridgeStarts;

    /// <summary>The rows that are pulled low, by keys or by the joysticks' buttons.</summary>
    protected int KeyboardRows => Keyboard.Rows(Pia0.B.DrivenLow) | Buttons(RightJoystick) | Buttons(LeftJoystick) << 1;

    /// <summary>Bit 2 of the second PIA's port B.</summary>
    protected abstract bool RamSizeLine { get; }

    int Dac => Pia1.A.DrivenHigh >> 2;

    /// <summary>The multiplexer that chooses both a joystick's axis and the source of sound.</summary>
    int Selector => (Pia0.A.C2 ? 1 : 0) | (Pia0.B.C2 ? 2 : 0);

    /// <summary>
    /// Puts a device at addresses from $FF40 to $FF8F, or with null takes it away. Its state is its own.
    /// </summary>
    public void Attach(IoDevice? device, int first, int last) =>
        slot.AsSpan(first - SlotBase, last - first + 1).Fill(device);

    /// <summary>What the CPU would read, with no side effect.</summary>
    public int Peek(int address)
    {
        if (address is < MemoryMap.IoPage or >= VectorBase)
            return Memory.Read(address);
        // In mid-instruction an event may be overdue, and what follows it must not be latched first.
        CatchUp(Math.Min(Time, events.NextTime - 1));
        int value = address < SlotBase ? PeekPia(address)
            : address < GimeBase ? DeviceAt(address)?.Peek(address) ?? IoDevice.Floating
            : PeekChip(address);
        return value >= 0 ? value | (Memory.Read(0xFFFF) & FloatingBits(address)) : Memory.Read(0xFFFF);
    }

    /// <summary>Writes to RAM as the CPU sees it. ROM and the I/O page are left alone.</summary>
    public void Poke(int address, int value) => Memory.Write(address, value);

    /// <summary>A read cycle that is not a plain one.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Read(int address, long cycle)
    {
        if (Clock.Rate == CpuRate.AddressDependent)
            StretchIfSlow(address, cycle);
        if (address is < MemoryMap.IoPage or >= VectorBase)
            return Memory.Read(address);
        long time = Clock.TimeOf(cycle);
        DispatchEvents(time);
        int value = address < SlotBase ? ReadPia(address, time, cycle)
            : address < GimeBase ? ReadSlot(address, time, cycle)
            : ReadChip(address, time, cycle);
        int floating = value < 0 ? 0xFF : FloatingBits(address);
        if (floating != 0)
            value = (value & ~floating & 0xFF) | (LastOnBus(cycle) & floating);
        (lastIoCycle, lastIoValue) = (cycle, value);
        return value;
    }

    /// <summary>A write cycle that is not a plain one.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void Write(int address, int value, long cycle)
    {
        if (Clock.Rate == CpuRate.AddressDependent)
            StretchIfSlow(address, cycle);
        if (address is < MemoryMap.IoPage or >= VectorBase)
        {
            Memory.Write(address, value);
            return;
        }
        long time = Clock.TimeOf(cycle);
        DispatchEvents(time);
        if (address < SlotBase)
            WritePia(address, value, time, cycle);
        else if (address >= GimeBase)
            WriteChip(address, value, time, cycle);
        else if (DeviceAt(address) is { } device)
        {
            device.Write(address, value, time);
            UpdateDiskLines(cycle);
            StopForNextEvent(cycle);
        }
    }

    /// <summary>The SAM's or the GIME's registers, from $FF90 to $FFDF.</summary>
    protected virtual int PeekChip(int address) => IoDevice.Floating;

    protected virtual int ReadChip(int address, long time, long cycle) => PeekChip(address);

    protected abstract void WriteChip(int address, int value, long time, long cycle);

    /// <summary>The bits that a register does not drive.</summary>
    protected virtual int FloatingBits(int address) => 0;

    protected virtual IoDevice? DeviceAt(int address) => slot[address - SlotBase];

    /// <summary>Takes effect after the cycle that asks for it.</summary>
    protected void SetRate(CpuRate rate, long cycle)
    {
        if (rate == Clock.Rate)
            return;
        Clock.SetRate(rate, cycle + 1);
        Memory.PlainLimit = rate == CpuRate.AddressDependent ? 0 : MemoryMap.IoPage;
        Cpu.StopBy(cycle);
    }

    void StretchIfSlow(int address, long cycle)
    {
        if (address is < 0x8000 or (>= MemoryMap.IoPage and < Pia1Base) || Memory.Translate(address) < Memory.RamSize)
            Clock.Stretch(cycle);
    }

    /// <summary>
    /// Where nothing answers, the data bus still holds the byte of the cycle before. Working that out here saves
    /// recording every byte.
    /// </summary>
    int LastOnBus(long cycle)
    {
        if (Memory.LastDeadCycle == cycle - 1)
            return Memory.Read(0xFFFF);
        if (lastIoCycle == cycle - 1)
            return lastIoValue;
        // Indexing with no offset reads ahead; in native mode, other forms come straight from their last byte.
        int last = Memory.Read(Memory.Pages.LastFetch);
        return (Cpu.Md & Processor.NativeMode) != 0 && (last & 0x9F) != 0x84
            ? last
            : Memory.Read(Memory.Pages.LastFetch + 1);
    }

    int ReadSlot(int address, long time, long cycle)
    {
        int value = DeviceAt(address)?.Read(address, time) ?? IoDevice.Floating;
        UpdateDiskLines(cycle);
        return value;
    }

    int PeekPia(int address) => (address < Pia1Base ? Pia0 : Pia1)[address].Peek(address, (address & 0x23) switch
    {
        0x00 => (~KeyboardRows & 0x7F) | (SelectedAxis() >= Dac ? 0x80 : 0),
        0x22 => RamSizeLine ? 0xFF : 0xFB,
        _ => 0xFF,
    });

    int ReadPia(int address, long time, long cycle)
    {
        CatchUp(time);
        int value = PeekPia(address);
        if ((address & 0x23) == 0 && Pia0.B.DrivenLow != 0)
            Keyboard.NoteScan();
        var port = (address < Pia1Base ? Pia0 : Pia1)[address];
        bool wasInterrupting = port.Irq;
        port.Acknowledge(address);
        if (port.Irq != wasInterrupting)
            UpdateInterrupts(time, cycle);
        return value;
    }

    void WritePia(int address, int value, long time, long cycle)
    {
        CatchUp(time);
        if ((address & 0x23) == 0x22)
            DrawTo(time);
        (address < Pia1Base ? Pia0 : Pia1)[address].Write(address, value);
        UpdateInterrupts(time, cycle);
        UpdateSound(time);
    }

    int SelectedAxis()
    {
        var joystick = Selector < 2 ? RightJoystick : LeftJoystick;
        return (Selector & 1) == 0 ? joystick.X : joystick.Y;
    }

    int Buttons(Joystick joystick) =>
        (joystick.Button1 ? 1 : 0) | (joystick.Button2 && Spec.Model == MachineModel.Coco3 ? 4 : 0);

    void UpdateSound(long time)
    {
        if (speaker is null)
            return;
        float level = (Pia1.B.C2 && Selector == 0 ? Dac * (0.7f / 63) : 0) + ((Pia1.B.DrivenHigh & 2) != 0 ? 0.3f : 0);
        if (level != soundLevel)
            speaker(time, soundLevel = level);
    }
}
