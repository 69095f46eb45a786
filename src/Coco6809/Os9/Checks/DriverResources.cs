using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Os9.Boot;
using Coco6809.Symbols;

namespace Coco6809.Os9.Checks;

/// <summary>What each device has been given by the system, and so where its driver may write.</summary>
sealed class DriverResources(BootedSystem system)
{
    public const int RequestMemory = 0x28, ReturnMemory = 0x29, InstallInterrupt = 0x2A;

    /// <summary>A driver that started before the run has at most this much behind each pointer that it keeps.</summary>
    const int LargestBuffer = 0x2000;

    const int SectorSize = 256, PathSize = 64, RegistersSize = 14, SharedScfFields = 0x1D, EchoDevice = 0x09;

    readonly List<(int Storage, int Start, int End, CodePlace Request)> memory = [];
    readonly Dictionary<int, CodePlace> interrupts = [];
    readonly HashSet<int> started = [];

    KernelTables Kernel => system.Kernel;

    /// <summary>The device with that storage is starting, so all that it asks for will be seen.</summary>
    public void Start(int storage) => started.Add(storage);

    /// <summary>Notes a call that has succeeded.</summary>
    public void Granted(int storage, CodePlace place, int call, in Registers before, in Registers after)
    {
        int returned = before.U;
        if (call == RequestMemory)
            memory.Add((storage, after.U, after.U + after.D, place));
        else if (call == ReturnMemory)
            memory.RemoveAll(each => each.Start <= returned && returned < each.End);
        else if (call == InstallInterrupt && before.X != 0)
            interrupts[before.U] = place;
    }

    /// <summary>
    /// What the device still has, each with the call that asked for it if that was seen. It is then forgotten.
    /// </summary>
    public List<(string What, string Remedy, CodePlace? Request)> TakeLeft(int storage, CodeImage driver)
    {
        List<(string, string, CodePlace?)> left =
        [
            .. memory.Where(each => each.Storage == storage).Select(each =>
                ($"{each.End - each.Start} bytes of the system's memory", "F$SRtMem", (CodePlace?)each.Request)),
            .. system.Interrupts()
                .Where(each => each.Storage == storage && CodeImage.AreSame(each.Routine.Image, driver))
                .Select(_ => ("an entry in the polling table", "F$IRQ with X = 0",
                    interrupts.TryGetValue(storage, out var place) ? place : (CodePlace?)null)),
        ];
        memory.RemoveAll(each => each.Storage == storage);
        return left;
    }

    /// <param name="entry">The registers with which the driver was entered.</param>
    public bool MayWrite(int address, CodeImage driver, in Registers entry)
    {
        bool In(int start, int length) => (uint)(address - start) < length;
        int path = entry.Y, storage = entry.U;
        return In(storage, driver.DataSize) || address >= MemoryMap.IoPage
            || memory.Exists(each => In(each.Start, each.End - each.Start))
            // The driver has mapped other memory in for a while.
            || system.Map.Translate(address) != Kernel.SystemPhysical(address)
            || (Kernel.IsPathDescriptor(path)
            && (In(path, PathSize) || In(Kernel.Word(path + PathField.Buffer), SectorSize)
                || In(Kernel.Word(path + PathField.Registers), RegistersSize)))
            || Kernel.BelongsToProcess(address)
            || system.Devices().Any(device => driver.IsNamed(device.Driver) ? In(device.Storage, driver.DataSize)
                : device.Storage == Kernel.Word(storage + EchoDevice) && In(device.Storage, SharedScfFields))
            || (!started.Contains(storage) && system.Locate(address).Image is null
                && Enumerable.Range(storage, driver.DataSize).Select(Kernel.Word)
                    .Any(pointer => pointer > 0 && (byte)pointer == 0 && In(pointer, LargestBuffer)));
    }
}
