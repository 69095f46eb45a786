using System.Numerics;
using System.Runtime.InteropServices;
using Coco6809.Desktop.Sound;
using Coco6809.Hardware.Machines;
using Coco6809.Tests.Hardware;

namespace Coco6809.Tests.Desktop;

public class SoundTests
{
    const double CpuHertz = 14_318_180 / 16.0;
    const string Dac = "lda #$3C | sta $FF23 | ldx #$FF20 | ldb #$FC";
    const string OneBit = "clr $FF23 | ldd #$FA34 | sta $FF22 | stb $FF23 | ldx #$FF22 | ldb #2";

    [Theory]
    [InlineData(Dac)]
    [InlineData(OneBit)]
    public void A_square_wave_has_its_pitch_and_only_odd_harmonics(string setUp)
    {
        short[] samples = Record(setUp, turns: 200);
        double pitch = Pitch(200), level = Amplitude(samples, pitch);
        Assert.InRange(level, 0.1, 0.5);
        Assert.Equal(level / 3, Amplitude(samples, 3 * pitch), level / 100);
        Assert.All(
            [0, 0.97 * pitch, 1.03 * pitch, 2 * pitch],
            hertz => Assert.InRange(Amplitude(samples, hertz), 0, level / 100));
    }

    [Fact]
    public void Harmonics_above_the_band_do_not_fold_into_it()
    {
        short[] samples = Record(Dac, turns: 5);
        double pitch = Pitch(5), level = Amplitude(samples, pitch);
        Assert.InRange(level, 0.3, 0.4);
        Assert.All([3, 5, 7], harmonic =>
            Assert.InRange(
                Amplitude(samples, Math.Abs(harmonic * pitch - SoundRecording.SampleRate)), 0, level / 1000));
    }

    [Fact]
    public void The_Dac_is_silent_while_the_multiplexer_is_off() =>
        Assert.All(Record("ldx #$FF20 | ldb #$FC", turns: 200), sample => Assert.Equal(0, sample));

    /// <summary>Half a wave is 19 cycles, and 5 for each turn of the delay.</summary>
    static double Pitch(int turns) => CpuHertz / (2 * (19 + 5 * turns));

    static short[] Record(string setUp, int turns)
    {
        var computer = Guest.Start(
            MachineModel.Coco2,
            $"{setUp} | stb <0 | clrb | top: eorb <0 | stb ,x | lda #{turns}"
            + "| wait: deca | bne wait | brn top | brn top | bra top");
        using var recording = new SoundRecording();
        computer.Listen(recording.LevelChanged);
        computer.RunFor(0.5);
        var file = recording.Finish(computer.Time);
        var samples = MemoryMarshal.Cast<byte, short>(file[(file.IndexOf("data"u8) + 8)..]);
        Assert.InRange(samples.Length, 23_950, 24_001);
        return samples[6000..].ToArray();
    }

    /// <summary>One line of the spectrum, through a Hann window.</summary>
    static double Amplitude(short[] samples, double hertz) => 4.0 / samples.Length / 32768 * samples
        .Select((sample, i) => Complex.FromPolarCoordinates(
            sample * Math.Pow(Math.Sin(Math.PI * i / samples.Length), 2),
            Math.Tau * hertz * i / SoundRecording.SampleRate))
        .Aggregate(Complex.Add).Magnitude;
}
