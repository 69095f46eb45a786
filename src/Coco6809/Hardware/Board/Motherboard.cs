using System.Runtime.CompilerServices;
using Coco6809.Cpu;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;

namespace Coco6809.Hardware.Board;

/// <summary>
/// What devices are plugged into: the CPU's bus and lines, time, the PIAs' pins, the ROM window, sound.
/// </summary>
sealed class Motherboard
{
    public const int VectorBase = 0xFFE0;

    readonly EventQueue events = new();
    readonly IoDevice?[] io = new IoDevice?[VectorBase - MemoryMap.IoPage];
    readonly List<Device> devices = [];

    /// <summary>The cycle of the access or the alarm that is being handled.</summary>
    long cycle;
    long lastIoCycle;
    int lastIoValue;

    public Motherboard(CpuModel cpu, MemoryMap memory)
    {
        Memory = memory;
        Cpu = Processor.Create(cpu, new ComputerBus(this));
        Irq = new(pulled => Cpu.SetIrq(pulled, cycle));
        Firq = new(pulled => Cpu.SetFirq(pulled, cycle));
        Nmi = new(pulled => Cpu.SetNmi(pulled, cycle));
        Halt = new(pulled => Cpu.SetHalt(pulled, cycle));
        Cart = new(_ => NoteChange(Clock.TimeOf(cycle)));
    }

    /// <summary>A PIA's pins, a key or a cartridge's line may have changed, or a state has been loaded.</summary>
    public event Action<long>? Changed;

    /// <summary>A 6309 has met an illegal instruction.</summary>
    public event Action? Trapping;

    public Processor Cpu { get; set; }

    public MemoryMap Memory { get; }

    public CpuClock Clock { get; } = new();

    public Mixer Mixer { get; } = new();

    /// <summary>Keyboard, joysticks and the sync interrupts.</summary>
    public Mc6821 Pia0 { get; } = new();

    /// <summary>The DAC, the cassette, the serial port, the VDG's mode and the cartridge's interrupt.</summary>
    public Mc6821 Pia1 { get; } = new();

    public WiredOr Irq { get; }

    public WiredOr Firq { get; }

    public WiredOr Nmi { get; }

    public WiredOr Halt { get; }

    /// <summary>The cartridge's interrupt. While it is pulled, it counts as pulsing.</summary>
    public WiredOr Cart { get; }

    /// <summary>In the order in which they are reset and saved.</summary>
    public IReadOnlyList<Device> Devices => devices;

    /// <summary><see cref="Ticks"/> since the power came on.</summary>
    public long Time => Clock.TimeOf(Cpu.Cycles);

    public long NextEvent => events.NextTime;

    /// <summary>The six bits of the DAC.</summary>
    public int Dac => Pia1.A.DrivenHigh >> 2;

    /// <summary>The multiplexer that chooses both a joystick's axis and the source of sound.</summary>
    public int Selector => (Pia0.A.C2 ? 1 : 0) | (Pia0.B.C2 ? 2 : 0);

    /// <summary>Whether the multiplexer passes that source to the speaker: 0 is the DAC, and 2 the cartridge.</summary>
    public bool Sounds(int source) => Pia1.B.C2 && Selector == source;

    public T Add<T>(T device) where T : Device
    {
        devices.Add(device);
        return device;
    }

    /// <summary>Gives a device those addresses, or with null frees them.</summary>
    public void Map(IoDevice? device, int first, int last) =>
        io.AsSpan(first - MemoryMap.IoPage, last - first + 1).Fill(device);

    public IoDevice? DeviceAt(int address) => io[address - MemoryMap.IoPage];

    public EventQueue.Alarm NewAlarm(Action<long> ring) => events.Add(ring);

    public void NoteChange(long time) => Changed?.Invoke(time);

    public void NoteTrap() => Trapping?.Invoke();

    /// <summary>Between runs, lets every device see what the host has changed.</summary>
    public void Settle()
    {
        cycle = Cpu.Cycles;
        NoteChange(Time);
    }

    public void Reset()
    {
        cycle = Cpu.Cycles;
        long time = Time;
        foreach (var device in devices)
            device.CatchUp(time);
        foreach (var device in devices)
            device.Reset(time);
        SetRate(CpuRate.Slow, cycle - 1);
        Cpu.Reset();
        Settle();
    }

    /// <summary>Takes effect after the cycle that asks for it.</summary>
    public void SetRate(CpuRate rate) => SetRate(rate, cycle);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RingAlarms(long now)
    {
        while (events.NextTime <= now)
        {
            cycle = Clock.CycleAt(events.NextTime);
            events.RingNext();
        }
    }

    /// <summary>What the CPU would read, with no side effect.</summary>
    public int Peek(int address)
    {
        if (address is < MemoryMap.IoPage or >= VectorBase)
            return Memory.Read(address);
        // In mid-instruction an event may be overdue, and what follows it must not be latched first.
        var device = DeviceAt(address);
        (device as Device)?.CatchUp(Math.Min(Time, events.NextTime - 1));
        int value = device?.Peek(address) ?? IoDevice.Floating;
        return value >= 0 ? value | (Memory.Read(0xFFFF) & device!.FloatingBits(address)) : Memory.Read(0xFFFF);
    }

    /// <summary>A read cycle that is not a plain one.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public int Read(int address, long cycle)
    {
        if (Clock.Rate == CpuRate.AddressDependent)
            StretchIfSlow(address, cycle);
        if (address is < MemoryMap.IoPage or >= VectorBase)
            return Memory.Read(address);
        long time = BeginAccess(cycle), nextEvent = events.NextTime;
        var device = DeviceAt(address);
        int value = device?.Read(address, time) ?? IoDevice.Floating;
        int floating = value < 0 ? 0xFF : device!.FloatingBits(address);
        if (floating != 0)
            value = (value & ~floating & 0xFF) | (LastOnBus() & floating);
        (lastIoCycle, lastIoValue) = (cycle, value);
        if (events.NextTime < nextEvent)
            StopForNextEvent();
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
        long time = BeginAccess(cycle), nextEvent = events.NextTime;
        DeviceAt(address)?.Write(address, value, time);
        if (events.NextTime < nextEvent)
            StopForNextEvent();
    }

    /// <summary>Comes first in a state, because the devices check their times against the clock's.</summary>
    public void SerializeCpu(StateCodec state)
    {
        state.Part(Cpu.Save, Cpu.Load);
        Clock.Serialize(state);
        state.Require(Cpu.Cycles <= StateCodec.LatestTime && Time is >= 0 and <= StateCodec.LatestTime, "cycles");
        state.Now = Time;
        if (state.IsLoading)
            (Memory.PlainLimit, Memory.LastDeadCycle) = (PlainLimitAt(Clock.Rate), 0);
    }

    public void SerializeBus(StateCodec state)
    {
        state.Field(ref lastIoCycle, StateCodec.LatestTime);
        state.Field(ref lastIoValue, 0xFF);
    }

    static int PlainLimitAt(CpuRate rate) => rate == CpuRate.AddressDependent ? 0 : MemoryMap.IoPage;

    /// <summary>
    /// An alarm that was overdue has ended the CPU's run already, so what it sets needs no new deadline.
    /// </summary>
    long BeginAccess(long accessCycle)
    {
        long time = Clock.TimeOf(accessCycle);
        RingAlarms(time);
        cycle = accessCycle;
        return time;
    }

    void StopForNextEvent() => Cpu.StopBy(Clock.Deadline(cycle, events.NextTime));

    void SetRate(CpuRate rate, long lastCycle)
    {
        if (rate == Clock.Rate)
            return;
        Clock.SetRate(rate, lastCycle + 1);
        Memory.PlainLimit = PlainLimitAt(rate);
        Cpu.StopBy(lastCycle);
    }

    void StretchIfSlow(int address, long accessCycle)
    {
        if (address is < 0x8000 or (>= MemoryMap.IoPage and < 0xFF20) || Memory.Translate(address) < Memory.RamSize)
            Clock.Stretch(accessCycle);
    }

    /// <summary>
    /// Where nothing answers, the data bus still holds the byte of the cycle before. Working that out here saves
    /// recording every byte.
    /// </summary>
    int LastOnBus()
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
}
