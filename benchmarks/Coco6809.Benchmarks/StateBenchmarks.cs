using BenchmarkDotNet.Attributes;
using Coco6809.Hardware.Machines;

namespace Coco6809.Benchmarks;

/// <summary>Saving and loading a 512K CoCo 3, which a debugger that goes backwards does all the time.</summary>
[MemoryDiagnoser]
public class StateBenchmarks
{
    readonly Computer computer = Computer.Create(new(MachineModel.Coco3));
    readonly byte[] state = new byte[1 << 20];

    [GlobalSetup]
    public void SetUp() => Save();

    [Benchmark]
    public void Save() => computer.Save(new MemoryStream(state));

    [Benchmark]
    public void Load() => computer.Load(new MemoryStream(state));
}
