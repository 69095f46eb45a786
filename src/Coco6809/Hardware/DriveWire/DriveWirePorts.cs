using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.DriveWire;

/// <summary>
/// The two ways to a DriveWire server: the Becker port, and the serial port that the guest bit-bangs. Neither answers
/// until there is a <see cref="Link"/>.
/// </summary>
sealed class DriveWirePorts(Motherboard board) : Device
{
    const int Status = 0xFF41, Data = 0xFF42, ByteWaits = 0x02;

    BitBanger? serial;

    public override string Tag => "drivewire";

    public DriveWireLink? Link { get; private set; }

    /// <summary>The built-in server, if that is what is connected.</summary>
    public DriveWireServer? Server => Link as DriveWireServer;

    /// <summary>The built-in server, which is connected now if nothing is.</summary>
    public DriveWireServer UseServer()
    {
        if (Server is null)
            Connect(new DriveWireServer());
        return Server!;
    }

    public void Connect(DriveWireLink link)
    {
        if (Link is not null)
            throw new InvalidOperationException("a DriveWire server is connected already");
        (Link, serial) = (link, new(board, link));
        board.Map(this, Status, Data);
    }

    public override int Peek(int address) => Peek(address, board.Time);

    public override int Read(int address, long time)
    {
        Link!.Poll(time);
        int value = Peek(address, time);
        if (address == Data && Link.Waiting(time) is not null)
            Link.Take(time);
        return value;
    }

    public override void Write(int address, int value, long time)
    {
        if (address == Data)
            Link!.Send((byte)value, time);
    }

    /// <summary>A state that had no server loads into a machine with any.</summary>
    public override void Serialize(StateCodec state)
    {
        const int None = 0, BuiltIn = 1, Remote = 2;
        int kind = Link is null ? None : Server is null ? Remote : BuiltIn, saved = state.Value(kind, None, Remote);
        if (saved == None)
            return;
        if (saved != kind)
            throw new MachineException($"the state was saved with {(saved == Remote ? "--becker" : "--drivewire")}");
        serial!.Serialize(state);
        Link!.Serialize(state);
    }

    int Peek(int address, long time) => Link!.Waiting(time) is not { } value ? 0 : address == Data ? value : ByteWaits;
}
