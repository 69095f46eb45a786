using System.Runtime.InteropServices;
using Coco6809.Hardware.Video;
using StbImageSharp;

namespace Coco6809.Testing;

/// <summary>A rectangle of a screenshot, in its pixels.</summary>
readonly record struct PictureArea(int X, int Y, int Width, int Height);

/// <summary>The pictures that explain a failure, as PNG files.</summary>
/// <param name="Stem">The path of each, without its ending.</param>
sealed record FailurePictures(string Stem, byte[] Found, byte[]? Expected = null, byte[]? Difference = null);

/// <summary>Compares a frame with a screenshot, in which each of its rows is doubled.</summary>
static class Pictures
{
    public const int Width = Frame.Width, Height = 2 * Frame.Height;

    /// <summary>Null if it is no picture of the screen's size.</summary>
    public static uint[]? Decode(byte[] png)
    {
        try
        {
            return png is [0x89, (byte)'P', ..]
                && ImageInfo.FromStream(new MemoryStream(png)) is { Width: Width, Height: Height }
                ? MemoryMarshal.Cast<byte, uint>(ImageResult.FromMemory(png, ColorComponents.RedGreenBlueAlpha).Data)
                    .ToArray()
                : null;
        }
        catch (InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>The smallest rectangle that holds all the differences, and those in red on a faint screen.</summary>
    public static (PictureArea Bounds, Frame Marked)? Compare(uint[] expected, Frame found, PictureArea? only)
    {
        var area = only ?? new(0, 0, Width, Height);
        var (left, top, right, bottom) = (Width, Height, -1, -1);
        Frame? marked = null;
        for (int y = area.Y; y < area.Y + area.Height; y++)
        {
            for (int x = area.X; x < area.X + area.Width; x++)
            {
                if (expected[y * Width + x] == found.Pixels[y / 2 * Width + x])
                    continue;
                (marked ??= Faint(found)).Pixels[y / 2 * Width + x] = Frame.Colour(0xFF, 0, 0);
                (left, top, right, bottom) = (Math.Min(left, x), Math.Min(top, y), Math.Max(right, x), y);
            }
        }
        return marked is null ? null : (new(left, top, right - left + 1, bottom - top + 1), marked);
    }

    static Frame Faint(Frame frame)
    {
        var faint = new Frame();
        foreach (var (index, pixel) in frame.Pixels.Index())
        {
            int grey = 0xC0 + ((byte)pixel + (byte)(pixel >> 8) + (byte)(pixel >> 16)) / 13;
            faint.Pixels[index] = Frame.Colour(grey, grey, grey);
        }
        return faint;
    }
}
