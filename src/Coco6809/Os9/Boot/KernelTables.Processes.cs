using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Chips;
using Coco6809.Os9.Kernel;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

// Process descriptors, their queues, and the path descriptors that they lead to.
sealed partial class KernelTables
{
    const int PathsPerProcess = 16, SavedStack = 4, Level2DescriptorSize = 0x200, FreeBlock = 0x333E;

    int PrimaryModuleField => ByLevel(0x12, 0x11);

    int PathsField => ByLevel(0x26, 0x30);

    int StateField => ByLevel(0x0D, 0x0C);

    /// <summary>D.WProcQ; D.SProcQ follows it.</summary>
    int WaitingQueue => ByLevel(0x4F, 0x54);

    public bool HasTimedSleeper => Queue(WaitingQueue + 2).Any(process => (State(process) & TimedSleep) != 0);

    public int LiveProcessCount => AllProcesses().Count(process => (State(process) & Dead) == 0);

    /// <summary>The descriptor of the process with that number, or 0.</summary>
    public int Process(int id) => id == 0 ? 0 : level == 1 ? Block64(Word(0x49), id) : Byte(Word(0x48) + id) << 8;

    public bool IsAlive(int process) => process != 0 && (State(process) & Dead) == 0;

    /// <summary>The signal that should cut a wait for a key short, or null.</summary>
    public int? AbortingSignal(int process) => Byte(process + ByLevel(0x36, 0x19)) is var signal
        && (signal is Scheduler.Abort or Scheduler.Interrupt || (State(process) & Condemned) != 0) ? signal : null;

    /// <summary>
    /// Fills in half of P$DIO, as I$ChgDir would. That call would have RBF read the whole directory's size.
    /// </summary>
    public void SetDirectory(int process, bool execution, int device, int sector) => Set(
        process + ByLevel(0x1A, 0x20) + (execution ? 6 : 0),
        (byte)(device >> 8), (byte)device, 0, (byte)(sector >> 16), (byte)(sector >> 8), (byte)sector);

    public int DataStart(int process) => level == 1 ? Byte(process + 7) << 8 : 0;

    public int DataSize(int process) => Byte(process + ByLevel(8, 7)) << 8;

    /// <summary>
    /// The descriptors of the paths that processes have or are closing, without those still being opened.
    /// </summary>
    public IEnumerable<int> OpenPaths()
    {
        var held = AllProcesses().Where(IsAlive).SelectMany(process => Bytes(process + PathsField, PathsPerProcess))
            .ToHashSet();
        return Enumerable.Range(1, byte.MaxValue).Select(PathDescriptor)
            .Where(path => path != 0 && (held.Contains((byte)Byte(path)) || Byte(path + PathField.Users) == 0));
    }

    /// <summary>The name in the descriptor of a path's device.</summary>
    public string DeviceName(int path) => NameAt(Word(Word(path + PathField.Device) + 4));

    public bool IsPathDescriptor(int address) => address != 0 && PathDescriptor(Byte(address)) == address;

    /// <summary>Whether an address of the system's is in a process's descriptor, or at Level 1 in its data.</summary>
    public bool BelongsToProcess(int address) => AllProcesses().Append(level == 1 ? 0 : SystemProcess).Any(process =>
        process != 0 && ((uint)(address - process) < ByLevel(0x40, Level2DescriptorSize)
            || (level == 1 && (uint)(address - DataStart(process)) < DataSize(process))));

    /// <summary>With the running one, even if a stray write has taken it out of the table.</summary>
    public IReadOnlyList<ProcessInfo> Processes() =>
        [.. AllProcesses().Union(CurrentProcess == 0 ? [] : [Running]).Select(Describe)];

    /// <summary>As they will be when the process next runs its own code.</summary>
    public Registers UserRegisters(int process)
    {
        var live = computer.Cpu.Registers;
        if (process == Running && CurrentProcess != 0)
            return live;
        int stack = Word(process + SavedStack), size = InterruptFrame.Size(live);
        if (!IsInCall(process))
            return Unstack(Read(process, stack, size), stack, live);
        // Asleep, a process has a second frame on top, whose D is the place of the first.
        if (process != Running)
            stack = Word(stack + 1);
        // Level 2 works on a copy of the frame at the top of the descriptor.
        int frame = level == 1 ? stack : process + Level2DescriptorSize - size;
        return Unstack(Bytes(frame, size), stack, live);
    }

    public bool IsInCall(int process) => (State(process) & SystemState) != 0;

    static Registers Unstack(byte[] frame, int stack, Registers live)
    {
        int Last(int word) => frame[^(2 * word)] << 8 | frame[^(2 * word - 1)];
        var (e, f) = frame.Length > 12 ? (frame[3], frame[4]) : (live.E, live.F);
        int end = (stack + frame.Length) & 0xFFFF;
        return new(
            Last(1), frame[1], frame[2], frame[^9], frame[0], Last(4), Last(3), Last(2), end, e, f, live.V, live.Md);
    }

    int State(int process) => Byte(process + StateField);

    IEnumerable<int> AllProcesses() => Enumerable.Range(1, byte.MaxValue).Select(Process)
        .Where(process => process != 0 && (level == 1 || process != SystemProcess));

    IEnumerable<int> Queue(int head)
    {
        for (int process = Word(head), count = 0; process != 0 && count < byte.MaxValue; count++)
        {
            yield return process;
            process = Word(process + ByLevel(0x0E, 0x0D));
        }
    }

    int PathDescriptor(int number) => Block64(Word(ByLevel(0x64, 0x88)), number);

    /// <summary>
    /// As F$Find64: the table's first 64 bytes are page numbers, and a block in use starts with its own number.
    /// </summary>
    int Block64(int table, int number) =>
        Byte(table + number / 4) is > 0 and var page && (page << 8 | number % 4 * 64) is var block
            && Byte(block) == number
            ? block
            : 0;

    ProcessInfo Describe(int process)
    {
        var state = !IsAlive(process) ? ProcessState.Dead
            : Queue(WaitingQueue).Contains(process) ? ProcessState.Waiting
            : Queue(WaitingQueue + 2).Contains(process) ? ProcessState.Sleeping
            : ProcessState.Active;
        if (state == ProcessState.Dead)
            return new(Byte(process), Byte(process + 1), state, 0, 0, 0, [], [], [], default);
        int primary = Word(process + PrimaryModuleField);
        MappedImage[] modules = [.. LinkedModules(process, primary).OrderBy(mapped => mapped.Address != primary)];
        return new(
            Byte(process),
            Byte(process + 1),
            state,
            Byte(process + ByLevel(0x0B, 0x0A)),
            DataStart(process),
            DataStart(process) + DataSize(process),
            modules,
            level == 1 ? [] : [.. MappedBlocks(process, modules)],
            [.. Paths(process)],
            UserRegisters(process));
    }

    /// <summary>Level 1 does not record who linked a module, so each process gets all that some process has.</summary>
    IEnumerable<MappedImage> LinkedModules(int process, int primary)
    {
        foreach (var (entry, module) in Entries())
        {
            if (level == 1 && (Word(entry) == primary || (LinkCount(entry) > 0 && module.Type < ModuleType.System)))
                yield return new(module, Word(entry));
            for (int slot = FirstFreeSlot(process); level == 2 && slot < GimeMemoryMap.SlotsPerTask; slot++)
            {
                int address = slot * BlockSize + Word(entry + 4) % BlockSize, last = module.Size - 1;
                if (!IsFree(process, slot) && address + last <= ushort.MaxValue
                    && Physical(process, address) == InModule(entry, 0)
                    && Physical(process, address + last) == InModule(entry, last))
                {
                    yield return new(module, address);
                }
            }
        }
    }

    IEnumerable<Range> MappedBlocks(int process, MappedImage[] modules) =>
        from slot in Enumerable.Range(0, GimeMemoryMap.SlotsPerTask).Skip(FirstFreeSlot(process))
        let start = slot * BlockSize
        where !IsFree(process, slot)
            && !modules.Any(mapped => mapped.Address < start + BlockSize && mapped.Address + mapped.Module.Size > start)
        select start..(start + BlockSize);

    int FirstFreeSlot(int process) => (DataSize(process) + BlockSize - 1) / BlockSize;

    bool IsFree(int process, int slot) => Word(process + ImageField + 2 * slot) == FreeBlock;

    IEnumerable<PathInfo> Paths(int process) =>
        from number in Enumerable.Range(0, PathsPerProcess)
        let system = Byte(process + PathsField + number)
        where system != 0 && PathDescriptor(system) != 0
        let path = PathDescriptor(system)
        select new PathInfo(number, "/" + DeviceName(path), Byte(path + PathField.Mode));
}
