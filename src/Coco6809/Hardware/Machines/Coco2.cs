using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Video;

namespace Coco6809.Hardware.Machines;

/// <summary>The CoCo 1 and 2, which differ in nothing that a program can see: a SAM and a VDG.</summary>
sealed class Coco2 : Computer
{
    readonly Mc6883 sam = new();
    readonly SamMemoryMap map;

    public Coco2(MachineSpec spec) : base(spec, new SamMemoryMap(spec.RamKilobytes << 10))
    {
        map = (SamMemoryMap)Memory;
        Video = new Mc6847(map, sam, Pia1.B, spec.Model == MachineModel.Coco2B) { Display = DisplayKind.Composite };
    }

    protected override VideoChip Video { get; }

    /// <summary>Low for 4K chips, high for 16K ones, and wired to a keyboard column for 64K ones.</summary>
    protected override bool RamSizeLine =>
        Spec.RamKilobytes == 64 ? (Pia0.B.DrivenLow & 0x40) == 0 : Spec.RamKilobytes > 4;

    protected override void ResetChips()
    {
        sam.Reset();
        SetRate(CpuRate.Slow, Cpu.Cycles - 1);
        Remap();
    }

    protected override void WriteChip(int address, int value, long time, long cycle)
    {
        if (address < SamBase)
            return;
        DrawTo(time);
        sam.Write(address);
        int bit = Mc6883.BitAt(address);
        if ((bit & Mc6883.RateBits) != 0)
            SetRate(sam.R1 ? CpuRate.Fast : sam.R0 ? CpuRate.AddressDependent : CpuRate.Slow, cycle);
        else if ((bit & Mc6883.VideoBits) == 0)
            Remap();
    }

    protected override void SerializeChips(StateCodec state)
    {
        sam.Serialize(state);
        Remap();
    }

    void Remap() => map.Select(sam.Ty, sam.P1, sam.Reach);
}
