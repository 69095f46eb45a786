namespace Coco6809.Disks.Tapes;

/// <summary>
/// A cassette's signal: how long each half-cycle lasts, in microseconds. A 0 is one cycle of 1200 Hz and a 1 one of
/// 2400 Hz, low bit first. Silence is a long half-cycle.
/// </summary>
sealed class Tape(List<int> halves)
{
    /// <summary>Of a tape: about an hour and a half of data.</summary>
    public const int MostHalves = 1 << 24;

    public const int SizeLimit = 512 << 20;
    public const int HalvesPerByte = 16, LeaderBytes = 128;
    public const byte Leader = 0x55;

    /// <summary>BASIC waits 0.6 seconds for the motor before it looks for a leader.</summary>
    public const int Silence = 700_000;

    const int ZeroHalf = 417, OneHalf = 208;

    public List<int> Halves => halves;

    /// <summary>Whether a file of that name is a WAV file rather than a CAS file.</summary>
    public static bool IsWaveName(string path) => path.EndsWith(".wav", StringComparison.OrdinalIgnoreCase);

    public static bool IsTapeName(string path) =>
        IsWaveName(path) || path.EndsWith(".cas", StringComparison.OrdinalIgnoreCase);

    /// <summary>Reads a WAV file, or else a CAS file, which holds the bits alone.</summary>
    /// <exception cref="DiskException">The file is damaged or too long.</exception>
    public static Tape Read(byte[] file) =>
        WaveFile.IsOne(file) ? WaveFile.Read(file).ToTape() : FromBits(file).WithLeaders();

    /// <exception cref="DiskException">There are too many bytes.</exception>
    public static Tape FromBits(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > MostHalves / HalvesPerByte)
            throw TooLong();
        List<int> signal = new(bytes.Length * HalvesPerByte);
        foreach (byte value in bytes)
        {
            for (int half = 0; half < HalvesPerByte; half++)
                signal.Add((value >> (half / 2) & 1) != 0 ? OneHalf : ZeroHalf);
        }
        return new(signal);
    }

    public static DiskException TooLong() =>
        new(DiskError.WrongType, $"a tape may hold at most {MostHalves / HalvesPerByte >> 10}K of data");

    /// <summary>The bytes of a CAS file with these blocks.</summary>
    public static byte[] ToCas(IEnumerable<TapeBlock> blocks) =>
        [.. TapeBlock.Runs(blocks).SelectMany(run => run)];

    /// <summary>The signal of these blocks, with the pauses that BASIC needs.</summary>
    public static Tape Of(IEnumerable<TapeBlock> blocks) =>
        new([.. TapeBlock.Runs(blocks).SelectMany(run => (int[])[.. Pause, .. FromBits(run).Halves]), .. Pause]);

    /// <summary>A whole cycle, so that the halves after it stay in step.</summary>
    static int[] Pause => [Silence / 2, Silence / 2];

    /// <summary>
    /// A CAS file has no silence, and often short leaders, so both go in wherever the motor has stopped.
    /// </summary>
    Tape WithLeaders()
    {
        int[] lead = [.. Pause, .. FromBits([.. Enumerable.Repeat(Leader, LeaderBytes)]).Halves];
        List<int> padded = new(halves.Count);
        int copied = 0, end = 0;
        foreach (var (block, needsLeader) in TapeBlock.MarkLeaders(TapeBlock.Find(this).Where(each => each.IsSound)))
        {
            if (needsLeader && padded.Count < MostHalves)
            {
                padded.AddRange([.. halves[copied..end], .. lead]);
                copied = end;
            }
            end = block.End;
        }
        return new([.. padded, .. halves[copied..], .. Pause]);
    }
}
