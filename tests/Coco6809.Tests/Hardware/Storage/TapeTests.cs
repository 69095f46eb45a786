using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Tapes;
using Coco6809.Hardware.Machines;
using Coco6809.Tests.Fuzzing;

namespace Coco6809.Tests.Hardware.Storage;

public class TapeTests
{
    /// <summary>Two bytes for $3000 with the entry $3001, in the blocks of Tandy's service manual.</summary>
    const string Name = "553C000F4849202020202020020000300130" + "00C355", Blocks = "553C010212394E55" + "553CFF00FF55";

    static readonly string Leader = new('5', 256);
    static readonly byte[] Cas = Convert.FromHexString(Leader + Name + Leader + Blocks);

    static readonly TapeFile Hi = new("HI", BasicFileType.MachineLanguage, [0x12, 0x39])
    {
        Entry = 0x3001,
        LoadAddress = 0x3000,
    };

    [Fact]
    public void A_file_is_written_as_the_manual_says() => Assert.Equal(Cas, Tape.ToCas(Hi.Blocks()));

    [Theory]
    [InlineData(9600, 8, 1, false)]
    [InlineData(22050, 16, 1, true)]
    [InlineData(44100, 24, 2, false)]
    [InlineData(48000, 32, 1, true)]
    public void A_recording_is_read_in_any_format_and_polarity(int rate, int bits, int channels, bool inverted)
    {
        var signal = Tape.Of(Hi.Blocks());
        signal.Halves.InsertRange(0, inverted ? [1000] : []);
        var format = new WaveFile(rate, bits, default) { Channels = channels, IsFloat = bits == 32 };
        var file = Assert.Single(TapeFile.Find(Tape.Read(format.Append(signal).ToBytes())));
        Assert.Equal(Cas, Tape.ToCas(file.Blocks()));
        Assert.Null(file.Fault);
    }

    [Theory]
    [InlineData("553C010212384E55553CFF00FF55", "block 2 has a wrong checksum")]
    [InlineData("553C010212394E55", "it has no end block, so the tape is cut short")]
    public void Damage_is_named(string blocks, string fault) =>
        Assert.Equal(fault, TapeFile.Find(Tape.Read(Convert.FromHexString(Name + blocks)))[0].Fault);

    [Theory, InlineData(false), InlineData(true)]
    public void The_firmware_reads_blocks_through_the_Pia_even_from_a_saved_state(bool asWave)
    {
        const string Read = "ldx #$4000 | stx $7E | jsr [$A004] | jsr [$A006] | bne bad | stx $7E | jsr $A7E9"
            + "| jsr [$A004] | jsr [$A006] | bne bad | ldd $7C | jsr $BDCC | bad: rts";
        var (computer, copy) = (Guest.Start(MachineModel.Coco2, Read), Guest.Start(MachineModel.Coco2, Read));
        // With no leaders, which a CAS file may lack.
        var tape = Tape.Read(asWave
            ? new WaveFile(22050, 8, default).Append(Tape.Of(Hi.Blocks())).ToBytes()
            : Convert.FromHexString(Name + Blocks));
        computer.Cassette.Insert(tape);
        copy.Cassette.Insert(tape);
        computer.RunFor(1.4);
        copy.Load(new MemoryStream(computer.State()));
        copy.RunFor(2);
        Assert.Equal("258", copy.ScreenText().TrimEnd());
        Assert.Equal(Name[8..^4] + "1239", Convert.ToHexString(copy.Memory.Ram[0x4000..0x4011]));
    }

    [Fact]
    public void The_firmware_writes_blocks_through_the_Dac()
    {
        var computer = Guest.Start(
            MachineModel.Coco3,
            "ldd #$0102 | std $7C | ldx #data | stx $7E | jsr [$A00C] | jsr [$A008] | ldd #$FF00 | std $7C"
            + "| jsr [$A008] | jmp $A7E9 | data: fdb $1239");
        computer.Cassette.IsRecording = true;
        computer.RunFor(1);
        Assert.Equal(Leader + Blocks, Convert.ToHexString(Tape.ToCas(TapeBlock.Find(computer.Cassette.Recording))));
    }

    [Fact]
    public void A_damaged_tape_is_refused_or_read() => new Fuzzer(
        "tape",
        [Cas, new WaveFile(8000, 8, default).Append(Tape.FromBits(Convert.FromHexString(Name + Blocks))).ToBytes()])
    {
        Runs = 300,
    }.Run(input =>
    {
        try
        {
            var tape = Tape.Read(input);
            Tape.ToCas(TapeBlock.Find(tape));
            return string.Join(' ', TapeFile.Find(tape).Select(file => file.ToImage().Blocks.Count));
        }
        catch (Exception refusal) when (refusal is DiskException or InvalidDataException)
        {
            return refusal.Message;
        }
    });
}
