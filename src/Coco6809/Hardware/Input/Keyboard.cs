using System.Numerics;
using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Input;

/// <summary>The key matrix, pressed by the user and by a typist who never outruns the guest.</summary>
sealed class Keyboard
{
    /// <summary>In typed text, a wait of a second.</summary>
    public const char Pause = '\uFFFF';

    // The typist's waits are in fields during which the guest looked at the keyboard.
    const int FieldsDown = 3, FieldsUp = 3, FieldsAfterEnter = 20, FieldsInPause = 60;

    /// <summary>
    /// A key that the guest has seen comes up after this many fields, even if the guest looks no more.
    /// </summary>
    const int LongestPress = 20;

    const long EveryRow = 0x01010101010101L;

    long held, typed;
    string text = "";
    int position, fieldsToWait = FieldsAfterEnter, fieldsSinceSeen;
    bool scanned, seen;

    public KeyLayout Layout { get; set; }

    /// <summary>Whether text is still to be typed.</summary>
    public bool IsTyping => position < text.Length || typed != 0;

    /// <summary>Whether nothing is being typed and the guest has been watching the keys for a while.</summary>
    public bool GuestIsListening => !IsTyping && fieldsToWait == 0;

    public void Press(KeyChord keys) => held |= keys.Bits;

    public void Release(KeyChord keys) => held &= ~keys.Bits;

    public void ReleaseAll() => held = 0;

    /// <summary>Queues text to be typed. A character that the layout lacks is left out.</summary>
    public void Type(string more) => (text, position) = (text[position..] + more.Replace("\r\n", "\r"), 0);

    public void StopTyping() => (text, position, typed, seen, fieldsSinceSeen) = ("", 0, 0, false, 0);

    /// <summary>The rows that are pulled low while these columns are.</summary>
    public int Rows(int columns)
    {
        int rows = 0;
        for (long keys = (held | typed) & (columns * EveryRow); keys != 0; keys &= keys - 1)
            rows |= 1 << (BitOperations.TrailingZeroCount(keys) >> 3);
        return rows;
    }

    /// <summary>The columns that are pulled low while these rows are.</summary>
    public int Columns(int rows)
    {
        int columns = 0;
        for (long keys = held | typed; keys != 0; keys >>= 8, rows >>= 1)
            columns |= (rows & 1) * (byte)keys;
        return columns;
    }

    /// <summary>The guest looks at the matrix with these columns, or these rows, driven low.</summary>
    public void NoteScan(int columns, int rows)
    {
        scanned |= (columns | (rows & 0x7F)) != 0;
        seen |= typed != 0 && (Rows(columns) | Columns(rows)) != 0;
    }

    /// <summary>The guest is not looking, but a key would interrupt it.</summary>
    public void NoteWaiting() => scanned = true;

    public void EndField()
    {
        if (scanned && fieldsToWait > 0)
            fieldsToWait--;
        scanned = false;
        if (fieldsToWait > 0 && !(typed != 0 && seen && ++fieldsSinceSeen >= LongestPress))
            return;
        (seen, fieldsSinceSeen) = (false, 0);
        if (typed != 0)
            (fieldsToWait, typed) = (typed == ((KeyChord)Key.Enter).Bits ? FieldsAfterEnter : FieldsUp, 0);
        else if (position < text.Length)
            Strike(text[position++]);
    }

    public void Serialize(StateCodec state)
    {
        const long AllKeys = (2L << (int)Key.Shift) - 1;
        state.Field(ref held, AllKeys);
        state.Field(ref typed, AllKeys);
        state.Field(ref text);
        state.Field(ref position, text.Length);
        state.Field(ref fieldsToWait, FieldsInPause);
        state.Field(ref scanned);
        Layout = (KeyLayout)state.Value((int)Layout, 0, (int)KeyLayout.Os9Level2, nameof(Layout));
        seen = state.Version >= 2 && state.Value(seen);
        fieldsSinceSeen = state.Version >= 2 ? state.Value(fieldsSinceSeen, 0, LongestPress) : 0;
    }

    void Strike(char character)
    {
        if (character == Pause)
            fieldsToWait = FieldsInPause;
        else if (KeyChord.For(character, Layout) is { } keys)
            (fieldsToWait, typed) = (FieldsDown, keys.Bits);
    }
}
