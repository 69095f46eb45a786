using static Coco6809.Isa.AddressingMode;
using static Coco6809.Isa.OpcodeTraits;

namespace Coco6809.Isa;

static partial class InstructionTable
{
    sealed partial class Rows
    {
        static Timing Byte => new((2, 4, 4, 5), (2, 3, 4, 4));

        static Timing WordMove => new((3, 5, 5, 6), (3, 4, 5, 5));

        static Timing WordArithmetic => new((4, 6, 6, 7), (3, 4, 5, 5));

        static Timing Modify => new((0, 6, 6, 7), (0, 5, 6, 6));

        void Add6809()
        {
            Unary(0x0, "neg", Modify);
            Unary(0x3, "com", Modify);
            Unary(0x4, "lsr", Modify);
            Unary(0x6, "ror", Modify);
            Unary(0x7, "asr", Modify);
            Unary(0x8, "asl", Modify);
            Unary(0x9, "rol", Modify);
            Unary(0xA, "dec", Modify);
            Unary(0xC, "inc", Modify);
            Unary(0xD, "tst", new((0, 6, 6, 7), (0, 4, 5, 5)));
            Unary(0xF, "clr", Modify);
            InPlace(0xE, "jmp", new((0, 3, 3, 4), (0, 2, 3, 3)));
            Memory(0x8D, "jsr", null, new((0, 7, 7, 8), (0, 6, 6, 7)));

            OnAAndB(0x80, "sub", Immediate8);
            OnAAndB(0x81, "cmp", Immediate8);
            OnAAndB(0x82, "sbc", Immediate8);
            OnAAndB(0x84, "and", Immediate8);
            OnAAndB(0x85, "bit", Immediate8);
            OnAAndB(0x86, "ld", Immediate8);
            OnAAndB(0x87, "st", null);
            OnAAndB(0x88, "eor", Immediate8);
            OnAAndB(0x89, "adc", Immediate8);
            OnAAndB(0x8A, "or", Immediate8);
            OnAAndB(0x8B, "add", Immediate8);

            Memory(0x83, "subd", Immediate16, WordArithmetic);
            Memory(0xC3, "addd", Immediate16, WordArithmetic);
            Memory(0x8C, "cmpx", Immediate16, WordArithmetic);
            Memory(0x1083, "cmpd", Immediate16, WordArithmetic);
            Memory(0x108C, "cmpy", Immediate16, WordArithmetic);
            Memory(0x1183, "cmpu", Immediate16, WordArithmetic);
            Memory(0x118C, "cmps", Immediate16, WordArithmetic);
            Memory(0xCC, "ldd", Immediate16, WordMove);
            Memory(0xCD, "std", null, WordMove);
            Memory(0x8E, "ldx", Immediate16, WordMove);
            Memory(0x8F, "stx", null, WordMove);
            Memory(0xCE, "ldu", Immediate16, WordMove);
            Memory(0xCF, "stu", null, WordMove);
            Memory(0x108E, "ldy", Immediate16, WordMove);
            Memory(0x108F, "sty", null, WordMove);
            Memory(0x10CE, "lds", Immediate16, WordMove);
            Memory(0x10CF, "sts", null, WordMove);

            One(0x12, "nop", Inherent, 2, 1);
            One(0x13, "sync", Inherent, 2, 1, VariableTime);
            One(0x19, "daa", Inherent, 2, 1);
            One(0x1D, "sex", Inherent, 2, 1);
            One(0x39, "rts", Inherent, 5, 4);
            One(0x3A, "abx", Inherent, 3, 1);
            One(0x3B, "rti", Inherent, 6, 17, VariableTime);
            One(0x3D, "mul", Inherent, 11, 10);
            One(0x3F, "swi", Inherent, 19, 21);
            One(0x103F, "swi2", Inherent, 20, 22);
            One(0x113F, "swi3", Inherent, 20, 22);
            One(0x14, "hcf", Inherent, 4, 0, Undocumented);
            One(0x3E, "reset", Inherent, 0, 0, Undocumented);
            One(0x1A, "orcc", Immediate8, 3, 2);
            One(0x1C, "andcc", Immediate8, 3, 2);
            One(0x3C, "cwai", Immediate8, 22, 20, VariableTime);
            One(0x1E, "exg", RegisterPair, 8, 5);
            One(0x1F, "tfr", RegisterPair, 6, 4);
            One(0x30, "leax", Indexed, 4, 4);
            One(0x31, "leay", Indexed, 4, 4);
            One(0x32, "leas", Indexed, 4, 4);
            One(0x33, "leau", Indexed, 4, 4);
            One(0x34, "pshs", RegisterList, 5, 4);
            One(0x35, "puls", RegisterList, 5, 4);
            One(0x36, "pshu", RegisterList, 5, 4);
            One(0x37, "pulu", RegisterList, 5, 4);
            AddBranches();
        }

        void AddBranches()
        {
            One(0x20, "bra", Relative8, 3, 3);
            One(0x21, "brn", Relative8, 3, 3);
            One(0x8D, "bsr", Relative8, 7, 6);
            One(0x16, "lbra", Relative16, 5, 4);
            One(0x1021, "lbrn", Relative16, 5, 5);
            One(0x17, "lbsr", Relative16, 9, 7);
            int code = 0x22;
            foreach (string name in "bhi bls bcc bcs bne beq bvc bvs bpl bmi bge blt bgt ble".Split(' '))
            {
                One(code, name, Relative8, 3, 3);
                One(0x1000 | code++, "l" + name, Relative16, 5, 5, VariableTime);
            }
        }

        void Unary(int code, string name, Timing time)
        {
            InPlace(code, name, time);
            One(0x40 + code, name + "a", Inherent, 2, 1);
            One(0x50 + code, name + "b", Inherent, 2, 1);
        }

        void OnAAndB(int code, string stem, AddressingMode? immediate)
        {
            Memory(code, stem + "a", immediate, Byte);
            Memory(code + 0x40, stem + "b", immediate, Byte);
        }
    }
}
