namespace Coco6809.Formats;

/// <summary>The codes of I$GetStt and I$SetStt that are told apart here, by OS-9's names without their SS.</summary>
enum StatusCode
{
    Opt = 0x00,
    Ready = 0x01,
    Size = 0x02,
    Pos = 0x05,
    EOF = 0x06,
    DevNm = 0x0E,
    FD = 0x0F,
    Ticks = 0x10,
    Lock = 0x11,
    DStat = 0x12,
    Joy = 0x13,
    SSig = 0x1A,
    Relea = 0x1B,
    Attr = 0x1C,
    FDInf = 0x20,
    Cursr = 0x25,
    ScSiz = 0x26,
    KySns = 0x27,
    ComSt = 0x28,
    Open = 0x29,
    Close = 0x2A,
}
