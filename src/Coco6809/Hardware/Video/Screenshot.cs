using System.Runtime.InteropServices;
using Coco6809.Hardware.Machines;
using StbImageWriteSharp;

namespace Coco6809.Hardware.Video;

static class Screenshot
{
    /// <summary>Runs on until the beam has drawn a whole frame, which takes up to two fields.</summary>
    public static Frame Take(Computer computer)
    {
        Frame? taken = null;
        computer.Watch(frame =>
        {
            taken = frame;
            computer.Stop();
        });
        while (taken is null)
            computer.RunUntil();
        computer.Watch(null);
        return taken;
    }

    /// <summary>
    /// The picture of a stopped machine, which does not run. It is drawn from the memory and the registers as they are,
    /// so it lacks what a program changes while the beam is on its way.
    /// </summary>
    public static Frame Still(Computer computer) => computer.Raster.DrawStill();

    /// <summary>The frame with each row doubled, which is close to its shape on a television.</summary>
    public static byte[] ToPng(Frame frame)
    {
        const int RowBytes = Frame.Width * sizeof(uint);
        var rows = MemoryMarshal.AsBytes(frame.Pixels.AsSpan());
        byte[] doubled = new byte[2 * rows.Length];
        for (int row = 0; row < 2 * Frame.Height; row++)
            rows.Slice(row / 2 * RowBytes, RowBytes).CopyTo(doubled.AsSpan(row * RowBytes));
        using var png = new MemoryStream();
        new ImageWriter().WritePng(doubled, Frame.Width, 2 * Frame.Height, ColorComponents.RedGreenBlueAlpha, png);
        return png.ToArray();
    }
}
