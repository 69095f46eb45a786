using Coco6809.Cpu;

namespace Coco6809.VectorRunner;

/// <summary>Runs one vector on flat RAM and compares all that it specifies.</summary>
sealed class VectorCheck
{
    const int DeadCycleAddress = 0xFFFF;

    readonly TestVector vector;
    readonly Processor cpu;
    readonly Dictionary<int, int> ram = [];
    readonly List<BusCycle> cycles = [];

    VectorCheck(TestVector vector)
    {
        this.vector = vector;
        cpu = Processor.Create(vector.Model, new RecordingBus(this));
        (cpu.Registers, cpu.NmiArmed) = (vector.Initial.Registers, true);
        foreach (var (address, value) in vector.Initial.Ram)
            ram[address] = value;
    }

    /// <summary>The first difference, or null if there is none.</summary>
    public static string? Run(TestVector vector)
    {
        var check = new VectorCheck(vector);
        check.cpu.Run(vector.Cycles.Length);
        return check.CompareCycles() ?? check.CompareRegisters() ?? check.CompareRam();
    }

    string? CompareCycles()
    {
        int lateness = cycles.Count - vector.Cycles.Length;
        if (lateness < 0 || lateness > vector.Slack)
            return $"took {cycles.Count} cycles, not {vector.Cycles.Length}";
        var expected = vector.Cycles
            .Select((cycle, index) => vector.AnyAddress.Contains(index) ? null : (BusCycle?)cycle);
        BusCycle?[] wanted = [.. expected.Where(cycle => lateness == 0 || cycle?.Address != DeadCycleAddress)];
        BusCycle[] found = [.. cycles.Where(cycle => lateness == 0 || cycle.Address != DeadCycleAddress)];
        if (wanted.Length != found.Length)
            return $"made {found.Length} accesses, not {wanted.Length}";
        for (int i = 0; i < found.Length; i++)
        {
            if (wanted[i] is { } cycle ? cycle != found[i] : found[i].IsWrite)
                return $"cycle {i} was {found[i]}, not {wanted[i]?.ToString() ?? "a read"}";
        }
        return null;
    }

    string? CompareRegisters()
    {
        var wanted = vector.Final.Registers with { Cc = vector.Final.Registers.Cc & vector.CcMask };
        var found = cpu.Registers with { Cc = cpu.Cc & vector.CcMask };
        return found == wanted ? null : $"ended with {found.Describe(cpu.Model)}, not {wanted.Describe(cpu.Model)}";
    }

    string? CompareRam() => vector.Final.Ram
        .Where(cell => ram.GetValueOrDefault(cell.Address) != cell.Value)
        .Select(cell => $"left ${ram.GetValueOrDefault(cell.Address):X2} at ${cell.Address:X4}, not ${cell.Value:X2}")
        .FirstOrDefault();

    int Access(int address, long cycle, int? written = null)
    {
        foreach (var change in vector.Lines.Where(change => change.Cycle == cycle))
        {
            Action<bool, long> set = change.Line switch
            {
                "irq" => cpu.SetIrq,
                "firq" => cpu.SetFirq,
                "nmi" => cpu.SetNmi,
                _ => throw new InvalidDataException($"{vector.Name} names an unknown line, {change.Line}"),
            };
            set(change.Asserted, cycle);
        }
        int value = ram[address] = written ?? ram.GetValueOrDefault(address);
        cycles.Add(new(address, value, written is not null));
        return value;
    }

    readonly struct RecordingBus(VectorCheck check) : IBus
    {
        public static bool SeesEveryWaitCycle => true;

        public int Fetch(nint address, long cycle) => check.Access((ushort)address, cycle);

        public void FetchFrom(nint address)
        {
        }

        public int Read(int address, long cycle) => check.Access(address, cycle);

        public void ReadAndDiscard(int address, long cycle) => check.Access(address, cycle);

        public void Idle(long cycle, int count)
        {
            for (int i = 0; i < count; i++)
                check.Access(DeadCycleAddress, cycle + i);
        }

        public void Write(int address, int value, long cycle) => check.Access(address, cycle, value);

        public bool MayExecute(nint address, long cycle) => true;

        public bool MayExecuteAtOnce(nint address, long cycle) => true;

        public void Vectoring(int vector)
        {
        }
    }
}
