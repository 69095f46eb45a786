using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Video;

/// <summary>Fills a frame as time passes, so that a change in mid-line or mid-field shows where it was made.</summary>
sealed class Beam(VideoChip chip, Action<Frame> present, long startTime)
{
    /// <summary>Ticks from the fall of line sync to the left edge of the frame.</summary>
    public const int LeftEdge = 156;

    readonly Frame frame = new();
    readonly uint[] wholeLine = new uint[Frame.Width];
    long drawn = startTime;
    bool sawTop;

    /// <summary>Goes on from another time, and presents nothing until it has drawn a whole frame.</summary>
    public void JumpTo(long time) => (drawn, sawTop) = (time, false);

    /// <summary>Draws up to a time that lies within the field that began at <paramref name="fieldStart"/>.</summary>
    public void DrawTo(long time, long fieldStart, FieldLayout layout)
    {
        while (drawn < time)
        {
            var (line, from) = Math.DivRem((int)(drawn - fieldStart), Ticks.PerLine);
            int to = (int)Math.Min(Ticks.PerLine, from + time - drawn);
            int row = (line + layout.Lines - layout.FirstShown) % layout.Lines;
            bool inPicture = line >= layout.Top && line < layout.Bottom;
            if (row < Frame.Height)
                Paint(row, Column(from), Column(to), inPicture);
            drawn += to - from;
            if (to < Ticks.PerLine)
                return;
            if (inPicture)
                chip.EndLine();
            else if (line == layout.Top - 1)
                chip.BeginPicture();
            if (line == chip.AddressLine - 1)
            {
                chip.LatchAddress();
                sawTop = true;
            }
            if (row == Frame.Height - 1 && sawTop)
                present(frame);
        }
    }

    static int Column(int tick) => Math.Clamp(tick - LeftEdge, 0, Frame.Width);

    void Paint(int row, int from, int to, bool inPicture)
    {
        if (from == to)
            return;
        var pixels = frame.Pixels.AsSpan(row * Frame.Width, Frame.Width);
        var canvas = to - from == Frame.Width ? pixels : wholeLine;
        canvas.Fill(chip.Border);
        if (inPicture)
            chip.PaintLine(canvas, drawn);
        if (canvas != pixels)
            canvas[from..to].CopyTo(pixels[from..]);
    }
}
