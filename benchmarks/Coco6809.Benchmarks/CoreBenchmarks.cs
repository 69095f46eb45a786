using BenchmarkDotNet.Attributes;
using Coco6809.Cpu;
using Coco6809.Isa;

namespace Coco6809.Benchmarks;

/// <summary>The core alone, on 64K of flat RAM.</summary>
public class CoreBenchmarks
{
    Processor cpu = null!;

    [Params("6809", "6309", "6309-native")]
    public string Chip { get; set; } = "";

    [GlobalSetup]
    public void SetUp()
    {
        const int Origin = 0x8000;
        var module = Modules.Busy();
        byte[] ram = new byte[0x10000];
        module.Bytes.CopyTo(ram, Origin);
        cpu = Processor.Create(Chip == "6809" ? CpuModel.Mc6809 : CpuModel.Hd6309, new FlatBus(ram));
        cpu.Registers = cpu.Registers with
        {
            Pc = Origin + module.ExecutionOffset,
            S = Origin,
            Md = Chip == "6309-native" ? Processor.NativeMode : 0,
        };
    }

    [Benchmark]
    public bool TenMillionCycles() => cpu.Run(cpu.Cycles + 10_000_000);

    readonly struct FlatBus(byte[] ram) : IBus
    {
        public int Fetch(nint address, long cycle) => ram[(ushort)address];

        public void FetchFrom(nint address) { }

        public int Read(int address, long cycle) => ram[address];

        public void ReadAndDiscard(int address, long cycle) { }

        public void Idle(long cycle, int count) { }

        public void Write(int address, int value, long cycle) => ram[address] = (byte)value;

        public bool MayExecute(nint address, long cycle) => true;

        public bool MayExecuteAtOnce(nint address, long cycle) => true;

        public void Vectoring(int vector) { }
    }
}
