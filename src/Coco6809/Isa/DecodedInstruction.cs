using static Coco6809.Isa.ConditionCodes;

namespace Coco6809.Isa;

/// <summary>Where the CPU goes after an instruction.</summary>
enum Flow : byte
{
    Next,

    /// <summary>To its target or to the next instruction, by the flags.</summary>
    Branch,

    /// <summary>JMP, BRA, and whatever else writes PC without using the S stack.</summary>
    Jump,
    Call,

    /// <summary>RTS, and PULS with PC.</summary>
    Return,
    ReturnFromInterrupt,
    SoftwareInterrupt,
}

/// <summary>One instruction as found in memory: its operands, what it reads and writes, and where it leads.</summary>
record DecodedInstruction
{
    public int Address { get; set; }

    public int Length { get; set; }

    /// <summary>Its row of the table; null for bytes that are no instruction.</summary>
    public Opcode? Opcode { get; set; }

    public Operation Operation { get; set; }

    public Flow Flow { get; set; }

    /// <summary>What it loads, stores or changes: a register or memory. For a push or a pull, the stack.</summary>
    public Holder Subject { get; set; } = Holder.Zero;

    /// <summary>The other operand, if it has two.</summary>
    public Holder Source { get; set; } = Holder.Zero;

    /// <summary>Of the operand, in bytes.</summary>
    public int Width { get; set; } = 1;

    /// <summary>An immediate value or mask, or the postbyte that names registers or bits.</summary>
    public int Value { get; set; }

    public int FlagsRead { get; set; }

    public int FlagsWritten { get; set; }

    /// <summary>False for the instructions that only set flags.</summary>
    public bool KeepsResult { get; set; } = true;

    /// <summary>The address is <see cref="Base"/> plus <see cref="Index"/> plus <see cref="Offset"/>.</summary>
    public bool HasAddress { get; set; }

    /// <summary>That address holds the operand's address.</summary>
    public bool IsIndirect { get; set; }

    /// <summary>DP stands for the start of the direct page. With PC, the offset is the whole address.</summary>
    public Holder Base { get; set; } = Holder.Zero;

    public Holder Index { get; set; } = Holder.Zero;

    public int Offset { get; set; }

    /// <summary>What the addressing adds to the base register.</summary>
    public int Adjustment { get; set; }

    /// <summary>Of an indexed operand.</summary>
    public int Postbyte { get; set; }

    /// <summary>
    /// The address that a branch, a PC-relative operand or an extended operand names. With indirection, that of the
    /// pointer.
    /// </summary>
    public int? Target { get; set; }

    /// <summary>The CPU's data sheet defines both the opcode and its postbyte.</summary>
    public bool IsDocumented { get; set; } = true;

    public int Next => (Address + Length) & 0xFFFF;

    public string Mnemonic => Opcode?.Mnemonic ?? "fcb";

    public AddressingMode Mode => Opcode?.Mode ?? AddressingMode.Inherent;

    /// <summary>The CPU never goes on to the bytes that follow.</summary>
    public bool EndsFlow => Flow is Flow.Jump or Flow.Return or Flow.ReturnFromInterrupt;

    /// <summary>Where a branch, jump or call leads, if the instruction alone says so.</summary>
    public int? Destination => Operation is Operation.Branch or Operation.Jump or Operation.Call && !IsIndirect
        ? Target
        : null;

    /// <summary>The low four bits of a branch's opcode: 0 always, 1 never, 2 BHI and so on.</summary>
    public int Condition => Flow == Flow.Jump ? 0 : Opcode!.Code & 0x0F;

    /// <summary>The registers whose values it uses, those of its address included.</summary>
    public RegisterSet Reads => Base.Registers() | Index.Registers() | Source.Registers() | Operation switch
    {
        Operation.Load or Operation.Clear or Operation.Lea or Operation.Transfer or Operation.Extend => default,
        Operation.Push => Subject.Registers() | Listed,
        Operation.Mix when Opcode!.Behaviour == Behaviour.Muld => RegisterSet.D,
        Operation.BlockTransfer => Subject.Registers() | RegisterSet.W,
        Operation.BitTransfer => BitRegister.Registers(),
        _ => Subject.Registers() | (UsesStack ? RegisterSet.S : default),
    };

    /// <summary>
    /// The registers that it changes, but for PC and CC. A software interrupt's handler may change more.
    /// </summary>
    public RegisterSet Writes => (Adjustment != 0 ? Base.Registers() : default) | Operation switch
    {
        Operation.Store => default,
        Operation.Pull => Subject.Registers() | Listed,
        Operation.Exchange => Subject.Registers() | Source.Registers(),
        Operation.BlockTransfer => RegisterSet.W | (TransferSteps.From != 0 ? Source.Registers() : default)
            | (TransferSteps.To != 0 ? Subject.Registers() : default),
        Operation.BitTransfer => Subject == Holder.Memory ? default : BitRegister.Registers(),
        Operation.ReturnFromInterrupt => RegisterSet.All & ~RegisterSet.V,
        _ => (KeepsResult ? Subject.Registers() : default) | (UsesStack ? RegisterSet.S : default),
    };

    /// <summary>Whether it writes to its operand's address. Pushes and TFM have no such address.</summary>
    public bool WritesMemory => Operation == Operation.Store || (Subject == Holder.Memory && KeepsResult);

    /// <summary>What TFM adds to each of its registers for each byte.</summary>
    public (int From, int To) TransferSteps =>
        (Opcode!.Code & 3) switch { 0 => (1, 1), 1 => (-1, -1), 2 => (1, 0), _ => (0, 1) };

    /// <summary>The register of BAND, LDBT and their like.</summary>
    public Holder BitRegister => Value < 0x40 ? Holder.Cc : Value < 0x80 ? Holder.A : Holder.B;

    /// <summary>LDBT and STBT copy a bit. The other bit instructions combine two.</summary>
    public bool CopiesBit => Opcode!.Code is 0x1136 or 0x1137;

    bool UsesStack => Operation is Operation.Call or Operation.SoftwareInterrupt or Operation.ReturnFromInterrupt;

    RegisterSet Listed => StackOrder.Of(Value).Aggregate(
        RegisterSet.None, (all, each) => all | (each == Subject ? RegisterSet.S : each.Registers()));

    /// <summary>
    /// Whether a branch is taken with those flags. Each odd condition is the opposite of the one before.
    /// </summary>
    public bool IsTaken(int cc)
    {
        bool isLess = (cc & Negative) != 0 != ((cc & Overflow) != 0);
        bool oddOneHolds = Condition >= 12 ? isLess || (cc & FlagsRead & Zero) != 0 : (cc & FlagsRead) != 0;
        return oddOneHolds == ((Condition & 1) != 0);
    }

    /// <summary>On a 6809, or on a 6309 in native mode. The least, if the opcode's time varies.</summary>
    public int Cycles(CpuModel cpu) => Opcode is null ? 0
        : (cpu == CpuModel.Mc6809 ? Opcode.Cycles : Opcode.NativeCycles) + Mode switch
        {
            AddressingMode.Indexed => InstructionTable.IndexCycles(Postbyte, cpu),
            AddressingMode.RegisterList => InstructionTable.StackCycles(Value),
            _ => 0,
        };
}
