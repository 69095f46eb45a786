using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Video;

/// <summary>The lines of a field, counted from the fall of field sync.</summary>
/// <param name="SyncLines">How long field sync stays low.</param>
/// <param name="Top">The first line inside the border.</param>
/// <param name="FirstShown">The line at the top of a <see cref="Frame"/>, which may reach into the next field.</param>
readonly record struct FieldLayout(int Lines, int SyncLines, int Top, int Height, int FirstShown)
{
    public int Bottom => Top + Height;

    public FieldLayout Serialize(StateCodec state)
    {
        const int Fewest = 262, Most = 314;
        int lines = state.Value(Lines, Fewest, Most), syncLines = state.Value(SyncLines, 1, lines);
        int top = state.Value(Top, syncLines, lines);
        return new(lines, syncLines, top, state.Value(Height, 0, lines - top), state.Value(FirstShown, 0, top));
    }
}
