using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Targets;

namespace Coco6809.Tests.Os9.Boot;

public class InspectionTests
{
    /// <summary>
    /// Forks itself with no arguments, and waits. The child counts through several ticks, and sleeps.
    /// </summary>
    const string Family =
        " cmpd #1; blo child; leax name,pcr; ldy #0; ldd #0; os9 F$Fork; ldy #$1234; os9 F$Wait; os9 F$Exit;"
        + "child ldx #30000;count leax -1,x; bne count; ldx #3; os9 F$Sleep; ldb #7; os9 F$Exit;name fcs /main/";

    public static TheoryData<int> Levels => [1, 2];

    [Theory, MemberData(nameof(Levels))]
    public void Exactly_the_programs_own_instructions_belong_to_a_process(int level)
    {
        using var real = new RealSystem(level);
        Dictionary<int, int> counts = [];
        var watcher = new Watcher((system, address) =>
        {
            Assert.Equal(system.CurrentProcess != 0, system.Locate(address).Image?.Name == "main");
            counts[system.CurrentProcess] = counts.GetValueOrDefault(system.CurrentProcess) + 1;
            return true;
        });
        using var system = real.Start(real.Program(Family), watcher);
        Assert.Equal(7, system.Run()!.Status);
        Assert.Equal((9, 60_007), (counts[system.MainProcess], counts[system.MainProcess + 1]));
    }

    [Theory, MemberData(nameof(Levels))]
    public void Processes_are_read_from_the_kernel(int level)
    {
        using var real = new RealSystem(level);
        using var system = real.Start(
            real.Program(Family), new Watcher((system, _) => system.CurrentProcess == 0 || system.Cpu.X != 1));
        var start = system.Cpu.Registers;
        Assert.Null(system.Run());

        var (parent, child) = (system.Processes()[^2], system.Processes()[^1]);
        Assert.Equal((system.MainProcess, ProcessState.Waiting, start.U, start.Y),
            (parent.Id, parent.State, parent.DataStart, parent.DataEnd));
        Assert.Equal((0x1234, start.S), (parent.Registers.Y, parent.Registers.S));
        Assert.Equal(9, real.Sources.LineAt(system.Locate(parent.Registers.Pc))!.Value.Location.Line - 1);
        Assert.Equal(
            (parent.Id, ProcessState.Active, system.Cpu.Registers), (child.ParentId, child.State, child.Registers));
        Assert.Equal([new(0, "/Std", 1), new(1, "/Std", 2), new PathInfo(2, "/Std", 3)], child.Paths);
        Assert.Empty(child.MappedBlocks);

        var main = child.Modules[0];
        var entry = system.Images().Single(each => each.Image == main.Image);
        Assert.True(main.Contains(system.Cpu.Pc));
        Assert.Equal(("main", 2), (main.Image.Name, entry.LinkCount));
        Assert.Equal(system.Map.Translate(main.Address), entry.PhysicalAddress);
    }

    [Theory, MemberData(nameof(Levels))]
    public void A_drivers_code_is_found_in_the_systems_space(int level)
    {
        using var real = new RealSystem(level);
        real.Preloaded.Add(RealSystem.Build(Repository.File("examples/driver/rot13.asm")));
        real.Preloaded.Add(RealSystem.Build(Repository.File("examples/driver/r13.asm")));
        using var system = real.Start(
            RealSystem.Build(Repository.File("examples/driver/secret.asm")),
            new Watcher((system, address) => system.Locate(address).Image?.Name != "Rot13"));
        Assert.Null(system.Run());
        var stop = system.StopAt(system.Cpu.Pc);
        Assert.Equal((0, system.MainProcess), (system.CurrentProcess, stop.Process));
        Assert.StartsWith("entries", real.Sources.Text(real.Sources.LineAt(stop.Place)!.Value.Location));
    }

    [Theory, MemberData(nameof(Levels))]
    public void Neither_looking_nor_pausing_nor_replaying_changes_a_run(int level)
    {
        using var real = new RealSystem(level);
        var shell = real.Shell();
        real.Settings = real.Settings with { Signals = [new(50_000, 1), new(50_000, 1)] };
        byte[] FinalState(Func<HostRequest, Func<HostRequest, HostReply>, HostReply> host, TargetObserver? observer)
        {
            using var system = real.Start(shell, observer);
            var actual = system.Host;
            system.Host = request => host(request, actual);
            while (system.Run() is null)
                Assert.NotEmpty(system.Processes());
            using var state = new MemoryStream();
            system.Computer.Save(state);
            return state.ToArray();
        }

        Queue<HostReply> replies = [];
        real.Give("echo one >note\nlist note\n");
        byte[] recorded = FinalState((request, actual) => Keep(replies, actual(request)), null);
        Assert.Contains("one", real.Output);
        File.Delete(real.Scratch["data/note"]);

        int steps = 0;
        Assert.Equal(recorded, FinalState((_, _) => replies.Dequeue(), new Watcher((_, _) => ++steps % 997 != 0)));
        Assert.False(File.Exists(real.Scratch["data/note"]));
    }

    [Theory, MemberData(nameof(Levels))]
    public void Systems_from_one_disk_run_alike_on_many_threads(int level)
    {
        using var real = new RealSystem(level);
        var program = real.Program(Family);
        var outcomes = Enumerable.Range(0, 24).AsParallel().Select(_ => real.Run(program)).ToList();
        Assert.Equal(7, Assert.Single(outcomes.Distinct()).Status);
    }

    static HostReply Keep(Queue<HostReply> replies, HostReply reply)
    {
        replies.Enqueue(reply);
        return reply;
    }

    sealed class Watcher(Func<Os9System, int, bool> executing) : TargetObserver(Interest.Execute)
    {
        public override bool Executing(int address, long cycle) => executing((Os9System)Target, address);
    }
}
