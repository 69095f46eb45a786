namespace Coco6809.Hardware.DriveWire;

/// <summary>The requests of the DriveWire 4 specification, by their first byte.</summary>
enum DriveWireOp : byte
{
    Nop = 0x00,
    NameObjMount = 0x01,
    NameObjCreate = 0x02,
    Time = 0x23,
    SetTime = 0x24,
    SerRead = 0x43,
    SerGetStat = 0x44,
    SerInit = 0x45,
    PrintFlush = 0x46,
    GetStat = 0x47,
    Init = 0x49,
    Print = 0x50,
    Read = 0x52,
    SetStat = 0x53,
    Term = 0x54,
    Write = 0x57,
    DwInit = 0x5A,
    SerReadM = 0x63,
    SerWriteM = 0x64,
    ReRead = 0x72,
    ReWrite = 0x77,

    /// <summary>Plus the channel.</summary>
    FastWrite = 0x80,
    SerWrite = 0xC3,
    SerSetStat = 0xC4,
    SerTerm = 0xC5,
    ReadEx = 0xD2,
    ReReadEx = 0xF2,
    Reset3 = 0xF8,
    Reset2 = 0xFE,
    Reset1 = 0xFF,
}

/// <summary>The bytes of a request so far.</summary>
readonly struct DriveWireRequest(List<byte> bytes)
{
    public const int SectorSize = 256, Header = 5, Longest = Header + SectorSize + 2;

    const int ComSt = 0x28, ComStOptions = 26;

    public DriveWireOp Op =>
        (bytes[0] & 0xF0) == (int)DriveWireOp.FastWrite ? DriveWireOp.FastWrite : (DriveWireOp)bytes[0];

    public bool IsExtendedRead => Op is DriveWireOp.ReadEx or DriveWireOp.ReReadEx;

    public int Drive => bytes[1];

    public int Sector => bytes[2] << 16 | bytes[3] << 8 | bytes[4];

    /// <summary>The checksum that the guest has sent.</summary>
    public int Checksum => bytes[^2] << 8 | bytes[^1];

    /// <summary>Its length when it is whole, as far as its bytes yet tell. An unknown request is one byte.</summary>
    public int Length => Op switch
    {
        DriveWireOp.Read or DriveWireOp.ReRead => Header,
        DriveWireOp.ReadEx or DriveWireOp.ReReadEx => Header + 2,
        DriveWireOp.Write or DriveWireOp.ReWrite => Longest,
        DriveWireOp.DwInit or DriveWireOp.Print or DriveWireOp.SerInit or DriveWireOp.SerTerm
            or DriveWireOp.FastWrite => 2,
        DriveWireOp.GetStat or DriveWireOp.SetStat or DriveWireOp.SerGetStat or DriveWireOp.SerWrite
            or DriveWireOp.SerReadM => 3,
        DriveWireOp.SetTime => 7,
        DriveWireOp.SerSetStat => 3 + (bytes.ElementAtOrDefault(2) == ComSt ? ComStOptions : 0),
        DriveWireOp.SerWriteM => 3 + bytes.ElementAtOrDefault(2),
        DriveWireOp.NameObjMount or DriveWireOp.NameObjCreate => 2 + bytes.ElementAtOrDefault(1),
        _ => 1,
    };

    /// <summary>A whole request, for a trace.</summary>
    public override string ToString()
    {
        string name = Enum.IsDefined(Op) ? $"OP_{Op.ToString().ToUpperInvariant()}" : $"unknown ${bytes[0]:X2}";
        return IsExtendedRead
            || Op is DriveWireOp.Read or DriveWireOp.ReRead or DriveWireOp.Write or DriveWireOp.ReWrite
            ? $"{name} drive {Drive}, sector {Sector}"
            : string.Join(' ', [name, .. bytes.Skip(1).Select(value => $"${value:X2}")]);
    }
}
