namespace Coco6809.Comparison;

/// <summary>One model, with the same ROM and disk, in coco and in XRoar. Neither has a window or a throttle.</summary>
sealed class Machines
{
    const string Rom = "test.rom", Disk = "boot.dsk", State = "state";

    readonly Bench bench;
    readonly string[] ours, theirs;

    public Machines(Bench bench, string model, string romSource, string? disk = null)
    {
        this.bench = bench;
        string[] defines = model == "coco3" ? ["-DCOCO3"] : [];
        bench.Coco(["asm", "--raw", .. defines, "-I", bench.Scratch[""], "-o", Rom, romSource]);
        if (disk is not null)
            File.WriteAllBytes(bench.Scratch[Disk], File.ReadAllBytes(disk));
        ours = ["emu", "--headless", "--machine", model, "--rom", Rom, .. disk is null ? [] : Words("--disk", Disk)];
        theirs =
        [
            "-q", "-ui", "null", "-ao", "null", "-no-ratelimit", "-machine", model == "coco3" ? "coco3" : "cocous",
            "-no-bas", "-extbas", bench.Scratch[Rom],
            .. disk is null ? Words("-no-machine-cart") : Words("-machine-cart", "rsdos", "-load-fd0", Disk),
        ];
    }

    public static Machines Booting(Bench bench, string model, string disk) =>
        new(bench, model, Bench.InCheckout("roms/firmware.asm"), disk);

    public Child Ours(int seconds, params string[] more) => bench.Coco([.. ours, "--seconds", $"{seconds}", .. more]);

    public Child Theirs(int seconds, params string[] more) =>
        bench.Run(Inputs.XRoar, [.. theirs, "-timeout", $"{seconds}", .. more]);

    /// <summary>The saved state at the end, which holds the RAM as it is.</summary>
    public byte[] OurState(int seconds) => Saved(() => Ours(seconds, "--save-state", State));

    /// <summary>XRoar cannot save at the end, so this is its state at the last it makes of these visits.</summary>
    public byte[] TheirState(int seconds, int address, IEnumerable<int> visits) => Saved(() => Theirs(
        seconds,
        [.. visits.SelectMany(n => Words("-trap", $"pc={address}", "-trap-range", $"{n}-{n}", "-trap-snap", State))]));

    byte[] Saved(Func<Child> run)
    {
        File.WriteAllBytes(bench.Scratch[State], []);
        run();
        return File.ReadAllBytes(bench.Scratch[State]);
    }

    static string[] Words(params string[] words) => words;
}
