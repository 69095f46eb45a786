namespace Coco6809.Os9.Boot;

/// <summary>Offsets in a path descriptor, which are the same at both levels. The comments give OS-9's names.</summary>
static class PathField
{
    /// <summary>PD.MOD, PD.CNT, PD.DEV, PD.CPR, PD.RGS and PD.BUF</summary>
    public const int Mode = 0x01, Users = 0x02, Device = 0x03, Process = 0x05, Registers = 0x06, Buffer = 0x08;

    /// <summary>SCF's PD.RAW and PD.EOF</summary>
    public const int IsRaw = 0x0C, EndOfFileKey = 0x2C;

    /// <summary>RBF's PD.SMF, PD.CP, PD.SIZ, PD.SBL, PD.SBP, PD.DRV and PD.FD</summary>
    public const int BufferState = 0x0A, Position = 0x0B, Size = 0x0F, SegmentInFile = 0x13, SegmentOnDisk = 0x16,
        Drive = 0x21, FileDescriptor = 0x34;

    /// <summary>RBF's PD.SSZ and PD.DCP</summary>
    public const int SegmentSize = 0x19, EntryPosition = 0x3A;
}
