using static Coco6809.Isa.AddressingMode;
using static Coco6809.Isa.OpcodeTraits;

namespace Coco6809.Isa;

static partial class InstructionTable
{
    sealed partial class Rows
    {
        void Add6309()
        {
            Timing masked = new(default, (0, 6, 7, 7));
            InPlace(0x1, "oim", masked, Masked);
            InPlace(0x2, "aim", masked, Masked);
            InPlace(0x5, "eim", masked, Masked);
            InPlace(0xB, "tim", masked, Masked);

            Memory(0x1180, "sube", Immediate8, Byte);
            Memory(0x1181, "cmpe", Immediate8, Byte);
            Memory(0x1186, "lde", Immediate8, Byte);
            Memory(0x1187, "ste", null, Byte);
            Memory(0x118B, "adde", Immediate8, Byte);
            Memory(0x11C0, "subf", Immediate8, Byte);
            Memory(0x11C1, "cmpf", Immediate8, Byte);
            Memory(0x11C6, "ldf", Immediate8, Byte);
            Memory(0x11C7, "stf", null, Byte);
            Memory(0x11CB, "addf", Immediate8, Byte);
            Memory(0x1080, "subw", Immediate16, WordArithmetic);
            Memory(0x1081, "cmpw", Immediate16, WordArithmetic);
            Memory(0x1082, "sbcd", Immediate16, WordArithmetic);
            Memory(0x1084, "andd", Immediate16, WordArithmetic);
            Memory(0x1085, "bitd", Immediate16, WordArithmetic);
            Memory(0x1088, "eord", Immediate16, WordArithmetic);
            Memory(0x1089, "adcd", Immediate16, WordArithmetic);
            Memory(0x108A, "ord", Immediate16, WordArithmetic);
            Memory(0x108B, "addw", Immediate16, WordArithmetic);
            Memory(0x1086, "ldw", Immediate16, WordMove);
            Memory(0x1087, "stw", null, WordMove);
            Memory(0x10CC, "ldq", null, new(default, (0, 6, 7, 7)));
            Memory(0x10CD, "stq", null, new(default, (0, 6, 7, 7)));
            Memory(0x118D, "divd", Immediate8, new(default, (24, 25, 26, 26)));
            Memory(0x118E, "divq", Immediate16, new(default, (33, 34, 35, 35)));
            Memory(0x118F, "muld", Immediate16, new(default, (27, 28, 29, 29)));

            One(0xCD, "ldq", Immediate32, 0, 5);
            One(0x113C, "bitmd", Immediate8, 0, 4);
            One(0x113D, "ldmd", Immediate8, 0, 5);
            One(0x14, "sexw", Inherent, 0, 4);
            One(0x1137, "stbt", BitTransfer, 0, 7);

            Run(0x1030, "addr adcr subr sbcr andr orr eorr cmpr", RegisterPair, 4);
            Run(0x1038, "pshsw pulsw pshuw puluw", Inherent, 6);
            Run(0x1040, "negd - - comd lsrd - rord asrd asld rold decd - incd tstd - clrd", Inherent, 2);
            Run(0x1053, "comw lsrw - rorw - - rolw decw - incw tstw - clrw", Inherent, 2);
            Run(0x1130, "band biand bor bior beor bieor ldbt", BitTransfer, 6);
            Run(0x1138, "tfm tfm tfm tfm", BlockTransfer, 6, VariableTime);
            Run(0x1143, "come - - - - - - dece - ince tste - clre", Inherent, 2);
            Run(0x1153, "comf - - - - - - decf - incf tstf - clrf", Inherent, 2);
        }

        /// <summary>Consecutive opcodes, with a dash for each gap.</summary>
        void Run(int code, string names, AddressingMode mode, int native, OpcodeTraits traits = default)
        {
            foreach (string name in names.Split(' '))
            {
                if (name != "-")
                    One(code, name, mode, 0, native, traits);
                code++;
            }
        }
    }
}
