using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

/// <summary>IOMan's table of attached devices and its polling table, by the offsets in OS-9's manuals.</summary>
sealed class DeviceTables(KernelTables kernel)
{
    /// <summary>Where the Init module gives the number of entries in each.</summary>
    const int PollCount = 0x0C, DeviceCount = 0x0D;

    /// <summary>In a descriptor: the address of the device's registers.</summary>
    const int Port = 0x0F;

    bool IsLevel1 => kernel.Level == 1;

    /// <summary>D.Init</summary>
    int Init => kernel.Word(IsLevel1 ? 0x2A : 0x24);

    /// <summary>An entry has the driver, the storage, the descriptor, the file manager and a count of users.</summary>
    public IReadOnlyList<DeviceInfo> Devices() =>
    [
        .. from entry in Entries(IsLevel1 ? 0x60 : 0x80, IsLevel1 ? 9 : 13, DeviceCount)
           let descriptor = kernel.Word(entry + 4)
           where descriptor != 0 && kernel.Word(entry) != 0
           select new DeviceInfo(
               kernel.NameAt(descriptor), kernel.NameAt(kernel.Word(entry)), kernel.NameAt(kernel.Word(entry + 6)),
               kernel.Word(descriptor + Port), kernel.Word(entry + 2), kernel.Byte(entry + 8)),
    ];

    /// <summary>
    /// An entry has the status register, two bytes to read it by, the routine, its storage and a priority.
    /// </summary>
    public IReadOnlyList<PolledInterrupt> Interrupts() =>
    [
        .. from entry in Entries(IsLevel1 ? 0x62 : 0x82, IsLevel1 ? 9 : 11, PollCount)
           let routine = kernel.Word(entry + 4)
           where kernel.Byte(entry + 3) != 0
           select new PolledInterrupt(
               kernel.Word(entry), kernel.Byte(entry + 2), kernel.Byte(entry + 3), kernel.LocateInSystem(routine),
               kernel.Word(entry + 6), kernel.Byte(entry + 8)),
    ];

    IEnumerable<int> Entries(int pointer, int size, int countField) => kernel.Word(pointer) is > 0 and var table
        ? Enumerable.Range(0, kernel.Byte(Init + countField)).Select(index => table + index * size)
        : [];
}
