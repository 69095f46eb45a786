using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Chips;

/// <summary>The MC6821 peripheral interface adapter: two ports, each with two control lines.</summary>
sealed class Mc6821
{
    public Port A { get; } = new(readsItsPins: true);

    public Port B { get; } = new(readsItsPins: false);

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

    /// <param name="readsItsPins">
    /// Port A reads a line that it drives high as low if something pulls it down. Port B reads what was written.
    /// </param>
    public sealed class Port(bool readsItsPins)
    {
        const int C1Enable = 0x01, C1Rising = 0x02, DataSelect = 0x04, C2Level = 0x08, C2Manual = 0x10;
        const int C2Output = 0x20, Irq1Flag = 0x80;

        Func<long, int>[] inputs = [];
        int output, direction, control;

        /// <summary>The CPU is about to read the data register.</summary>
        public event Action<long>? Reading;

        /// <summary>The CPU is about to write to the data or the direction register.</summary>
        public event Action<long>? Writing;

        /// <summary>The CPU has written to the data register.</summary>
        public event Action<long>? Written;

        public bool Irq => (control & (Irq1Flag | C1Enable)) == (Irq1Flag | C1Enable);

        /// <summary>Whether the next active edge of C1 would pull the interrupt line.</summary>
        public bool AwaitsEdge => (control & (Irq1Flag | C1Enable)) == C1Enable;

        public bool IsEnabled => (control & C1Enable) != 0;

        public bool IsFlagged => (control & Irq1Flag) != 0;

        public bool ActiveEdgeRises => (control & C1Rising) != 0;

        /// <summary>The bits that the port drives high.</summary>
        public int DrivenHigh => output & direction;

        /// <summary>The bits that the port drives low.</summary>
        public int DrivenLow => ~output & direction;

        /// <summary>The level of C2. As an input, or between strobes, it is high.</summary>
        public bool C2 => (control & (C2Output | C2Manual | C2Level)) != (C2Output | C2Manual);

        /// <summary>Whether C2 is an output that has been set, and so can work a relay.</summary>
        public bool DrivesC2High => (control & C2Output) != 0 && C2;

        public void Reset() => output = direction = control = 0;

        public void EdgeOnC1(bool rising)
        {
            if (rising == ActiveEdgeRises)
                control |= Irq1Flag;
        }

        /// <param name="pulledLow">The lines that something outside pulls low at a time. It has no side effect.</param>
        public void Connect(Func<long, int> pulledLow) => inputs = [.. inputs, pulledLow];

        public int Peek(int address, long time)
        {
            if (!IsData(address))
                return (address & 1) != 0 ? control : direction;
            int low = 0;
            foreach (var pulledLow in inputs)
                low |= pulledLow(time);
            return ~(DrivenLow | (readsItsPins ? low : low & ~direction)) & 0xFF;
        }

        /// <summary>Reading the data register clears the interrupt flag.</summary>
        public int Read(int address, long time)
        {
            if (IsData(address))
            {
                Reading?.Invoke(time);
                control &= ~Irq1Flag;
            }
            return Peek(address, time);
        }

        public void Write(int address, int value, long time)
        {
            if ((address & 1) != 0)
            {
                control = (control & Irq1Flag) | (value & 0x3F);
                return;
            }
            Writing?.Invoke(time);
            if (!IsData(address))
            {
                direction = value;
                return;
            }
            output = value;
            Written?.Invoke(time);
        }

        public void Serialize(StateCodec state)
        {
            state.Field(ref output, 0xFF);
            state.Field(ref direction, 0xFF);
            state.Field(ref control, 0xFF);
        }

        bool IsData(int address) => (address & 1) == 0 && (control & DataSelect) != 0;
    }
}
