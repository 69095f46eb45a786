namespace Coco6809.Hardware.Input;

/// <summary>Which keys give which character is up to the guest's keyboard driver.</summary>
/// <remarks>Saved states hold these by number, so add only at the end.</remarks>
enum KeyLayout
{
    /// <summary>A letter of either case is typed as the bare key, which BASIC takes as a capital.</summary>
    Basic,

    /// <summary>Letters as in BASIC; CLEAR is the control key.</summary>
    Os9Level1,

    /// <summary>Capitals are shifted.</summary>
    Os9Level2,
}

/// <summary>Keys that are down together, a bit for each.</summary>
readonly record struct KeyChord(long Bits)
{
    // Characters in the order of the matrix; NUL where a key gives none.
    const string Bare = "@abcdefghijklmnopqrstuvwxyz\0\0\b\t 0123456789:;,-./\r\f\e";
    const string Shifted = "!\"#$%&'()*+<=>?";

    public static implicit operator KeyChord(Key key) => new(1L << (int)key);

    public static KeyChord operator |(KeyChord left, KeyChord right) => new(left.Bits | right.Bits);

    /// <summary>The keys that type a character, or null if none do. Escape is BREAK and form feed is CLEAR.</summary>
    public static KeyChord? For(char character, KeyLayout layout)
    {
        if (char.IsAsciiLetterUpper(character))
            return layout == KeyLayout.Os9Level2 ? Shift(Key.A + (character - 'A')) : Key.A + (character - 'A');
        if (character != 0 && Bare.IndexOf(character == '\n' ? '\r' : character) is >= 0 and int place)
            return (Key)place;
        if (Shifted.IndexOf(character) is >= 0 and int offset)
            return Shift(Key.D1 + offset);
        return layout == KeyLayout.Basic
            ? ForBasic(character)
            : ForOs9(character, layout == KeyLayout.Os9Level1 ? Key.Clear : Key.Control);
    }

    static KeyChord Shift(Key key) => (KeyChord)Key.Shift | key;

    static KeyChord? ForBasic(char character) => character switch
    {
        '^' => Key.Up,
        '_' => Shift(Key.Up),
        '[' => Shift(Key.Down),
        ']' => Shift(Key.Right),
        '\\' => Shift(Key.Clear),
        _ => null,
    };

    static KeyChord? ForOs9(char character, KeyChord control) => character switch
    {
        '|' => control | Key.D1,
        '~' => control | Key.D3,
        '^' => control | Key.D7,
        '[' => control | Key.D8,
        ']' => control | Key.D9,
        '{' => control | Key.Comma,
        '_' => control | Key.Minus,
        '}' => control | Key.Period,
        '\\' => control | Key.Slash,
        >= '\x01' and <= '\x1A' => control | (Key.At + character),
        _ => null,
    };
}
