using BenchmarkDotNet.Attributes;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;
using Coco6809.Running;

namespace Coco6809.Benchmarks;

/// <summary>The core on the built-in kernel's bus, the cost of a system, and going back.</summary>
[MemoryDiagnoser]
public class KernelBenchmarks
{
    DebugSession? session;

    readonly Os9Module busy = Modules.Busy();
    readonly Os9Module calls = Modules.Assemble("again os9 $0C\n bra again");

    [Benchmark]
    public long TenMillionCyclesOf6809() => Run(busy, new() { MaxCycles = 10_000_000 });

    [Benchmark]
    public long TenMillionCyclesOf6309() => Run(busy, new() { MaxCycles = 10_000_000, Cpu = CpuModel.Hd6309 });

    [Benchmark]
    public long TenThousandSystemCalls() => Run(calls, new() { MaxCycles = 10_000 * 38 });

    [Benchmark]
    public long StartASystem() => Run(calls, new() { MaxCycles = 1 });

    /// <summary>Stops just short of a checkpoint, where a step back has the most to play again.</summary>
    [GlobalSetup(Target = nameof(StepBackAfterABillionCycles))]
    public void RunABillionCycles()
    {
        var settings = new RunSettings { MaxCycles = 1_000_000_000 + History.Interval - 10_000 };
        var launcher = new DebugLauncher(new(settings, new FileTree(settings)));
        session = launcher.Start(new("bench", busy.Bytes, null, []), [], null, new())!;
        session.Continue();
        session.ReverseStepInstruction(over: false);
    }

    [Benchmark]
    public long StepBackAfterABillionCycles()
    {
        session!.ReverseStepInstruction(over: false);
        session.StepInstruction(over: false);
        return session.Cycles;
    }

    static long Run(Os9Module module, RunSettings settings)
    {
        using var system = new BuiltInKernel([module], settings, new FileTree(settings), observer: null);
        return system.Run()!.Cycles;
    }
}
