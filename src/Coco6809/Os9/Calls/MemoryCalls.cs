using Coco6809.Os9.Kernel;
using Coco6809.Targets;
using static Coco6809.Hardware.Chips.GimeMemoryMap;

namespace Coco6809.Os9.Calls;

static class MemoryCalls
{
    /// <summary>D is the size wanted, or 0 to ask. Both levels round to pages.</summary>
    public static Os9Error Mem(Call call)
    {
        var process = call.Process;
        // Level 1 loses the carry of the rounding, and takes the largest sizes for none at all.
        int pages = (call.D + 0xFF) >> 8 & (call.Level == 1 ? 0xFF : 0x1FF);
        if (call.D != 0 && Lifecycle.SetDataSize(call.Kernel, process, pages) is not Os9Error.None and var error)
            return error;
        (call.D, call.Y) = (process.DataPages << 8, process.DataEnd);
        return Os9Error.None;
    }

    public static Os9Error GBlkMp(Call call, Level2Memory memory)
    {
        call.Write(call.X, memory.BlockMap);
        (call.D, call.Y) = (BlockSize, Level2Memory.BlockCount);
        return Os9Error.None;
    }

    /// <summary>Copies Y bytes to U from offset X of the address space whose block list is at D.</summary>
    public static Os9Error CpyMem(Call call, Level2Memory memory)
    {
        if (call.U + call.Y >= ConstantPage)
            return Os9Error.None;
        var source = new Process(0);
        byte[] image = call.Read(call.D, 2 * SlotsPerTask);
        for (int slot = 0; slot < SlotsPerTask; slot++)
            source.Blocks[slot] = image[2 * slot + 1];
        call.Write(call.U, memory.Read(source, call.X, call.Y));
        return Os9Error.None;
    }

    public static Os9Error AllRam(Call call, Level2Memory memory)
    {
        if (call.B == 0 || memory.AllocateBlocks(call.B) is not { } first)
            return Os9Error.NoRam;
        call.D = first;
        return Os9Error.None;
    }

    public static Os9Error DelRam(Call call, Level2Memory memory)
    {
        memory.FreeBlocks(call.X, call.B);
        return Os9Error.None;
    }

    public static Os9Error MapBlk(Call call)
    {
        if (call.B is 0 or > SlotsPerTask)
            return Os9Error.IllegalBlockAddress;
        if (Level2Memory.MapHigh(call.Process, [.. Enumerable.Range(call.X, call.B)], SlotsPerTask) is not { } slot)
            return Os9Error.MemoryFull;
        call.Process.MappedSlots |= ((1 << call.B) - 1) << slot;
        call.U = slot * BlockSize;
        return Os9Error.None;
    }

    /// <summary>It will not take away the block that holds the stack.</summary>
    public static Os9Error ClrBlk(Call call)
    {
        var registers = call.Process.Registers;
        int first = call.U / BlockSize, stackSlot = (ushort)(registers.S - InterruptFrame.Size(registers)) / BlockSize;
        if (call.B != 0 && (call.U % BlockSize != 0 || (uint)(stackSlot - first) < call.B))
            return Os9Error.IllegalBlockAddress;
        Level2Memory.ClearSlots(call.Process, first, call.B);
        return Os9Error.None;
    }
}
