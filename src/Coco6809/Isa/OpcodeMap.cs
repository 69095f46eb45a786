using static Coco6809.Isa.AddressingMode;

namespace Coco6809.Isa;

/// <summary>The instruction table by opcode, with what a 6809 does for the opcodes that its data sheet omits.</summary>
static class OpcodeMap
{
    static readonly Opcode?[] Mc6809 = Build(CpuModel.Mc6809);
    static readonly Opcode?[] Hd6309 = Build(CpuModel.Hd6309);

    /// <param name="code">The opcode, with its $10 or $11 prefix in the high byte.</param>
    public static Opcode? Find(int code, CpuModel cpu) => (cpu == CpuModel.Mc6809 ? Mc6809 : Hd6309)[Index(code)];

    static int Index(int code) => code > 0xFF ? code - 0xF00 : code;

    static Opcode?[] Build(CpuModel cpu)
    {
        var map = new Opcode?[3 * 256];
        foreach (var opcode in InstructionTable.All)
        {
            if (!opcode.Has(cpu == CpuModel.Mc6809 ? OpcodeTraits.Only6309 : OpcodeTraits.Undocumented))
                map[Index(opcode.Code)] = opcode;
        }
        if (cpu == CpuModel.Mc6809)
            AddUndocumented(map);
        return map;
    }

    static void AddUndocumented(Opcode?[] map)
    {
        (int, string, Behaviour)[] unary =
        [
            (0x1, "neg", Behaviour.Neg), (0x2, "xnc", Behaviour.Neg), (0x5, "lsr", Behaviour.Lsr),
            (0xB, "xdec", Behaviour.Neg),
        ];
        foreach (var (row, name, does) in unary)
        {
            Add(row, name, Direct, does, Holder.Memory);
            Add(row + 0x40, name + "a", Inherent, does, Holder.A);
            Add(row + 0x50, name + "b", Inherent, does, Holder.B);
            Add(row + 0x60, name, Indexed, does, Holder.Memory);
            Add(row + 0x70, name, Extended, does, Holder.Memory);
        }
        foreach (var (code, name) in new[] { (0x10C3, "xaddd"), (0x11C3, "xaddu") })
        {
            Add(code, name, Immediate16);
            Add(code + 0x10, name, Direct);
            Add(code + 0x20, name, Indexed);
            Add(code + 0x30, name, Extended);
        }
        Add(0x15, "hcf", Inherent);
        Add(0xCD, "hcf", Inherent);
        Add(0x18, "x18", Inherent);
        Add(0x1B, "nop", Inherent);
        Add(0x38, "xandcc", Immediate8);
        Add(0x4E, "xclra", Inherent);
        Add(0x5E, "xclrb", Inherent);
        Add(0x87, "xsta", Immediate8);
        Add(0xC7, "xstb", Immediate8);
        Add(0x8F, "xstx", Immediate16);
        Add(0xCF, "xstu", Immediate16);
        Add(0x1020, "lbra", Relative16, Behaviour.Branch(0));
        Add(0x103E, "xswi2", Inherent);
        Add(0x113E, "xfirq", Inherent);
        Add(0x108F, "xsty", Immediate16);
        Add(0x10CF, "xsts", Immediate16);

        void Add(int code, string name, AddressingMode mode, Behaviour does = default, Holder subject = Holder.Zero) =>
            map[Index(code)] =
                new(code, name, mode, 0, 0, OpcodeTraits.Undocumented) { Behaviour = does, Subject = subject };
    }
}
