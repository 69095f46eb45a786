using System.Buffers.Binary;
using Coco6809.Disks;
using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Tests.Fuzzing;

namespace Coco6809.Tests.Hardware;

public class MachineFuzzTests
{
    const long Field = Ticks.PerSecond / 60;

    static readonly byte[] Disk = Guest.BootDisk();

    /// <summary>
    /// Each group is an address in the I/O page, a value, and the logarithm of the ticks to wait. With its top bit set,
    /// the register is then read too; FF waits for the disk controller to take the byte.
    /// </summary>
    static readonly string[] Writes =
    [
        // Seek, read a sector and write one; read an ID and a track; format a track with one sector.
        "90C400 402900 4B0300 481414 4A0200 488015 48A008 4B0115",
        "90C400 40A900 48C013 48E015 48D804",
        "90C400 402900 48F00A 4BF5FF 4BFEFF 4B00FF 4B00FF 4B01FF 4B01FF 4BF5FF 4BFBFF 4B0015 4A0115 488015",
        // The hard disk; the timer; the GIME's picture; the VDG's, the sound and the rates.
        "820500 840400 830100 830000 860100 830000",
        "912000 950900 940000 923B00 933000 90F40C 91000E",
        "904400 980300 991511 9C0300 9F8511 988800 997E12 A30900",
        "22F811 C50000 C30011 233C00 208009 D7000F D9000F DF0009 01350E",
    ];

    /// <summary>Only the fields are mutated, and the state is then made whole and given a right checksum.</summary>
    [Theory, InlineData("Coco2"), InlineData("Coco3")]
    public void A_state_is_refused_and_changes_nothing_or_else_runs(string model)
    {
        const int Header = 28;
        var computer = Machine(Spec(model));
        List<byte[]> states = [];
        for (int step = 0; step < 24; step++)
        {
            computer.RunFor(0.1);
            states.Add(computer.State());
        }
        byte[] memory = states[^1][^(computer.Spec.RomSize + MemoryMap.BankSize + computer.Memory.RamSize)..];
        var fields = states.Select(state => state[Header..^memory.Length]);
        new Fuzzer($"state-{model}", fields) { Runs = 150, KeepsLength = true }.Run(input =>
        {
            byte[] state = [.. states[0][..Header], .. input, .. memory], before = computer.State();
            BinaryPrimitives.WriteInt32LittleEndian(state.AsSpan(20), state.Length - Header);
            BinaryPrimitives.WriteInt32LittleEndian(state.AsSpan(24), Fingerprint.Of(state.AsSpan(Header)));
            try
            {
                computer.Load(new MemoryStream(state));
            }
            catch (MachineException refusal)
            {
                Assert.True(before.AsSpan().SequenceEqual(computer.State()));
                return refusal.Message.Replace("`", "");
            }
            return Exercise(computer);
        });
    }

    [Theory, InlineData("Coco1"), InlineData("Coco2B"), InlineData("Coco3")]
    public void Any_writes_to_the_registers_leave_a_machine_that_runs_and_draws(string model) =>
        new Fuzzer($"registers-{model}", Writes.Select(hex => Convert.FromHexString(hex.Replace(" ", ""))))
        {
            Runs = 20,
        }.Run(input => With(Spec(model, input), computer =>
        {
            const int UntilDataIsTaken = 0xFF;
            computer.RunUntil(Field);
            long end = computer.Time + Ticks.PerSecond;
            computer.Watch(input.Length % 4 == 0 ? _ => { } : null);
            foreach (byte[] write in input.Chunk(3).Where(write => write.Length == 3))
            {
                computer.Out(0xFF00 | write[0], write[1]);
                while (write[2] == UntilDataIsTaken && (computer.Peek(0xFF48) & 3) == 1 && computer.Time < end)
                    computer.RunUntil(computer.Time + 200);
                computer.RunUntil(
                    Math.Min(computer.Time + (write[2] == UntilDataIsTaken ? 0 : 1L << write[2] % 22), end));
                if (write[2] is >= 0x80 and < UntilDataIsTaken)
                    computer.In(0xFF00 | write[0]);
            }
            return Exercise(computer);
        }));

    /// <summary>
    /// The same bytes are tried as a binary to load, a cartridge and a ROM, so they also run as code.
    /// </summary>
    [Theory, InlineData("Coco2"), InlineData("Coco3")]
    public void Any_file_is_refused_or_runs(string model)
    {
        byte[] noise = new byte[600];
        new Random(1).NextBytes(noise);
        byte[] binary = Guest.Binary(
            "lda #$FF | tfr a,dp | ldx #$FF00 | next: adda ,y+ | sta ,x+ | rolb | abx | cmpx #$FF00 | bhs next | rts");
        byte[][] samples = [binary, binary[5..], noise, [0, 0x02, 0x58, 0xFE, 0, .. noise, 0xFF, 0, 0, 0xFE, 0]];
        new Fuzzer($"files-{model}", samples) { Runs = 15 }.Run(input =>
        {
            var spec = Spec(model, input);
            byte[] repeated = [.. Enumerable.Range(0, spec.RomSize).Select(at => input.ElementAtOrDefault(at % 997))];
            return With(spec with { Cartridge = input }, Exercise)
                + With(spec with { Cartridge = [.. repeated, .. repeated, .. input] }, Exercise)
                + With(spec with { Rom = SystemRom.Join([repeated]) }, Exercise)
                + With(spec, computer =>
                {
                    ProgramLauncher.Launch(computer, ProgramLauncher.Parse(input));
                    return Exercise(computer);
                });
        });
    }

    /// <summary>With a CPU and a size of RAM that the input chooses.</summary>
    static MachineSpec Spec(string model, byte[]? input = null)
    {
        int choice = input?.Sum(value => value) ?? 0;
        var spec = new MachineSpec(Enum.Parse<MachineModel>(model), choice % 3 == 1 ? CpuModel.Hd6309 : default);
        return spec with { RamKilobytes = spec.RamSizes[input is null && model != "Coco3" ? ^1 : choice % 4] };
    }

    static Computer Machine(MachineSpec spec)
    {
        var computer = Computer.Create(spec);
        computer.Drives[0].Disk = new(DiskImage.Open(Disk));
        computer.HardDisks[0] = new(DiskImage.Open(Disk));
        return computer;
    }

    static string With(MachineSpec spec, Func<Computer, string> use)
    {
        string outcome = "";
        try
        {
            PinnedArrays.Recycling(() =>
            {
                // With no disk to boot, the firmware leaves the controller alone.
                var computer = Computer.Create(spec);
                computer.RunUntil(spec.Cartridge is null ? 0 : Field);
                computer.Drives[1].Disk = computer.Drives[0].Disk = new(DiskImage.Open(Disk[..^(18 * 256)]));
                computer.HardDisks[0] = new(DiskImage.Open(Disk));
                outcome = use(computer);
            });
        }
        catch (MachineException refusal) when (!refusal.Message.Contains("state"))
        {
            return refusal.Message;
        }
        return outcome;
    }

    /// <summary>Runs on, draws, sounds, and writes back. Whatever it has come to must be a state that loads.</summary>
    static string Exercise(Computer computer)
    {
        computer.Listen((_, _) => { });
        computer.Watch(_ => { });
        computer.RunUntil(computer.Time + Field + Field / 4);
        computer.Watch(null);
        computer.Load(new MemoryStream(computer.State()));
        string text = computer.ScreenText() == "" ? "graphics" : "text";
        var changes = computer.Drives[0].Disk!.Changes;
        try
        {
            computer.Drives[0].Disk!.ToImage();
        }
        catch (DiskException refusal)
        {
            text += $" {refusal.Message}";
        }
        return $"{computer.Cpu.Activity} {text} {changes.Written.Count > 0} {changes.Formatted.Count > 0}";
    }
}
