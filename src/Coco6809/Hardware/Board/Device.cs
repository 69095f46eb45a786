namespace Coco6809.Hardware.Board;

/// <summary>
/// A part of a machine. Its constructor is given the <see cref="Motherboard"/>, and takes from it the addresses,
/// alarms,
/// lines and pins that it needs. It resets itself, and saves itself under its own tag.
/// </summary>
abstract class Device : IoDevice
{
    /// <summary>Names its part of a saved state, so it must never change.</summary>
    public abstract string Tag { get; }

    /// <summary>The first version of tagged state that has this device. An older state resets it.</summary>
    public virtual int FirstVersion => 2;

    public override int Peek(int address) => Floating;

    public override void Write(int address, int value, long time)
    {
    }

    /// <summary>The reset button.</summary>
    public virtual void Reset(long time)
    {
    }

    /// <summary>Sets the flags of what has happened since the guest last looked. The guest cannot tell.</summary>
    public virtual void CatchUp(long time)
    {
    }

    public abstract void Serialize(StateCodec state);
}
