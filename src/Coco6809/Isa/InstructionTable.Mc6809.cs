using static Coco6809.Isa.AddressingMode;
using static Coco6809.Isa.Behaviour;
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
            Unary(0x0, "neg", Neg, Modify);
            Unary(0x3, "com", Com, Modify);
            Unary(0x4, "lsr", Lsr, Modify);
            Unary(0x6, "ror", Ror, Modify);
            Unary(0x7, "asr", Asr, Modify);
            Unary(0x8, "asl", Asl, Modify);
            Unary(0x9, "rol", Rol, Modify);
            Unary(0xA, "dec", IncDec, Modify);
            Unary(0xC, "inc", IncDec, Modify);
            Unary(0xD, "tst", Tst, new((0, 6, 6, 7), (0, 4, 5, 5)));
            Unary(0xF, "clr", Clr, Modify);
            InPlace(0xE, "jmp", Only(Operation.Jump), new((0, 3, 3, 4), (0, 2, 3, 3)));
            Memory(0x8D, "jsr", Only(Operation.Call), null, new((0, 7, 7, 8), (0, 6, 6, 7)));

            OnAAndB(0x80, "sub", Sub, Immediate8);
            OnAAndB(0x81, "cmp", Cmp, Immediate8);
            OnAAndB(0x82, "sbc", Sbc, Immediate8);
            OnAAndB(0x84, "and", And, Immediate8);
            OnAAndB(0x85, "bit", Bit, Immediate8);
            OnAAndB(0x86, "ld", Ld, Immediate8);
            OnAAndB(0x87, "st", St, null);
            OnAAndB(0x88, "eor", Eor, Immediate8);
            OnAAndB(0x89, "adc", Adc, Immediate8);
            OnAAndB(0x8A, "or", Or, Immediate8);
            OnAAndB(0x8B, "add", Add, Immediate8);

            Memory(0x83, "subd", On(Holder.D, Sub), Immediate16, WordArithmetic);
            Memory(0xC3, "addd", On(Holder.D, Add), Immediate16, WordArithmetic);
            Memory(0x8C, "cmpx", On(Holder.X, Cmp), Immediate16, WordArithmetic);
            Memory(0x1083, "cmpd", On(Holder.D, Cmp), Immediate16, WordArithmetic);
            Memory(0x108C, "cmpy", On(Holder.Y, Cmp), Immediate16, WordArithmetic);
            Memory(0x1183, "cmpu", On(Holder.U, Cmp), Immediate16, WordArithmetic);
            Memory(0x118C, "cmps", On(Holder.S, Cmp), Immediate16, WordArithmetic);
            Memory(0xCC, "ldd", On(Holder.D, Ld), Immediate16, WordMove);
            Memory(0xCD, "std", On(Holder.D, St), null, WordMove);
            Memory(0x8E, "ldx", On(Holder.X, Ld), Immediate16, WordMove);
            Memory(0x8F, "stx", On(Holder.X, St), null, WordMove);
            Memory(0xCE, "ldu", On(Holder.U, Ld), Immediate16, WordMove);
            Memory(0xCF, "stu", On(Holder.U, St), null, WordMove);
            Memory(0x108E, "ldy", On(Holder.Y, Ld), Immediate16, WordMove);
            Memory(0x108F, "sty", On(Holder.Y, St), null, WordMove);
            Memory(0x10CE, "lds", On(Holder.S, Ld), Immediate16, WordMove);
            Memory(0x10CF, "sts", On(Holder.S, St), null, WordMove);

            One(0x12, "nop", Only(Operation.None), Inherent, 2, 1);
            One(0x13, "sync", Only(Operation.None), Inherent, 2, 1, VariableTime);
            One(0x19, "daa", On(Holder.A, Daa), Inherent, 2, 1);
            One(0x1D, "sex", On(Holder.A, Sex), Inherent, 2, 1);
            One(0x39, "rts", On(Holder.S, Operation.Pull), Inherent, 5, 4);
            One(0x3A, "abx", On(Holder.X, Abx), Inherent, 3, 1);
            One(0x3B, "rti", Only(Operation.ReturnFromInterrupt, 0xFF), Inherent, 6, 17, VariableTime);
            One(0x3D, "mul", On(Holder.D, Mul), Inherent, 11, 10);
            One(0x3F, "swi", Only(Operation.SoftwareInterrupt), Inherent, 19, 21);
            One(0x103F, "swi2", Only(Operation.SoftwareInterrupt), Inherent, 20, 22);
            One(0x113F, "swi3", Only(Operation.SoftwareInterrupt), Inherent, 20, 22);
            One(0x14, "hcf", Only(Operation.None), Inherent, 4, 0, Undocumented);
            One(0x3E, "reset", Only(Operation.None), Inherent, 0, 0, Undocumented);
            One(0x1A, "orcc", Only(Operation.SetFlags), Immediate8, 3, 2);
            One(0x1C, "andcc", Only(Operation.ClearFlags), Immediate8, 3, 2);
            One(0x3C, "cwai", Only(Operation.ClearFlags), Immediate8, 22, 20, VariableTime);
            One(0x1E, "exg", Only(Operation.Exchange), RegisterPair, 8, 5);
            One(0x1F, "tfr", Only(Operation.Transfer), RegisterPair, 6, 4);
            One(0x30, "leax", On(Holder.X, new Behaviour(Operation.Lea, ConditionCodes.Zero)), Indexed, 4, 4);
            One(0x31, "leay", On(Holder.Y, new Behaviour(Operation.Lea, ConditionCodes.Zero)), Indexed, 4, 4);
            One(0x32, "leas", On(Holder.S, Operation.Lea), Indexed, 4, 4);
            One(0x33, "leau", On(Holder.U, Operation.Lea), Indexed, 4, 4);
            One(0x34, "pshs", On(Holder.S, Operation.Push), RegisterList, 5, 4);
            One(0x35, "puls", On(Holder.S, Operation.Pull), RegisterList, 5, 4);
            One(0x36, "pshu", On(Holder.U, Operation.Push), RegisterList, 5, 4);
            One(0x37, "pulu", On(Holder.U, Operation.Pull), RegisterList, 5, 4);
            AddBranches();
        }

        void AddBranches()
        {
            One(0x20, "bra", Only(Operation.Branch), Relative8, 3, 3);
            One(0x21, "brn", Only(Operation.Branch), Relative8, 3, 3);
            One(0x8D, "bsr", Only(Operation.Call), Relative8, 7, 6);
            One(0x16, "lbra", Only(Operation.Branch), Relative16, 5, 4);
            One(0x1021, "lbrn", Only(Operation.Branch), Relative16, 5, 5);
            One(0x17, "lbsr", Only(Operation.Call), Relative16, 9, 7);
            int code = 0x22;
            foreach (string name in "bhi bls bcc bcs bne beq bvc bvs bpl bmi bge blt bgt ble".Split(' '))
            {
                var branch = On(Holder.Zero, Branch(code & 0x0F));
                One(code, name, branch, Relative8, 3, 3);
                One(0x1000 | code++, "l" + name, branch, Relative16, 5, 5, VariableTime);
            }
        }

        void Unary(int code, string name, Behaviour does, Timing time)
        {
            InPlace(code, name, On(Holder.Memory, does), time);
            One(0x40 + code, name + "a", On(Holder.A, does), Inherent, 2, 1);
            One(0x50 + code, name + "b", On(Holder.B, does), Inherent, 2, 1);
        }

        void OnAAndB(int code, string stem, Behaviour does, AddressingMode? immediate)
        {
            Memory(code, stem + "a", On(Holder.A, does), immediate, Byte);
            Memory(code + 0x40, stem + "b", On(Holder.B, does), immediate, Byte);
        }
    }
}
