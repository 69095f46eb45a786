using static Coco6809.Isa.AddressingMode;

namespace Coco6809.Isa;

/// <summary>Every opcode of the 6809 and 6309, for the assembler, the disassembler and listed cycle counts.</summary>
static partial class InstructionTable
{
    /// <summary>The registers of a register pair, by their codes.</summary>
    public static readonly string[] PairRegisters =
        ["d", "x", "y", "u", "s", "pc", "w", "v", "a", "b", "cc", "dp", "0", "0", "e", "f"];

    public static IReadOnlyList<Opcode> All { get; } = new Rows().Build();

    /// <summary>Whether the 6809 has the register with this code in <see cref="PairRegisters"/>.</summary>
    public static bool Is6809Register(int code) => code is < 6 or (>= 8 and < 12);

    /// <summary>The cycles that a push or pull adds: one for each byte.</summary>
    public static int StackCycles(int postbyte) =>
        int.PopCount(postbyte & 0x0F) + (2 * int.PopCount(postbyte & 0xF0));

    /// <summary>The cycles that an indexed operand adds, natively on a 6309.</summary>
    public static int IndexCycles(int postbyte, CpuModel cpu)
    {
        ReadOnlySpan<byte> extra = cpu == CpuModel.Mc6809
            ? [2, 3, 2, 3, 0, 1, 1, 0, 1, 4, 0, 4, 1, 5, 0, 2]
            : [1, 2, 1, 2, 0, 1, 1, 1, 1, 3, 1, 2, 1, 3, 1, 1];
        ReadOnlySpan<byte> throughW = [0, 2, 1, 1];
        if (postbyte < 0x80)
            return 1;
        int indirect = (postbyte & 0x10) == 0 ? 0 : 3;
        return indirect + ((postbyte & 0x9F) is 0x8F or 0x90 ? throughW[(postbyte >> 5) & 3] : extra[postbyte & 15]);
    }

    /// <summary>Cycles without a prefix byte, for the immediate, direct, indexed and extended forms.</summary>
    readonly record struct Timing(
        (int Immediate, int Direct, int Indexed, int Extended) Plain,
        (int Immediate, int Direct, int Indexed, int Extended) Native);

    sealed partial class Rows
    {
        readonly List<Opcode> rows = new(512);
        OpcodeTraits common;

        public List<Opcode> Build()
        {
            Add6809();
            common = OpcodeTraits.Only6309;
            Add6309();
            return rows;
        }

        void One(
            int code, string name, Effect effect, AddressingMode mode, int cycles, int native,
            OpcodeTraits traits = default) => rows.Add(new(code, name, mode, cycles, native, traits | common)
            {
                Behaviour = effect.Does,
                Subject = effect.To,
            });

        /// <summary>An instruction of columns $8x to $Bx or $Cx to $Fx, given by its place in the first.</summary>
        void Memory(int code, string name, Effect effect, AddressingMode? immediate, Timing time)
        {
            // A prefix byte costs one cycle.
            int prefix = code > 0xFF ? 1 : 0;
            var (plain, native) = time;
            if (immediate is { } mode)
                One(code, name, effect, mode, plain.Immediate + prefix, native.Immediate + prefix);
            One(code + 0x10, name, effect, Direct, plain.Direct + prefix, native.Direct + prefix);
            One(code + 0x20, name, effect, Indexed, plain.Indexed + prefix, native.Indexed + prefix);
            One(code + 0x30, name, effect, Extended, plain.Extended + prefix, native.Extended + prefix);
        }

        /// <summary>An instruction of columns $0x, $6x and $7x.</summary>
        void InPlace(int code, string name, Effect effect, Timing time, OpcodeTraits traits = default)
        {
            One(code, name, effect, Direct, time.Plain.Direct, time.Native.Direct, traits);
            One(code + 0x60, name, effect, Indexed, time.Plain.Indexed, time.Native.Indexed, traits);
            One(code + 0x70, name, effect, Extended, time.Plain.Extended, time.Native.Extended, traits);
        }

        static Effect On(Holder subject, Behaviour does) => new(does, subject);

        static Effect On(Holder subject, Operation operation) => new(new(operation), subject);

        static Effect Only(Operation operation, byte flagsWritten = 0) =>
            new(new(operation, flagsWritten), Holder.Zero);
    }

    readonly record struct Effect(Behaviour Does, Holder To);
}
