using System.Buffers.Binary;

namespace Coco6809.Disks.Tapes;

/// <summary>A WAV file of a tape: PCM of 8 to 32 bits, or 32-bit floating point.</summary>
/// <param name="Samples">As they are in the file.</param>
sealed record WaveFile(int Rate, int Bits, ReadOnlyMemory<byte> Samples)
{
    public const int LowestRate = 8000, HighestRate = 192_000;

    const int Pcm = 1, Float = 3, Extensible = 0xFFFE, MostChannels = 8;
    const double Microseconds = 1e6, Volume = 0.75;

    /// <summary>A half-cycle of more microseconds than this is written as silence.</summary>
    const int LongestTone = 5000;

    public int Channels { get; init; } = 1;

    public bool IsFloat { get; init; }

    int FrameSize => Channels * Bits / 8;

    int Count => Samples.Length / FrameSize;

    public static bool IsOne(ReadOnlySpan<byte> file) => file.StartsWith("RIFF"u8);

    /// <exception cref="DiskException">It is damaged, or compressed.</exception>
    public static WaveFile Read(byte[] file)
    {
        WaveFile? format = null;
        for (long at = 12; at + 8 <= file.Length && file.AsSpan(8).StartsWith("WAVE"u8);)
        {
            var name = file.AsSpan((int)at, 4);
            // A recorder that was cut off, or that wrote to a pipe, leaves a size that is too large.
            long size =
                Math.Min(BinaryPrimitives.ReadUInt32LittleEndian(file.AsSpan((int)at + 4)), file.Length - at - 8);
            var chunk = file.AsMemory((int)at + 8, (int)size);
            if (name.SequenceEqual("fmt "u8) && size >= 16)
                format = ReadFormat(chunk.Span);
            else if (name.SequenceEqual("data"u8) && format is not null)
                return format with { Samples = chunk[..(chunk.Length - chunk.Length % format.FrameSize)] };
            at += 8 + size + (size & 1);
        }
        throw new DiskException(DiskError.WrongType, "the WAV file is damaged: it has no format, or no sound");
    }

    /// <summary>Finds where the loudest channel crosses its own average, as the CoCo's comparator does.</summary>
    /// <exception cref="DiskException">It crosses too often.</exception>
    public Tape ToTape()
    {
        const double Hysteresis = 0.03, AverageSeconds = 0.01;
        var (peak, channel) = Enumerable.Range(0, Channels).Select(each => (Peak(each), each)).Max();
        List<int> halves = [];
        double average = 0, last = 0, threshold = Math.Max(peak * Hysteresis, 1e-4);
        long lastEdge = 0;
        for (int i = 0, count = Count; i < count; i++)
        {
            double sample = Sample(i, channel);
            average += (sample - average) / (Rate * AverageSeconds);
            double level = sample - average;
            if (threshold > 0 ? level > threshold : level < threshold)
            {
                long edge = (long)((i - Math.Min(1, (level - threshold) / (level - last))) * Microseconds / Rate);
                halves.Add((int)Math.Clamp(edge - lastEdge, 1, int.MaxValue));
                (lastEdge, threshold) = (edge, -threshold);
                if (halves.Count > Tape.MostHalves)
                    throw Tape.TooLong();
            }
            last = level;
        }
        return new([.. halves, Tape.Silence]);
    }

    /// <summary>This file with a signal after it, as sine waves.</summary>
    /// <exception cref="DiskException">The file would be too large.</exception>
    public WaveFile Append(Tape tape)
    {
        long count = (long)(tape.Halves.Sum(half => (double)half) * Rate / Microseconds);
        if (Samples.Length + count * FrameSize > Tape.SizeLimit)
            throw new DiskException(DiskError.DiskFull, $"a WAV file may be at most {Tape.SizeLimit >> 20} MB");
        byte[] all = new byte[Samples.Length + count * FrameSize];
        Samples.CopyTo(all);
        double start = 0;
        for (int i = 0, half = 0; i < count; i++)
        {
            double time = i * Microseconds / Rate;
            while (time >= start + tape.Halves[half])
                start += tape.Halves[half++];
            int length = tape.Halves[half];
            double level = length > LongestTone ? 0 : Volume * Math.Sin(Math.PI * ((time - start) / length + half % 2));
            for (int channel = 0; channel < Channels; channel++)
                Put(all.AsSpan(Samples.Length + i * FrameSize + channel * Bits / 8, Bits / 8), level);
        }
        return this with { Samples = all };
    }

    public byte[] ToBytes()
    {
        using var file = new MemoryStream();
        using var writer = new BinaryWriter(file);
        int padding = Samples.Length & 1;
        writer.Write("RIFF"u8);
        writer.Write(36 + Samples.Length + padding);
        writer.Write("WAVEfmt "u8);
        writer.Write(16);
        writer.Write((short)(IsFloat ? Float : Pcm));
        writer.Write((short)Channels);
        writer.Write(Rate);
        writer.Write(Rate * FrameSize);
        writer.Write((short)FrameSize);
        writer.Write((short)Bits);
        writer.Write("data"u8);
        writer.Write(Samples.Length);
        writer.Write(Samples.Span);
        writer.Write(new byte[padding]);
        return file.ToArray();
    }

    static WaveFile ReadFormat(ReadOnlySpan<byte> chunk)
    {
        int kind = BinaryPrimitives.ReadUInt16LittleEndian(chunk);
        if (kind == Extensible && chunk.Length >= 26)
            kind = BinaryPrimitives.ReadUInt16LittleEndian(chunk[24..]);
        var format = new WaveFile(BinaryPrimitives.ReadInt32LittleEndian(chunk[4..]), chunk[14], default)
        {
            Channels = BinaryPrimitives.ReadUInt16LittleEndian(chunk[2..]),
            IsFloat = kind == Float,
        };
        return (kind, format.Bits) is (Pcm, 8 or 16 or 24 or 32) or (Float, 32)
            && format is { Channels: >= 1 and <= MostChannels, Rate: >= LowestRate and <= HighestRate }
                ? format
                : throw new DiskException(
                    DiskError.WrongType,
                    $"a WAV file must be uncompressed, with {LowestRate} to {HighestRate} samples a second");
    }

    double Peak(int channel)
    {
        double peak = 0;
        for (int i = 0, count = Count; i < count; i++)
            peak = Math.Max(peak, Math.Abs(Sample(i, channel)));
        return peak;
    }

    /// <summary>From -1 to 1. The top 16 bits of a longer sample are enough.</summary>
    double Sample(int index, int channel)
    {
        var bytes = Samples.Span.Slice(index * FrameSize + channel * Bits / 8, Bits / 8);
        if (!IsFloat)
            return Bits == 8 ? (bytes[0] - 128) / 128.0 : BinaryPrimitives.ReadInt16LittleEndian(bytes[^2..]) / 32768.0;
        float value = BinaryPrimitives.ReadSingleLittleEndian(bytes);
        return float.IsFinite(value) ? Math.Clamp(value, -1, 1) : 0;
    }

    void Put(Span<byte> bytes, double level)
    {
        if (IsFloat)
            BinaryPrimitives.WriteSingleLittleEndian(bytes, (float)level);
        else if (Bits == 8)
            bytes[0] = (byte)Math.Round(128 + 127 * level);
        else
            BinaryPrimitives.WriteInt16LittleEndian(bytes[^2..], (short)Math.Round(short.MaxValue * level));
    }
}
