using Coco6809.Isa;

namespace Coco6809.Cpu;

/// <summary>Chooses the chip at compile time, so that the 6809 pays nothing for the 6309's modes.</summary>
interface IChip
{
    static abstract bool IsHitachi { get; }
}

readonly struct Motorola : IChip
{
    public static bool IsHitachi => false;
}

readonly struct Hitachi : IChip
{
    public static bool IsHitachi => true;
}

/// <summary>One chip on one bus, for which the instructions compile to code of their own.</summary>
sealed class WiredProcessor<TBus, TChip>(TBus bus) : Processor(TChip.IsHitachi ? CpuModel.Hd6309 : CpuModel.Mc6809)
    where TBus : struct, IBus
    where TChip : struct, IChip
{
    public readonly TBus Bus = bus;

    public override bool Run(long deadline)
    {
        Deadline = deadline;
        return new Core<TBus, TChip>(this).Run();
    }
}
