using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Hardware.Board;

namespace Coco6809.Running;

/// <summary>Undoes what a routine wrote to memory, so that it can be called again as if for the first time.</summary>
sealed class Rewinder() : TargetObserver(Interest.Read | Interest.Write)
{
    readonly List<(int Address, int Value)> written = [];
    readonly bool[] isWritten = new bool[0x10000];
    ShadowMemory? shadow;
    long[] cells = [];

    /// <summary>The routine has called the system or touched a device, which cannot be undone.</summary>
    public bool IsSpoiled { get; private set; }

    /// <summary>What the checks know of memory now is to come back too.</summary>
    public void Keep(ShadowMemory known)
    {
        (shadow, cells) = (known, new long[0x10000]);
        for (int address = 0; address < cells.Length; address++)
            cells[address] = known[address];
    }

    public void Rewind()
    {
        foreach (var (address, value) in written)
        {
            Target.Map.Write(address, value);
            isWritten[address] = false;
            if (shadow is not null && shadow[address] != 0)
                shadow[address] = cells[address];
        }
        written.Clear();
    }

    public override bool Executing(int address, long cycle) => true;

    public override void Vectoring(int vector) => IsSpoiled |= Target.Os is not null;

    public override void Read(int address, int value) => IsSpoiled |= IsDevice(address);

    public override void Writing(int address, int value)
    {
        IsSpoiled |= IsDevice(address);
        if (!isWritten[address])
            written.Add((address, Peek(address)));
        isWritten[address] = true;
    }

    bool IsDevice(int address) => address >= MemoryMap.IoPage && Target.Machine is not null;
}
