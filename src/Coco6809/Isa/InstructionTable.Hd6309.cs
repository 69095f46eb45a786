using static Coco6809.Isa.AddressingMode;
using static Coco6809.Isa.Behaviour;
using static Coco6809.Isa.OpcodeTraits;

namespace Coco6809.Isa;

static partial class InstructionTable
{
    sealed partial class Rows
    {
        void Add6309()
        {
            Timing masked = new(default, (0, 6, 7, 7));
            InPlace(0x1, "oim", On(Holder.Memory, Or), masked, Masked);
            InPlace(0x2, "aim", On(Holder.Memory, And), masked, Masked);
            InPlace(0x5, "eim", On(Holder.Memory, Eor), masked, Masked);
            InPlace(0xB, "tim", On(Holder.Memory, Bit), masked, Masked);

            Memory(0x1180, "sube", On(Holder.E, Sub), Immediate8, Byte);
            Memory(0x1181, "cmpe", On(Holder.E, Cmp), Immediate8, Byte);
            Memory(0x1186, "lde", On(Holder.E, Ld), Immediate8, Byte);
            Memory(0x1187, "ste", On(Holder.E, St), null, Byte);
            Memory(0x118B, "adde", On(Holder.E, Add), Immediate8, Byte);
            Memory(0x11C0, "subf", On(Holder.F, Sub), Immediate8, Byte);
            Memory(0x11C1, "cmpf", On(Holder.F, Cmp), Immediate8, Byte);
            Memory(0x11C6, "ldf", On(Holder.F, Ld), Immediate8, Byte);
            Memory(0x11C7, "stf", On(Holder.F, St), null, Byte);
            Memory(0x11CB, "addf", On(Holder.F, Add), Immediate8, Byte);
            Memory(0x1080, "subw", On(Holder.W, Sub), Immediate16, WordArithmetic);
            Memory(0x1081, "cmpw", On(Holder.W, Cmp), Immediate16, WordArithmetic);
            Memory(0x1082, "sbcd", On(Holder.D, Sbc), Immediate16, WordArithmetic);
            Memory(0x1084, "andd", On(Holder.D, And), Immediate16, WordArithmetic);
            Memory(0x1085, "bitd", On(Holder.D, Bit), Immediate16, WordArithmetic);
            Memory(0x1088, "eord", On(Holder.D, Eor), Immediate16, WordArithmetic);
            Memory(0x1089, "adcd", On(Holder.D, Adc), Immediate16, WordArithmetic);
            Memory(0x108A, "ord", On(Holder.D, Or), Immediate16, WordArithmetic);
            Memory(0x108B, "addw", On(Holder.W, Add), Immediate16, WordArithmetic);
            Memory(0x1086, "ldw", On(Holder.W, Ld), Immediate16, WordMove);
            Memory(0x1087, "stw", On(Holder.W, St), null, WordMove);
            Memory(0x10CC, "ldq", On(Holder.Q, Ld), null, new(default, (0, 6, 7, 7)));
            Memory(0x10CD, "stq", On(Holder.Q, St), null, new(default, (0, 6, 7, 7)));
            Memory(0x118D, "divd", On(Holder.D, Div), Immediate8, new(default, (24, 25, 26, 26)));
            Memory(0x118E, "divq", On(Holder.Q, Div), Immediate16, new(default, (33, 34, 35, 35)));
            Memory(0x118F, "muld", On(Holder.Q, Muld), Immediate16, new(default, (27, 28, 29, 29)));

            One(0xCD, "ldq", On(Holder.Q, Ld), Immediate32, 0, 5);
            One(0x113C, "bitmd", Only(Operation.None, ConditionCodes.Zero), Immediate8, 0, 4);
            One(0x113D, "ldmd", Only(Operation.None), Immediate8, 0, 5);
            One(0x14, "sexw", On(Holder.D, Sexw), Inherent, 0, 4);
            One(0x1137, "stbt", On(Holder.Memory, Operation.BitTransfer), BitTransfer, 0, 7);

            AddRegisterArithmetic();
            AddUnary();
            AddTransfers();
        }

        void AddRegisterArithmetic()
        {
            ReadOnlySpan<(string, Behaviour)> operations =
            [
                ("addr", Add), ("adcr", Adc), ("subr", Sub), ("sbcr", Sbc), ("andr", And), ("orr", Or), ("eorr", Eor),
                ("cmpr", Cmp),
            ];
            int code = 0x1030;
            foreach (var (name, does) in operations)
                One(code++, name, On(Holder.Zero, does), RegisterPair, 0, 4);
        }

        void AddUnary()
        {
            // D has them all, W the first eight, and E and F the first five.
            ReadOnlySpan<(int, string, Behaviour)> operations =
            [
                (0x3, "com", Com), (0xA, "dec", IncDec), (0xC, "inc", IncDec), (0xD, "tst", Tst), (0xF, "clr", Clr),
                (0x4, "lsr", Lsr), (0x6, "ror", Ror), (0x9, "rol", Rol), (0x0, "neg", Neg), (0x7, "asr", Asr),
                (0x8, "asl", Asl),
            ];
            ReadOnlySpan<(int, Holder, int)> registers =
                [(0x1040, Holder.D, 11), (0x1050, Holder.W, 8), (0x1140, Holder.E, 5), (0x1150, Holder.F, 5)];
            foreach (var (column, register, count) in registers)
            {
                foreach (var (row, stem, does) in operations[..count])
                    One(column + row, stem + PairRegisters[(int)register], On(register, does), Inherent, 0, 2);
            }
        }

        void AddTransfers()
        {
            Behaviour push = new(Operation.Push, Source: Holder.W), pull = new(Operation.Pull, Source: Holder.W);
            One(0x1038, "pshsw", On(Holder.S, push), Inherent, 0, 6);
            One(0x1039, "pulsw", On(Holder.S, pull), Inherent, 0, 6);
            One(0x103A, "pshuw", On(Holder.U, push), Inherent, 0, 6);
            One(0x103B, "puluw", On(Holder.U, pull), Inherent, 0, 6);
            // All but LDBT combine the bit in memory with the one that the register has.
            var combine = new Behaviour(Operation.BitTransfer, Source: Holder.Memory);
            int code = 0x1130;
            foreach (string name in "band biand bor bior beor bieor".Split(' '))
                One(code++, name, On(Holder.Zero, combine), BitTransfer, 0, 6);
            One(0x1136, "ldbt", Only(Operation.BitTransfer), BitTransfer, 0, 6);
            for (code = 0x1138; code <= 0x113B; code++)
                One(code, "tfm", Only(Operation.BlockTransfer, ConditionCodes.Zero), BlockTransfer, 0, 6, VariableTime);
        }
    }
}
