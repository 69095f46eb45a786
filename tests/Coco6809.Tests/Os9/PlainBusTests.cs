using Coco6809.Cpu;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;
using Coco6809.Isa;
using Coco6809.Targets;

namespace Coco6809.Tests.Os9;

/// <summary>The kernel's bus takes short cuts, so it is held to one that takes each cycle as the vectors do.</summary>
public class PlainBusTests
{
    static readonly int[] Edges = [0x0100, 0x2000, 0x4000, 0x8000, 0xE000, 0xFE00, 0xFF00, 0x10000];

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Random_code_at_the_edges_of_blocks_does_what_it_does_cycle_by_cycle(bool hitachi)
    {
        var model = hitachi ? CpuModel.Hd6309 : CpuModel.Mc6809;
        var random = new Random(1);
        GimeMemoryMap quickMemory = new(0x20000), plainMemory = new(0x20000);
        random.NextBytes(quickMemory.Ram);
        random.NextBytes(quickMemory.Rom);
        quickMemory.Ram.CopyTo(plainMemory.Ram);
        quickMemory.Rom.CopyTo(plainMemory.Rom);
        var state = new BusState(quickMemory);
        state.AllowExecution(.., allowed: true);
        var quick = state.Cpu = Processor.Create(model, new PlainBus(state));
        var plain = Processor.Create(model, new CycleBus(plainMemory));
        int NearEdge() => (Edges[random.Next(Edges.Length)] + random.Next(-6, 3)) & 0xFFFF;

        for (int trial = 0; trial < 20_000; trial++)
        {
            var start = new Registers(
                NearEdge(), random.Next(256), random.Next(256), random.Next(256), random.Next(256), NearEdge(),
                NearEdge(), NearEdge(), NearEdge(), 0, random.Next(8), 0, hitachi ? random.Next(2) : 0);
            byte[] blocks = new byte[8], code = new byte[12];
            random.NextBytes(blocks);
            random.NextBytes(code);
            code.AsSpan(0, Math.Max(random.Next(-8, 8), 0)).Fill((byte)random.Next(0x10, 0x12));
            foreach (var (cpu, memory) in new[] { (quick, quickMemory), (plain, plainMemory) })
            {
                memory.Select(GimeMemoryMap.MmuEnable | GimeMemoryMap.ConstantPageEnable, task: 0, allRam: true);
                for (int slot = 0; slot < blocks.Length; slot++)
                    memory.SetBlock(slot, blocks[slot]);
                for (int i = 0; i < code.Length; i++)
                    memory.Write(start.Pc + i, code[i]);
                (cpu.Registers, cpu.Activity) = (start, Activity.Running);
                cpu.Run(cpu.Cycles + 1);
            }
            Assert.Equal((plain.Registers, plain.Cycles), (quick.Registers, quick.Cycles));
        }
        Assert.True(plainMemory.Ram.SequenceEqual(quickMemory.Ram));
    }

    readonly struct CycleBus(MemoryMap memory) : IBus
    {
        public int Fetch(nint address, long cycle) => memory.Read((int)address);
        public void FetchFrom(nint address) { }
        public int Read(int address, long cycle) => memory.Read(address);
        public void ReadAndDiscard(int address, long cycle) { }
        public void Idle(long cycle, int count) { }
        public void Write(int address, int value, long cycle) => memory.Write(address, value);
        public bool MayExecute(nint address, long cycle) => true;
        public bool MayExecuteAtOnce(nint address, long cycle) => true;
        public void Vectoring(int vector) { }
    }
}
