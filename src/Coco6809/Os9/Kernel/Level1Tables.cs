using Coco6809.Os9.Io;
using Coco6809.Targets;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Coco6809.Os9.Kernel;

/// <summary>
/// Keeps copies of the kernel's tables where Level 1 has them, because procs, mdir and mfree read them directly.
/// Names in comments are OS-9's.
/// </summary>
sealed class Level1Tables(BuiltInKernel kernel, Level1Memory memory)
{
    const int PageMap = 0x0200, Directory = 0x0300, DirectoryEnd = 0x0400;
    const int Descriptors = 0xB000, PathDescriptors = 0xC000, DeviceTable = 0xAC00, PollingTable = 0xAE00;
    const int DescriptorSize = 64, DeviceEntrySize = 9;

    const int End = 0xD000, Gap = DeviceTable - DirectoryEnd;

    /// <summary>
    /// The tables as they should be and as they were last written, without the free memory between them.
    /// </summary>
    readonly byte[] wanted = new byte[End - Gap], written = new byte[End - Gap];

    /// <summary>The address of a device's entry in the device table.</summary>
    public static int DeviceEntry(FileTree files, string name) => DeviceTable + files.IndexOf(name) * DeviceEntrySize;

    public void Publish(Process running)
    {
        Array.Clear(wanted);
        PublishMemory();
        PublishModules();
        PublishProcesses(running);
        for (int at = 0; (at += wanted.AsSpan(at).CommonPrefixLength(written.AsSpan(at))) < wanted.Length; at++)
            memory.WritePhysical(at < DirectoryEnd ? at : at + Gap, [written[at] = wanted[at]]);
    }

    void PublishMemory()
    {
        Set(0x20, PageMap); // D.FMBM
        Set(0x22, PageMap + 32);
        Set(0x24, 0xF800); // D.MLIM
        for (int page = 0; page < 256; page++)
            At(PageMap + page / 8) |= (byte)(memory.UsedPages[page] ? 0x80 >> (page % 8) : 0);
    }

    void PublishModules()
    {
        Set(0x26, Directory); // D.ModDir
        Set(0x28, DirectoryEnd);
        Set(0x2A, AddressOf(kernel.Modules.Entries.ElementAtOrDefault(0))); // D.Init
        foreach (var (index, entry) in kernel.Modules.Entries.Index())
        {
            Set(Directory + index * 4, AddressOf(entry));
            At(Directory + index * 4 + 2) = (byte)entry.LinkCount;
        }
        Set(0x60, DeviceTable); // D.DevTbl
        Set(0x62, PollingTable); // D.PolTbl, which is empty
        for (int device = 0; device < kernel.Files.Devices.Count; device++)
        {
            int at = DeviceTable + device * DeviceEntrySize;
            Set(at + 4, AddressOf(kernel.Modules.Entries.ElementAtOrDefault(1 + device))); // V$DESC
            At(at + 8) = 1; // V$USRS
        }
    }

    void PublishProcesses(Process running)
    {
        Set(0x49, Descriptors); // D.PrcDBT
        Set(0x64, PathDescriptors); // D.PthDBT
        for (int page = 0; page < 16; page++)
            (At(Descriptors + page), At(PathDescriptors + page)) =
                ((byte)((Descriptors >> 8) + page), (byte)((PathDescriptors >> 8) + page));
        foreach (var process in kernel.Scheduler.All)
            Describe(process);
        Set(0x4B, AddressOf(running)); // D.Proc
        Chain(0x4D, kernel.Scheduler.Ready); // D.AProcQ
        Chain(0x4F, kernel.Scheduler.All.Where(process => process.State == ProcessState.Waiting)); // D.WProcQ
        Chain(0x51, kernel.Scheduler.All.Where(process => process.State == ProcessState.Sleeping)); // D.SProcQ
    }

    void Describe(Process process)
    {
        int at = AddressOf(process);
        ProcessDescriptor.WriteFamily(From(at), process);
        (At(at + 0x07), At(at + 0x08)) = ((byte)(process.DataStart >> 8), (byte)process.DataPages);
        Set(at + 0x09, process.User);
        (At(at + 0x0B), At(at + 0x0C)) = ((byte)process.Priority, (byte)process.Age);
        At(at + 0x0D) = ProcessDescriptor.State(process);
        Set(at + 0x12, AddressOf(process.Module));
        At(at + 0x36) = (byte)process.Signal;
        if (process.Paths[0] is not { } input)
            return;
        // Only standard input has a path descriptor here, numbered as its process is.
        int path = PathDescriptors + process.Id * DescriptorSize;
        At(at + 0x26) = At(path) = (byte)process.Id;
        Set(path + 3, DeviceEntry(kernel.Files, input.DeviceName)); // PD.DEV
    }

    void Chain(int head, IEnumerable<Process> queue)
    {
        foreach (var process in queue)
        {
            Set(head, AddressOf(process));
            head = AddressOf(process) + 0x0E; // P$Queue
        }
        Set(head, 0);
    }

    static int AddressOf(Process process) => Descriptors + process.Id * DescriptorSize;

    static int AddressOf(ResidentModule? entry) => entry?.Group.PhysicalAddress(entry.Offset) ?? 0;

    Span<byte> From(int address) => wanted.AsSpan(address < DirectoryEnd ? address : address - Gap);

    ref byte At(int address) => ref From(address)[0];

    void Set(int address, int value) => WriteUInt16BigEndian(From(address), (ushort)value);
}
