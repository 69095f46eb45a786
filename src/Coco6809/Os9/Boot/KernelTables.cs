using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;

namespace Coco6809.Os9.Boot;

/// <summary>
/// A real kernel's variables, by the offsets in OS-9's manuals. Reading them changes nothing, and is safe whatever a
/// crash has left there. This file has memory and the running process; the others, modules and all the processes.
/// A process is known by the system address of its descriptor, and 0 stands for memory as the CPU sees it now.
/// </summary>
sealed partial class KernelTables(Computer computer, int level)
{
    const int BlockSize = GimeMemoryMap.BlockSize;

    /// <summary>P$DATImg, and P$State's bits.</summary>
    const int ImageField = 0x40, SystemState = 0x80, TimedSleep = 0x40, Condemned = 0x02, Dead = 0x01;

    /// <summary>Of Level 1's variables and interrupt jumps.</summary>
    const int LowMemoryEnd = 0x500;

    readonly MemoryMap memory = computer.Memory;

    public int Level => level;

    /// <summary>D.Proc</summary>
    public int Running => Word(ByLevel(0x4B, 0x50));

    /// <summary>Level 2 has a process of its own to run when no other can.</summary>
    public bool IsIdle => Running == (level == 1 ? 0 : SystemProcess);

    /// <summary>
    /// The process that the system is working for; 0 for none. Level 2 counts its own process as running while it links
    /// a device's modules for another, but stays on that one's stack.
    /// </summary>
    public int Served => !IsIdle ? Byte(Running) : level == 1 ? 0 : OwnerOfStack();

    /// <summary>The process whose own code the CPU is running; 0 in the kernel or a driver.</summary>
    public int CurrentProcess => (level == 1 ? IsInLevel1Process() : IsInLevel2Process()) ? Byte(Running) : 0;

    /// <summary>
    /// True also for Level 1's first process, which the kernel chains to without leaving system state.
    /// </summary>
    public bool IsRunningProgram => CurrentProcess != 0 || (level == 1 && Running != 0 && IsInPrimaryModule());

    /// <summary>D.SysPrc</summary>
    int SystemProcess => Word(0x4A);

    /// <summary>D.SysDAT</summary>
    int SystemImage => Word(0x4C);

    /// <summary>Told of what the host writes to the guest's memory.</summary>
    public Cpu.BusObserver? Observer { get; set; }

    public int Byte(int address) => Ram(SystemPhysical(address & 0xFFFF));

    public int Word(int address) => Byte(address) << 8 | Byte(address + 1);

    public void Set(int address, params ReadOnlySpan<byte> bytes)
    {
        for (int i = 0; i < bytes.Length; i++)
            SetRam(SystemPhysical((address + i) & 0xFFFF), bytes[i]);
    }

    public void SetWord(int address, int value) => Set(address, (byte)(value >> 8), (byte)value);

    public byte[] Bytes(int address, int count) => Gather(count, i => SystemPhysical((address + i) & 0xFFFF));

    public byte[] Read(int process, int address, int count) => Gather(count, i => Physical(process, address + i));

    public void Write(int process, int address, ReadOnlySpan<byte> bytes)
    {
        for (int i = 0; i < bytes.Length; i++)
            SetRam(Physical(process, address + i), bytes[i]);
    }

    public int Physical(int process, int address) =>
        level == 1 || process == 0
            ? memory.Translate(address & 0xFFFF)
            : ThroughImage(process + ImageField, address & 0xFFFF);

    /// <summary>Makes a call that is meant for the system open to programs too, until the result is run.</summary>
    public Action Lend(SystemCall call)
    {
        int user = Word(ByLevel(0x44, 0xC8)) + 2 * (int)call, before = Word(user);
        SetWord(user, Word(Word(ByLevel(0x46, 0xC2)) + 2 * (int)call));
        return () => SetWord(user, before);
    }

    /// <summary>
    /// Makes the running process an ordinary one, if it is Level 1's first, as the end of a call would.
    /// </summary>
    public void LeaveSystemState()
    {
        const int Swi2Handler = 0x2E, IrqHandler = 0x38, UserIrqHandler = 0x3C, OwnSwi2Handler = 0x16;
        if (level != 1)
            return;
        Set(Running + StateField, (byte)(State(Running) & ~SystemState));
        SetWord(Swi2Handler, Word(Running + OwnSwi2Handler));
        SetWord(IrqHandler, Word(UserIrqHandler));
    }

    /// <summary>Sets NitrOS-9's D.CRC. Microware's kernels have no such switch, and always check.</summary>
    public void CheckCrcs()
    {
        if (Entries().Any(entry => Names.Match(entry.Module.Name, "Krn")))
            Set(ByLevel(0x89, 0x3B), 1);
    }

    int ByLevel(int one, int two) => level == 1 ? one : two;

    /// <summary>The screen's driver runs in task 1 too, but with the system's block 0 at its start.</summary>
    bool IsInLevel2Process() =>
        ((GimeMemoryMap)memory).Task == 1 && computer.Cpu.Pc < GimeMemoryMap.ConstantPage && memory.Translate(0) != 0;

    /// <summary>
    /// The kernel marks a process as in system state only some way into a call, and not for the clock's tick.
    /// </summary>
    bool IsInLevel1Process()
    {
        const int BootFileStart = 0x66;
        int process = Running, pc = computer.Cpu.Pc;
        if (process == 0 || (State(process) & SystemState) != 0 || pc < LowMemoryEnd)
            return false;
        return IsInPrimaryModule() || (pc < Word(BootFileStart)
            && ((computer.Cpu.Cc & ConditionCodes.IrqMask) == 0
                || !(Locate(0, pc).Module?.Type >= ModuleType.System)));
    }

    /// <summary>
    /// At Level 2 a process's system stack is the second page of its descriptor, which D.PrcDBT lists.
    /// </summary>
    int OwnerOfStack()
    {
        int page = ((computer.Cpu.S - 1) >> 8) - 1, id = page > 0 ? Byte(page << 8) : 0;
        return id > 0 && page << 8 != SystemProcess && Byte(Word(0x48) + id) == page ? id : 0;
    }

    bool IsInPrimaryModule() =>
        Word(Running + PrimaryModuleField) is > 0 and var module && (uint)(computer.Cpu.Pc - module) < Word(module + 2);

    public int SystemPhysical(int address) =>
        level == 1 ? memory.Translate(address) : address < BlockSize ? address : ThroughImage(SystemImage, address);

    int ThroughImage(int image, int address)
    {
        int entry = (image + 2 * (address / BlockSize)) & 0xFFFF;
        // The system's own image is in block 0; one that is said to be elsewhere must not be followed for ever.
        int block = image == SystemImage ? Ram(entry + 1) : Byte(entry + 1);
        return (block * BlockSize + address % BlockSize) & (memory.RamSize - 1);
    }

    int Ram(int physical) => physical < memory.RamSize ? memory.Ram[physical] : 0;

    void SetRam(int physical, byte value)
    {
        if (physical >= memory.RamSize)
            return;
        memory.Ram[physical] = value;
        Observer?.SystemWrote(physical, 1);
    }

    byte[] Gather(int count, Func<int, int> physical)
    {
        byte[] bytes = new byte[count];
        for (int i = 0; i < count; i++)
            bytes[i] = (byte)Ram(physical(i));
        return bytes;
    }
}
