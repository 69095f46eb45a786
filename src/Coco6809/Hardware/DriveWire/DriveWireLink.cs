using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.DriveWire;

/// <summary>The server's end of a DriveWire cable. Times are the machine's, in <see cref="Ticks"/>.</summary>
abstract class DriveWireLink
{
    /// <summary>Takes a line for each request.</summary>
    public Action<string>? Trace { get; set; }

    /// <summary>The guest sends a byte.</summary>
    public abstract void Send(byte value, long time);

    /// <summary>The guest looks for a byte, so one that has come since must now be seen.</summary>
    public virtual void Poll(long time)
    {
    }

    /// <summary>The byte that waits for the guest, if any. It has no side effect.</summary>
    public abstract byte? Waiting(long time);

    /// <summary>The guest takes the byte that waits.</summary>
    public abstract void Take(long time);

    public abstract void Serialize(StateCodec state);
}
