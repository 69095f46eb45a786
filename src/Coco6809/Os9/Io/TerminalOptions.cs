namespace Coco6809.Os9.Io;

/// <summary>An SCF path's option table, as tmode shows it. A key of 0 is turned off.</summary>
readonly struct TerminalOptions(byte[] table)
{
    /// <summary>Those of NitrOS-9's console, without the pause at the end of each page.</summary>
    public static byte[] Defaults =>
        [0, 0, 1, 0, 1, 1, 0, 0, 24, 0x08, 0x18, 0x0D, 0x1B, 0x09, 0x19, 0x17, 0x03, 0x05, 0x08, 0x07];

    public bool UpperCaseOnly => table[0x01] != 0;

    public bool BackspaceErases => table[0x02] != 0;

    public bool DeleteStartsNewLine => table[0x03] != 0;

    public bool Echo => table[0x04] != 0;

    public bool AutoLineFeed => table[0x05] != 0;

    public byte BackspaceKey => table[0x09];

    public byte DeleteLineKey => table[0x0A];

    public byte EndOfLineKey => table[0x0B];

    public byte EndOfFileKey => table[0x0C];

    /// <summary>Brings back one character of the line before.</summary>
    public byte RecallOneKey => table[0x0D];

    public byte RecallRestKey => table[0x0E];

    public byte InterruptKey => table[0x10];

    public byte AbortKey => table[0x11];

    public byte BackspaceEcho => table[0x12];

    public byte OverflowEcho => table[0x13];
}
