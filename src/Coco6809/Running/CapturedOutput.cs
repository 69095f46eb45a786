namespace Coco6809.Running;

/// <summary>Keeps what a guest prints, and ends the run of one that never stops.</summary>
/// <param name="echo">Also given each piece, as text.</param>
sealed class CapturedOutput(Action<string>? echo) : MemoryStream
{
    public const int Limit = 4 << 20;

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (Length + buffer.Length > Limit)
            throw new IOException($"it is longer than the limit of {Limit >> 20} MB");
        base.Write(buffer);
        echo?.Invoke(GuestText.From(buffer));
    }
}
