using Coco6809.Hardware.Board;
using Coco6809.Hardware.Media;

namespace Coco6809.Hardware.Cartridges;

/// <summary>
/// The hard disk that only emulators have, which NitrOS-9's EmuDsk drives. A command moves a sector at once, to or
/// from memory as the CPU sees it.
/// </summary>
sealed class VirtualHardDisk : Device
{
    public const int DriveCount = 4;

    const int First = 0xFF80, Last = 0xFF86;
    const int SectorNumber = 0, Command = 3, Buffer = 4, Drive = 6;
    const int ReadCommand = 0, WriteCommand = 1, CloseCommand = 2;
    const byte Done = 0, NoDisk = 2, Denied = 5, BadCommand = 254, Closed = 255;
    const int SectorSize = 256;

    readonly byte[] registers = [0, 0, 0, Closed, 0, 0, 0];
    readonly Motherboard board;

    public VirtualHardDisk(Motherboard board) => (this.board = board).Map(this, First, Last);

    public override string Tag => "vhd";

    public MountedDisk?[] Disks { get; } = new MountedDisk?[DriveCount];

    public override int Peek(int address) => address - First == Command ? registers[Command] : Floating;

    public override void Write(int address, int value, long time) =>
        registers[address - First] = address - First == Command ? Execute(value) : (byte)value;

    public override void Serialize(StateCodec state) => state.Bytes(registers);

    byte Execute(int command)
    {
        if (Disks.ElementAtOrDefault(registers[Drive]) is not { } disk)
            return NoDisk;
        int sector = registers[SectorNumber] << 16 | registers[SectorNumber + 1] << 8 | registers[SectorNumber + 2];
        int address = registers[Buffer] << 8 | registers[Buffer + 1];
        return command switch
        {
            ReadCommand => ReadSector(disk, sector, address),
            WriteCommand => WriteSector(disk, sector, address),
            CloseCommand => Done,
            _ => BadCommand,
        };
    }

    byte ReadSector(MountedDisk disk, int sector, int address)
    {
        if (!disk.CanHold(sector))
            return Denied;
        var data = disk.Read(sector);
        for (int i = 0; i < SectorSize; i++)
            board.Memory.Write((address + i) & 0xFFFF, i < data.Length ? data[i] : 0);
        return Done;
    }

    byte WriteSector(MountedDisk disk, int sector, int address)
    {
        if (disk.IsWriteProtected || !disk.CanHold(sector))
            return Denied;
        Span<byte> data = stackalloc byte[SectorSize];
        for (int i = 0; i < SectorSize; i++)
            data[i] = (byte)board.Peek((address + i) & 0xFFFF);
        disk.Write(sector, data);
        return Done;
    }
}
