using Coco6809.Isa;

namespace Coco6809.Cpu;

/// <summary>A copy of all that a program can see of the CPU. E, F, V and MD exist on the 6309 only.</summary>
record struct Registers(
    int Pc, int A, int B, int Dp, int Cc, int X, int Y, int U, int S, int E = 0, int F = 0, int V = 0, int Md = 0)
{
    public int D
    {
        readonly get => A << 8 | B;
        set => (A, B) = ((value >> 8) & 0xFF, value & 0xFF);
    }

    public readonly string Describe(CpuModel model) =>
        $"PC={Pc:X4} A={A:X2} B={B:X2} X={X:X4} Y={Y:X4} U={U:X4} S={S:X4} DP={Dp:X2} CC={ConditionCodes.Letters(Cc)}"
        + (model == CpuModel.Hd6309 ? $" E={E:X2} F={F:X2} V={V:X4} MD={Md:X2}" : "");
}
