using System.Text;
using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Coverage;
using Coco6809.Debugging.Profiling;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Os9.Io;
using Coco6809.Running;
using Coco6809.Tests.Fuzzing;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Os9;

/// <summary>
/// Each input also chooses the level, the CPU, and whether it runs plainly, observed or in the debugger.
/// </summary>
public sealed class GuestFuzzTests : IDisposable
{
    /// <summary>As <see cref="CallScript"/> reads them, with <c>|</c> between lines.</summary>
    static readonly string[] Scripts =
    [
        "Create 3 27 new|Write 3 0 text 5|Seek 3 0 0 0 300|WritLn 3 0 text 9|SetStt 3 2 0 0 10|GetStt 3 15 data 256"
        + "|SetStt 3 15 data|SetStt 3 28 3|Dup 3|Close 3|Delete 0 0 new|Close 4",
        "MakDir 0 191 /d0/d/sub|ChgDir 7 0 /d0/d/sub|Create 3 27 ../x|Write 3 0 data 900|Open 3 0 /d0@|Seek 4 0 0 0 512"
        + "|Read 4 0 data 256|Write 4 0 data 300|Close 3|DeletX 4 0 .../child|Open 129 0 /d0/d|Read 3 0 data 99",
        "Open 3 0 ../../canary|Open 3 0 HOST/canary|Open 3 0 out/f|Open 3 0 up/../canary|Open 3 0 /h0/../../canary"
        + "|Open 3 0 e/f|Create 3 27 out/new|Create 3 27 ..\\..\\new|Delete 0 0 e/f|Open 3 0 self/in|Read 3 0 data 99",
        // Renames d and then e, so that `in` leads to the link in e.
        "Open 1 0 in|Close 3|Open 131 0 .|Seek 3 0 0 0 96|Write 3 0 \\xF8 1|Seek 3 0 0 0 128|Write 3 0 \\xE4 1"
        + "|Open 3 0 in|Read 4 0 data 99|Write 4 0 text 4",
        "Open 3 0 /h0@|Seek 3 0 0 0 768|Read 3 0 data 256|Write 3 0 data 512|Open 131 0 self/e|Read 4 0 data 128"
        + "|Seek 4 0 0 0 32|Write 4 0 data 96|GetStt 3 32 data 9 4|SetStt 4 28 3|Delete 0 0 e",
        "Open 3 0 /pipe|Close 1|Dup 3|Fork 0 0 main 0 0|Write 3 0 data 600|ReadLn 3 0 data 600|Sleep 0 0 2"
        + "|Send 0 130|Wait",
        "Open 3 0 d/f|Fork 0 0 main 0 0|SetStt 3 17 65535 0 65535|Sleep 0 0 1|SetStt 3 16 3|Read 3 0 data 4|Wait",
        "Load 0 0 child|Link 0 0 child|UnLink|NMLoad 0 0 /d0/child|UnLoad 0 0 child|Link 0 0 init|UnLink|UnLink"
        + "|GModDr 0 0 data|CRCMod 1|Fork 17 8 child 4 data|SPrior 3 0|GPrDsc 3 0 data|Wait|Chain 0 9 child 9 data",
        "Mem 32 0|AllRAM 0 2|MapBlk 0 2 9|ClrBlk 0 1|DelRAM 0 2 9|GBlkMp 0 0 data|CpyMem 0 0 0 99 data|Mem 1 0"
        + "|AllBit 0 3 data 99|SchBit 0 0 data 9 _|DelBit 0 0 data 9|CRC 0 0 data 99 data|PrsNam 0 0 a/b"
        + "|CmpNam 0 1 a a",
        "Icpt 0 0 ; 0 data|STime 0 0 \\x57\\x01\\x01\\x01\\x01|Alarm 2 130 \\x58\\x01\\x01\\x01\\x01|Sleep 0 0 0"
        + "|Time 0 0 data"
        + "|SUser 0 0 0 5|ID|Attach 1 0 d0|Open 3 0 /term|ReadLn 0 0 data 80|GetStt 0 2|PErr 0 9|SSWI 2 0 ;",
    ];

    readonly CanaryFolder folder = new();
    readonly HashSet<string> seen = [];

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Any_system_calls_stay_inside_the_mounts() => FuzzCalls("calls", runs: 80, disk: null);

    [Theory, InlineData(1), InlineData(2)]
    public void They_do_on_a_booted_system_too(int level) =>
        FuzzCalls($"calls-booted-{level}", runs: 15, BootDisk.Open(RealSystem.DiskPath(level), cacheFolder: null));

    [Fact]
    public void Any_bytes_run_as_code() => FuzzCode("code", runs: 100, disk: null);

    [Theory, InlineData(1), InlineData(2)]
    public void They_run_on_a_booted_system_too(int level) =>
        FuzzCode($"code-booted-{level}", runs: 15, BootDisk.Open(RealSystem.DiskPath(level), cacheFolder: null));

    /// <summary>The kernel's variables and the chips are mutated, and the state is given a right checksum.</summary>
    [Theory, InlineData(1), InlineData(2)]
    public void Any_cached_boot_is_passed_over_or_used(int level)
    {
        const int Header = 28, Variables = 0x1000;
        using var cache = new Scratch();
        string path = RealSystem.DiskPath(level);
        var booted = BootDisk.Open(path, cache.Folder).Start();
        string file = Directory.GetFiles(cache.Folder).Single();
        byte[] state = File.ReadAllBytes(file), program = CallScript.Module(Scripts[0].Replace('|', '\n'));
        int ram = state.Length - booted.Memory.RamSize;
        new Fuzzer($"cache-{level}", [state[ram..(ram + Variables)]]) { Runs = 3, KeepsLength = true }.Run(input =>
        {
            byte[] changed = [.. state];
            input.AsSpan(0, Math.Min(input.Length, Variables)).CopyTo(changed.AsSpan(ram));
            BitConverter.TryWriteBytes(changed.AsSpan(24), Fingerprint.Of(changed.AsSpan(Header)));
            File.WriteAllBytes(file, changed);
            return Run(program, input, BootDisk.Open(path, cache.Folder));
        });
    }

    void FuzzCalls(string name, int runs, BootDisk? disk) =>
        new Fuzzer(name, Scripts.Select(script => script.Replace('|', '\n')))
        {
            Runs = runs,
            Words = [.. Enum.GetNames<SystemCall>(), "..", "/", "@", "data", "_", @"\x00", @"\xAE", "CON", "131"],
        }.Run(input => Run(
            CallScript.Module(Encoding.Latin1.GetString(input).Replace("HOST", folder.HostPath)), input, disk));

    void FuzzCode(string name, int runs, BootDisk? disk)
    {
        var random = new Random(1);
        byte[][] samples =
        [
            .. Scripts.Select(script => CallScript.Module(script.Replace('|', '\n'))[17..^3]),
            .. Enumerable.Range(0, 20)
                .Select(_ => random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(n => (byte)n)], 99)),
        ];
        new Fuzzer(name, samples) { Runs = runs, Words = ["\x10\x3F", "\x11\x38", "\x11\x3D"] }
            .Run(input => Run(CallScript.OfCode(input), input, disk));
    }

    /// <summary>Returns a call and its result that have not been seen before, or else how the run ended.</summary>
    string Run(byte[] module, byte[] input, BootDisk? disk)
    {
        int choice = input.Sum(value => value);
        var settings = folder.Renew(RunSettings.On(disk, 1 + choice % 2, (CpuModel)(choice / 2 % 2))) with
        {
            MaxCycles = disk is null ? 40_000 : 1_500_000,
            WriteLimit = 1 << 20,
            Input = new MemoryStream("a line\nand more"u8.ToArray()),
            Clock = new(1987, 1, 1),
        };
        using var files = new FileTree(settings);
        var (program, calls, ending) = (new BuiltProgram("main", module, null, []), new NewCalls(seen), "");
        try
        {
            PinnedArrays.Recycling(() => ending = choice / 4 % 4 == 0
                ? Debug(new(new(settings, files)), program, calls)
                : Watch(new(settings, files), program, calls, observed: choice / 4 % 4));
        }
        catch (HostFileException failure) when (disk is not null)
        {
            folder.AssertUntouched([]);
            return failure.Message;
        }
        return calls.First ?? ending;
    }

    string Watch(Launcher launcher, BuiltProgram program, NewCalls calls, int observed)
    {
        var (sources, profiler) = (launcher.Sources, new Profiler());
        var observer = observed switch
        {
            1 => null,
            2 => ObserverGroup.Of(
                calls, Checkers.For(sources, CheckKinds.All), new StackGauge(sources), new Witness(null)),
            // With no check on, the checker still follows all that the program does.
            _ => ObserverGroup.Of(
                calls, Checkers.For(sources, CheckKinds.None), profiler, new CoverageRecorder(sources),
                new Tracer(TraceKinds.SystemCalls, sources, _ => { })),
        };
        using var system = launcher.Start(program, [], observer, out _)!;
        var outcome = observer?.Watch(system) ?? system.Run()!;
        folder.AssertUntouched(system.Map.Ram);
        if (observed == 3)
            ProfileFormats.Tables(profiler.Finish(outcome, sources), sources);
        return OutcomeText.Format(outcome, sources, "main");
    }

    string Debug(DebugLauncher launcher, BuiltProgram program, NewCalls calls)
    {
        using var session = launcher.Start(program, [], calls, new());
        if (session is null)
            return "refused";
        for (int stops = 0; stops < 3 && !session.HasEnded; stops++)
            session.Continue();
        folder.AssertUntouched(session.Target.Map.Ram);
        session.ReverseStepInstruction(over: false);
        session.Inspector.Stack(session.Target.Thread);
        session.Rewind();
        return $"{session.Continue().Reason}";
    }

    sealed class NewCalls(HashSet<string> seen) : TargetObserver(Interest.Execute)
    {
        public string? First { get; private set; }

        public override bool Executing(int address, long cycle)
        {
            if (!Target.IsInSystem && (SystemCall?)Target.Os!.CallAt(address - 3) is { } call)
            {
                string result = $"{call} {(Os9Error)((Target.Cpu.Cc & ConditionCodes.Carry) * Target.Cpu.B)}";
                First = seen.Add(result) ? result : First;
            }
            return true;
        }
    }
}
