using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Hardware.Video;

namespace Coco6809.Hardware.Machines;

/// <summary>The CoCo 1 and 2, which differ in nothing that a program can see: a SAM and a VDG.</summary>
sealed class SamChipset : Chipset
{
    readonly Motherboard board;
    readonly Raster raster;
    readonly SamMemoryMap map;

    public SamChipset(Motherboard board, Raster raster, bool hasT1)
    {
        (this.board, this.raster, map) = (board, raster, (SamMemoryMap)board.Memory);
        board.Map(this, SamBase, SamEnd);
        raster.Start(() => new Mc6847(map, Sam, board.Pia1.B, hasT1) { Display = DisplayKind.Composite });
    }

    public override string Tag => "sam";

    public override void Reset(long time)
    {
        Sam.Reset();
        Remap();
    }

    public override void Write(int address, int value, long time)
    {
        raster.DrawTo(time);
        Sam.Write(address);
        int bit = Mc6883.BitAt(address);
        if ((bit & Mc6883.RateBits) != 0)
            board.SetRate(Sam.R1 ? CpuRate.Fast : Sam.R0 ? CpuRate.AddressDependent : CpuRate.Slow);
        else if ((bit & Mc6883.VideoBits) == 0)
            Remap();
    }

    public override void Serialize(StateCodec state)
    {
        Sam.Serialize(state);
        Remap();
    }

    void Remap() => map.Select(Sam.Ty, Sam.P1, Sam.Reach);
}
