namespace Coco6809.Running;

/// <summary>
/// Input that several runs read from its start. No more is taken from the source than one of them asks for.
/// </summary>
sealed class ReplayedInput(Stream source) : MemoryStream
{
    public const int MostKept = 64 << 20;

    bool isLastRun;

    public override bool CanSeek => false;

    public override int Read(byte[] buffer, int offset, int count)
    {
        if (Position < Length)
            return base.Read(buffer, offset, count);
        if (isLastRun)
            return source.Read(buffer, offset, count);
        int read = Length < MostKept ? source.Read(buffer, offset, (int)Math.Min(count, MostKept - Length)) : 0;
        Write(buffer, offset, read);
        return read;
    }

    public override int ReadByte()
    {
        byte[] one = [0];
        return Read(one, 0, 1) == 1 ? one[0] : -1;
    }

    /// <param name="forLastRun">
    /// Only that run reads on past what can be kept; for the others the input ends there.
    /// </param>
    public ReplayedInput Rewound(bool forLastRun)
    {
        (Position, isLastRun) = (0, forLastRun);
        return this;
    }

    /// <summary>A run that closes it must leave it for the next.</summary>
    [System.Diagnostics.CodeAnalysis.SuppressMessage(
        "Usage", "CA2215", Justification = "It holds only managed memory.")]
    protected override void Dispose(bool disposing)
    {
    }
}
