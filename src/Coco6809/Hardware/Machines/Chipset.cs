using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;

namespace Coco6809.Hardware.Machines;

/// <summary>The chips in which the models differ: those that map the memory and make the picture.</summary>
abstract class Chipset : Device
{
    protected const int SamBase = 0xFFC0, SamEnd = 0xFFDF;

    /// <summary>The SAM's control register, which a GIME has too.</summary>
    public Mc6883 Sam { get; } = new();
}
