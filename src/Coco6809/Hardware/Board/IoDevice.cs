namespace Coco6809.Hardware.Board;

/// <summary>Something that answers at addresses in the I/O page.</summary>
abstract class IoDevice
{
    /// <summary>What <see cref="Peek"/> gives for an address at which the device leaves the bus alone.</summary>
    public const int Floating = -1;

    /// <summary>What a read would give, with no side effect.</summary>
    public abstract int Peek(int address);

    /// <param name="time">Now, in <see cref="Ticks"/>.</param>
    public virtual int Read(int address, long time) => Peek(address);

    /// <summary>The bits that a register does not drive.</summary>
    public virtual int FloatingBits(int address) => 0;

    public abstract void Write(int address, int value, long time);
}
