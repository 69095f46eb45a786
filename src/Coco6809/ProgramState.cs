using Coco6809.Hardware.Video;
using Coco6809.Running;

namespace Coco6809;

/// <summary>A program's registers, variables and screen at one moment.</summary>
public sealed class ProgramState
{
    readonly ProgramView view;
    readonly Frame? picture;

    internal ProgramState(ProgramView view, long cycles, string? screen = null, Frame? picture = null) =>
        (this.view, Cycles, Screen, this.picture) = (view, cycles, screen ?? "", picture);

    /// <summary>Those of the step or the call.</summary>
    public long Cycles { get; }

    /// <summary>The text on the screen, with no trailing blanks; empty in a graphics mode.</summary>
    public string Screen { get; }

    /// <summary>The screen as a PNG file; null unless a step asked for it.</summary>
    public byte[]? Screenshot() => picture is null ? null : Hardware.Video.Screenshot.ToPng(picture);

    /// <summary>
    /// A register, a flag such as <c>carry</c>, or a variable of one byte or two. Any other symbol gives its address.
    /// </summary>
    /// <exception cref="CocoException">There is no such name.</exception>
    public int this[string name] => view.Register(name)?.Number ?? view.Lookup(Known(name));

    /// <summary>The bytes from a label on.</summary>
    /// <exception cref="CocoException">There is no such label.</exception>
    public byte[] Read(string label, int length) => view.Read(Known(label), length);

    string Known(string name) =>
        view.Knows(name) ? name : throw new CocoException($"the program has no symbol `{name}`");
}
