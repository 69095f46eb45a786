using BenchmarkDotNet.Attributes;
using Coco6809.Comparison.Workloads;
using Coco6809.Formats;
using Coco6809.Linker;

namespace Coco6809.Benchmarks;

/// <summary>
/// Reading and linking an archive in memory. The output is raw, since the largest is too big for OS-9.
/// </summary>
[MemoryDiagnoser]
public class LinkerBenchmarks
{
    byte[] archive = [];

    [Params(100, 1000, 10_000)]
    public int Objects { get; set; }

    [GlobalSetup]
    public void SetUp() => archive = Archive.Write(LinkWorkload.Objects(Objects));

    [Benchmark]
    public byte[] Link() =>
        Linking.Link(new([LinkInput.Read("all.a", archive, new())!]) { Format = LinkFormat.Raw }, new())!.Bytes;
}
