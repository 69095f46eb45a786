using System.Text;
using BenchmarkDotNet.Attributes;
using Coco6809.Assembler;
using Coco6809.Comparison.Workloads;

namespace Coco6809.Benchmarks;

/// <summary>Assembling in memory. Time and allocation should grow in step with the lines.</summary>
[MemoryDiagnoser]
public class AssemblerBenchmarks
{
    byte[] source = [];

    [Params(12_000, 120_000)]
    public int Lines { get; set; }

    [Params("forwardrefmax", "noforwardrefmax")]
    public string Pragma { get; set; } = "";

    [GlobalSetup]
    public void SetUp() => source = Encoding.ASCII.GetBytes(LargeSource.Generate(Lines));

    [Benchmark]
    public byte[] Assemble() =>
        Assembly.Assemble("a.s", source, new() { Format = OutputFormat.Raw, Pragmas = [Pragma] }, new()).Output!.Bytes;
}
