using System.CommandLine;
using System.Text;
using static Coco6809.Comparison.Inputs;

namespace Coco6809.Comparison.Speed;

/// <summary>The whole machine, and what spares a boot of it.</summary>
static class MachineRows
{
    // After these times XRoar is still running the stock start-up scripts.
    static readonly Boot Level1Boot = new(1, Level1, "coco2", 20), Level2Boot = new(2, Level2, "coco3", 55);

    public static Row[] All =>
    [
        MixRom("coco2", "CoCo 2"),
        MixRom("coco3", "CoCo 3"),
        new("emu-boot", "`coco emu` booting Level 2, 70 s", "XRoar", [XRoar, Level2], RaceBoot),
        WarmHello(Level1Boot),
        WarmHello(Level2Boot),
        Tests(1_000),
        Tests(10_000),
    ];

    sealed record Boot(int Level, Option Disk, string Model, int Seconds)
    {
        public string Title => $"XRoar booting Level {Level}";

        public Race Against(Bench bench, Func<Child> ours)
        {
            var machines = Machines.Booting(bench, Model, bench[Disk]);
            return new(new Heat(() => new(ours()), () => new(machines.Theirs(Seconds))));
        }
    }

    static Row MixRom(string model, string title) => new(
        $"emu-mix-{model}", $"`coco emu` on mix-rom, {title}, 140 s", "XRoar", [XRoar, Inputs.Workloads], bench =>
        {
            const int SecondsToFinish = 150, Reset = 0x8000;
            byte[] answer = Encoding.ASCII.GetBytes(RunRows.BuildMix(bench, 100, "mix") + "\r");
            var machines = new Machines(bench, model, Path.Join(bench[Inputs.Workloads], "mix-rom.asm"));
            return ForTheSameTime(machines, 140) with
            {
                // The line that mix would print is still in RAM when it starts again.
                Check = () => Holds(machines.OurState(SecondsToFinish), answer)
                    && Holds(machines.TheirState(SecondsToFinish, Reset, visits: [2]), answer),
            };
        });

    static Race RaceBoot(Bench bench)
    {
        // Time enough for both to finish: XRoar waits longer for each sector, and takes a minute.
        const int Seconds = 70, IrqJump = 0xFEF7;
        var machines = Machines.Booting(bench, "coco3", bench[Level2]);
        return ForTheSameTime(machines, Seconds) with
        {
            Check = () =>
            {
                var everyFiveSeconds = Enumerable.Range(1, Seconds / 5).Select(n => n * 300);
                string screen = machines.Ours(Seconds, "--screen-text").Output;
                return Shows(machines.TheirState(Seconds, IrqJump, everyFiveSeconds), screen);
            },
        };
    }

    static Race ForTheSameTime(Machines machines, int seconds) =>
        new(new Heat(() => new(machines.Ours(seconds)), () => new(machines.Theirs(seconds))));

    /// <summary>Whether the state holds each line as GIME text, with an attribute after each letter.</summary>
    static bool Shows(byte[] state, string screen)
    {
        string[] lines = screen.Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
        byte[] letters = [.. state.Where((_, i) => i % 2 == 0), .. state.Where((_, i) => i % 2 == 1)];
        return lines.Length > 0 && lines.All(line => Holds(letters, Encoding.ASCII.GetBytes(line)));
    }

    static bool Holds(byte[] state, byte[] text) => state.AsSpan().IndexOf(text) >= 0;

    static Row WarmHello(Boot boot) => new(
        $"boot-level{boot.Level}", "hello under `--boot`, with a warm cache", boot.Title, [XRoar, boot.Disk], bench =>
        {
            Child Hello() => bench.Coco("run", "--boot", bench[boot.Disk], RunRows.Hello);
            Hello();
            return boot.Against(bench, Hello);
        });

    /// <summary>Each test has a file and an output of its own, and the checks are on.</summary>
    static Row Tests(int count) => new(
        $"test-{count / 1000}k", $"`coco test`, {count:N0} tests", Level1Boot.Title, [XRoar, Level1], bench =>
        {
            var sources = Directory
                .GetFiles(Bench.InCheckout("examples/wordcount"), "*.asm", SearchOption.AllDirectories)
                .OrderDescending();
            var tests = Enumerable.Range(0, count).Select(n =>
                $"[[test]]\nname = 'test {n}'\nargs = ['notes']\n"
                + $"files.notes = \"one {n:D5}\\n\"\nstdout = \"1 2 10\\n\"\n");
            File.WriteAllText(
                bench.Scratch["many.test.toml"],
                $"build = [{string.Join(", ", sources.Select(path => $"'{path}'"))}]\n{string.Concat(tests)}");
            return Level1Boot.Against(bench, () => bench.Coco("test", "many.test.toml"));
        });
}
