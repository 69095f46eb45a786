using BenchmarkDotNet.Attributes;
using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;

namespace Coco6809.Benchmarks;

/// <summary>From the bytes of a module to its first instruction.</summary>
[MemoryDiagnoser]
public class LoaderBenchmarks
{
    Os9Module module = null!;

    [Params(100, 30_000)]
    public int Bytes { get; set; }

    [GlobalSetup]
    public void SetUp() => module = Modules.Assemble($" fill $12,{Bytes}");

    [Benchmark]
    public int Check() => Loader.Read(module.Bytes, level: 2).Count;

    [Benchmark]
    [Arguments(1)]
    [Arguments(2)]
    public long CheckLoadAndStart(int level)
    {
        var settings = new RunSettings { Level = level, MaxCycles = 1 };
        var loaded = Loader.Read(module.Bytes, level)[0].Module;
        using var system = new BuiltInKernel([loaded], settings, new FileTree(settings), observer: null);
        return system.Run()!.Cycles;
    }
}
