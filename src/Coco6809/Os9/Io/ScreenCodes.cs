using System.Text;

namespace Coco6809.Os9.Io;

/// <summary>
/// Turns the control codes of the CoCo's text screens into ANSI's. A sequence may be split between writes. Those with
/// no counterpart are dropped whole, so the guest cannot send the terminal anything else.
/// </summary>
sealed class ScreenCodes
{
    const byte Escape = 0x1B;

    /// <summary>
    /// The windows' default palette, white, blue, black, green, red, yellow, magenta and cyan, as ANSI colours.
    /// </summary>
    const string Palette = "74021356";

    readonly List<byte> sequence = [];
    bool atLineStart = true;

    /// <summary>What undoes the attributes and cursor changes sent so far; empty if there were none.</summary>
    public string Restore { get; private set; } = "";

    public byte[] Translate(ReadOnlySpan<byte> bytes)
    {
        var text = new StringBuilder();
        foreach (byte value in bytes)
        {
            sequence.Add(value);
            if (sequence.Count < Length())
                continue;
            string shown = Ansi();
            if (shown is ['\e', '[', .., 'm' or 'l'])
                Restore = "\e[0m\e[?25h";
            atLineStart = sequence[0] == OpenPath.Cr || (atLineStart && sequence[0] == OpenPath.Lf);
            text.Append(shown);
            sequence.Clear();
        }
        return Encoding.UTF8.GetBytes(text.ToString());
    }

    int Length() => sequence switch
    {
        [0x02, ..] => 3,
        [0x05 or 0x1F, ..] or [Escape] => 2,
        [Escape, var command, ..] => 2 + ParameterCount(command),
        _ => 1,
    };

    /// <summary>For the window commands of OS-9 Level 2, but for those that carry data of their own.</summary>
    static int ParameterCount(byte command) => command switch
    {
        0x20 or 0x22 => 7,
        0x25 or 0x29 or (>= 0x40 and <= 0x4B) or 0x4E or 0x51 or 0x54 => 4,
        0x2A or 0x2E or 0x31 or 0x39 or 0x3A or 0x50 or 0x53 => 2,
        0x2C => 10,
        0x2D => 6,
        0x2F or (>= 0x32 and <= 0x36) or 0x3C or 0x3D or 0x3F => 1,
        0x52 => 12,
        _ => 0,
    };

    string Ansi() => sequence switch
    {
        [0x01] => "\e[H",
        [0x02, var x, var y] => $"\e[{Math.Max(y - 0x1F, 1)};{Math.Max(x - 0x1F, 1)}H",
        [0x03] => "\r\e[2K",
        [0x04] => "\e[K",
        [0x05, var state] => state == 0x20 ? "\e[?25l" : "\e[?25h",
        [0x06] => "\e[C",
        [0x07] => "\a",
        [0x08] => "\b",
        [0x09] => "\e[A",
        // The host's terminal adds a return to each line feed, which is harmless only at the start of a line.
        [OpenPath.Lf] => atLineStart ? "\n" : "\eD",
        [0x0B] => "\e[J",
        [0x0C] => "\e[H\e[2J",
        [OpenPath.Cr] => "\r",
        [0x1F, 0x20] => "\e[7m",
        [0x1F, 0x21] => "\e[27m",
        [0x1F, 0x22] => "\e[4m",
        [0x1F, 0x23] => "\e[24m",
        [0x1F, 0x24] => "\e[5m",
        [0x1F, 0x25] => "\e[25m",
        [0x1F, 0x30] => "\e[L",
        [0x1F, 0x31] => "\e[M",
        [Escape, 0x32, var colour] => $"\e[3{Palette[colour & 7]}m",
        [Escape, 0x33, var colour] => $"\e[4{Palette[colour & 7]}m",
        [Escape, 0x3D, var bold] => bold != 0 ? "\e[1m" : "\e[22m",
        [var single] when !char.IsControl((char)single) => ((char)single).ToString(),
        _ => "",
    };
}
