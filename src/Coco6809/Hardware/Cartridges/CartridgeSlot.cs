using System.Numerics;
using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Cartridges;

/// <summary>
/// The slot: a ROM at $C000, and registers from $FF40 to $FF5F. Those are the disk controller's, unless a game has
/// taken its place.
/// </summary>
sealed class CartridgeSlot : Device
{
    const int First = 0xFF40, FirstHigh = 0xFF50, Last = 0xFF5F, SmallestRom = 0x800;

    readonly GameCartridge? game;
    bool keepsController;

    /// <param name="rom">Empty for none. It is a game unless it begins with DK, as Disk BASIC does.</param>
    public CartridgeSlot(Motherboard board, ReadOnlySpan<byte> rom)
    {
        Controller = board.Add(new FloppyController(board));
        board.Map(this, First, Last);
        if (rom.IsEmpty)
            return;
        // A small ROM ignores the high address lines, and so repeats.
        int size = (int)uint.Max(SmallestRom, BitOperations.RoundUpToPowerOf2((uint)rom.Length));
        for (var window = board.Memory.Rom[MemoryMap.CartridgeOffset..]; !window.IsEmpty; window = window[size..])
            rom.CopyTo(window);
        if (IsGame(rom))
            game = board.Add(new GameCartridge(board));
    }

    public override string Tag => "slot";

    public FloppyController Controller { get; }

    /// <summary>A GIME can keep $FF40 to $FF4F from the slot.</summary>
    public bool HasLowRegisters { get; set; } = true;

    /// <summary>The controller stays beside a game once a drive holds a disk, or a loaded state had it.</summary>
    IoDevice Occupant => game is null || keepsController || Controller.HasDisk ? Controller : game;

    public static bool IsGame(ReadOnlySpan<byte> rom) => !rom.StartsWith("DK"u8);

    public override int Peek(int address) => Selects(address) ? Occupant.Peek(address) : Floating;

    public override int Read(int address, long time) => Selects(address) ? Occupant.Read(address, time) : Floating;

    public override void Write(int address, int value, long time)
    {
        if (Selects(address))
            Occupant.Write(address, value, time);
    }

    /// <summary>A machine of version 1 always had the controller.</summary>
    public override void Serialize(StateCodec state)
    {
        bool had = state.Version < 2 || state.Value(Occupant == Controller);
        if (state.IsLoading)
            keepsController = had;
    }

    bool Selects(int address) => address >= FirstHigh || HasLowRegisters;
}
