using System.Text;

namespace Coco6809.Hardware.Video;

/// <summary>
/// Paints lines from a machine's memory and registers. The guest cannot see anything that it keeps, so that is no
/// part of a saved state, and it does no work unless a <see cref="Beam"/> asks.
/// </summary>
abstract class VideoChip
{
    public DisplayKind Display { get; set; }

    /// <summary>The field that would begin now.</summary>
    public abstract FieldLayout Layout { get; }

    public abstract uint Border { get; }

    /// <summary>The line of the field at whose beginning the start address is taken.</summary>
    public abstract int AddressLine { get; }

    /// <summary>The physical address of the picture, as the registers now give it.</summary>
    public abstract int StartAddress { get; }

    /// <summary>The mode in words, such as <c>256x192 graphics, 2 colours</c>.</summary>
    public abstract string Mode { get; }

    /// <summary>Points the address counter at <see cref="StartAddress"/>.</summary>
    public abstract void LatchAddress();

    /// <summary>The next line is the first inside the border.</summary>
    public abstract void BeginPicture();

    /// <summary>When a write to the mode pins at that time begins to show. It is within the same line.</summary>
    public virtual long ModeChangeTime(long time) => time;

    /// <summary>Paints the current line, in the current mode, over a row that is filled with the border.</summary>
    public abstract void PaintLine(Span<uint> row, long time);

    public abstract void EndLine();

    /// <summary>The characters on the screen, a line for each row; empty in a graphics mode.</summary>
    public abstract string Text();

    /// <summary>The part of a row that a picture of that width covers.</summary>
    protected static Span<uint> Centre(Span<uint> row, int width) => row.Slice((Frame.Width - width) / 2, width);

    protected static string TextOf(int columns, int rows, Func<int, int, char> characterAt)
    {
        var text = new StringBuilder(rows * (columns + 1));
        Span<char> line = stackalloc char[columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
                line[column] = characterAt(column, row);
            text.Append(line.TrimEnd(' ')).Append('\n');
        }
        return text.ToString();
    }
}
