using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Chips;

/// <summary>The MC6821 peripheral interface adapter: two ports, each with two control lines.</summary>
sealed class Mc6821
{
    public Port A { get; } = new();

    public Port B { get; } = new();

    public bool Irq => A.Irq || B.Irq;

    /// <summary>The port that an address selects. Bit 0 then chooses its control register.</summary>
    public Port this[int address] => (address & 2) == 0 ? A : B;

    public void Reset()
    {
        A.Reset();
        B.Reset();
    }

    public void Serialize(StateCodec state)
    {
        A.Serialize(state);
        B.Serialize(state);
    }

    public sealed class Port
    {
        const int C1Enable = 0x01, C1Rising = 0x02, DataSelect = 0x04, C2Level = 0x08, C2Manual = 0x10;
        const int C2Output = 0x20, Irq1Flag = 0x80;

        int output, direction, control;

        public bool Irq => (control & (Irq1Flag | C1Enable)) == (Irq1Flag | C1Enable);

        /// <summary>Whether the next active edge of C1 would pull the interrupt line.</summary>
        public bool AwaitsEdge => (control & (Irq1Flag | C1Enable)) == C1Enable;

        public bool ActiveEdgeRises => (control & C1Rising) != 0;

        /// <summary>The bits that the port drives high.</summary>
        public int DrivenHigh => output & direction;

        /// <summary>The bits that the port drives low.</summary>
        public int DrivenLow => ~output & direction;

        /// <summary>The level of C2. As an input, or between strobes, it is high.</summary>
        public bool C2 => (control & (C2Output | C2Manual | C2Level)) != (C2Output | C2Manual);

        public void Reset() => output = direction = control = 0;

        public void EdgeOnC1(bool rising)
        {
            if (rising == ActiveEdgeRises)
                control |= Irq1Flag;
        }

        /// <param name="pins">What the outside puts on the port's lines.</param>
        public int Peek(int address, int pins) =>
            (address & 1) != 0 ? control
            : (control & DataSelect) == 0 ? direction
            : DrivenHigh | (pins & ~direction);

        /// <summary>The side effect of a read: reading the data register clears the interrupt flag.</summary>
        public void Acknowledge(int address)
        {
            if ((address & 1) == 0 && (control & DataSelect) != 0)
                control &= ~Irq1Flag;
        }

        public void Write(int address, int value)
        {
            if ((address & 1) != 0)
                control = (control & Irq1Flag) | (value & 0x3F);
            else if ((control & DataSelect) != 0)
                output = value;
            else
                direction = value;
        }

        public void Serialize(StateCodec state)
        {
            state.Field(ref output, 0xFF);
            state.Field(ref direction, 0xFF);
            state.Field(ref control, 0xFF);
        }
    }
}
