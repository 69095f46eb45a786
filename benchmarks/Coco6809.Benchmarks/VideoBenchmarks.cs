using BenchmarkDotNet.Attributes;
using Coco6809.Hardware.Machines;

namespace Coco6809.Benchmarks;

/// <summary>What a field of random memory costs to draw, beside the same field with nobody looking.</summary>
[MemoryDiagnoser]
public class VideoBenchmarks
{
    Computer unwatched = null!, watched = null!;

    [Params("vdg-text", "vdg-artifacts", "gime-80-columns", "gime-320x225x16")]
    public string Mode { get; set; } = "";

    [GlobalSetup]
    public void SetUp()
    {
        (unwatched, watched) = (Machine(), Machine());
        watched.Watch(_ => { });
    }

    [Benchmark(Baseline = true)]
    public bool Unwatched() => unwatched.RunFor(1.0 / 60);

    [Benchmark]
    public bool Watched() => watched.RunFor(1.0 / 60);

    Computer Machine()
    {
        (MachineModel Model, (int Address, int Value)[] Writes) mode = Mode switch
        {
            "vdg-text" => (MachineModel.Coco2, []),
            "vdg-artifacts" => (MachineModel.Coco2, [(0xFF22, 0xF8), (0xFFC3, 0), (0xFFC5, 0)]),
            "gime-80-columns" => (MachineModel.Coco3, [(0xFF90, 0x4C), (0xFF98, 0x03), (0xFF99, 0x15)]),
            _ => (MachineModel.Coco3, [(0xFF90, 0x4C), (0xFF98, 0x80), (0xFF99, 0x7E)]),
        };
        var computer = Computer.Create(new(mode.Model));
        ProgramLauncher.Launch(computer, new([], Firmware.Idle));
        for (var (random, address) = (new Random(1), 0); address < 0xA000; address++)
            computer.Poke(address, random.Next(256));
        foreach (var (address, value) in mode.Writes)
            computer.Write(address, value, computer.Cpu.Cycles);
        return computer;
    }
}
