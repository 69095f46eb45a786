using Coco6809.Formats;
using Coco6809.Hardware.Board;

namespace Coco6809.Os9.Kernel;

/// <summary>Who has which memory, which is most of the difference between the two levels.</summary>
abstract class SystemMemory(MemoryMap hardware)
{
    protected const int PageSize = MemoryMap.PageSize;

    public MemoryMap Hardware => hardware;

    /// <summary>Told of each write by the kernel, by its physical address.</summary>
    public Action<int, ReadOnlySpan<byte>>? Wrote { get; set; }

    public abstract int Level { get; }

    /// <summary>How many modules can be in memory.</summary>
    public abstract int DirectorySize { get; }

    /// <summary>Where the system's own modules go.</summary>
    public abstract ModuleGroup SystemGroup(int size);

    /// <summary>How many of these modules of one file, from the first, are loaded as one group.</summary>
    public abstract int ModulesPerGroup(IReadOnlyList<Os9Module> modules);

    public abstract ModuleGroup? AllocateGroup(int size);

    public abstract void Free(ModuleGroup group);

    /// <summary>The address at which the process now sees the group; null if it has no room.</summary>
    public abstract int? Map(Process process, ModuleGroup group);

    public abstract void Unmap(Process process, Mapping mapping);

    /// <summary>Has the data area of a process that is yet to get one start so many pages higher.</summary>
    public abstract void DisplaceData(Process process, int pages);

    /// <summary>Grows or shrinks the data area at its top.</summary>
    public abstract Os9Error Resize(Process process, int pages);

    /// <summary>Shows the CPU this process's address space.</summary>
    public abstract void Activate(Process process);

    /// <summary>Whether a read or write may use the whole of this buffer.</summary>
    public abstract bool IsMapped(Process process, int address, int length);

    /// <summary>The physical address of RAM behind an address below the I/O page.</summary>
    public abstract int Translate(Process process, int address);

    public byte[] Read(Process process, int address, int length)
    {
        byte[] bytes = new byte[length];
        for (int done = 0, count; done < length; done += count)
        {
            int at = (address + done) & 0xFFFF;
            count = Math.Min(length - done, PageSize - at % PageSize);
            var source = at < MemoryMap.IoPage
                ? hardware.Ram[Translate(process, at)..]
                : hardware.Rom[(hardware.Translate(at) - hardware.RamSize)..];
            source[..count].CopyTo(bytes.AsSpan(done));
        }
        return bytes;
    }

    public void Write(Process process, int address, ReadOnlySpan<byte> bytes)
    {
        for (int done = 0, count; done < bytes.Length; done += count)
        {
            int at = (address + done) & 0xFFFF;
            count = Math.Min(bytes.Length - done, PageSize - at % PageSize);
            if (at < MemoryMap.IoPage)
                WritePhysical(Translate(process, at), bytes.Slice(done, count));
        }
    }

    public void Store(ModuleGroup group, int offset, ReadOnlySpan<byte> bytes)
    {
        for (int done = 0, count; done < bytes.Length; done += count)
        {
            count = Math.Min(bytes.Length - done, group.UnitSize - (offset + done) % group.UnitSize);
            WritePhysical(group.PhysicalAddress(offset + done), bytes.Slice(done, count));
        }
    }

    /// <summary>The one way in which the kernel changes the guest's memory.</summary>
    public void WritePhysical(int address, ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(hardware.Ram[address..]);
        Wrote?.Invoke(address, bytes);
    }

    protected static int UnitsFor(int size, int unitSize) => (size + unitSize - 1) / unitSize;
}
