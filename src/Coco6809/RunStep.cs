using Coco6809.Hardware.Input;
using Coco6809.Running;

namespace Coco6809;

/// <summary>Input for a running program, and how far to run with it. At its end the keys are let go.</summary>
public sealed class RunStep
{
    /// <summary>Text to type.</summary>
    public string Type { get; init; } = "";

    /// <summary>Keys to hold down: characters, or names such as <c>left</c> and <c>space</c>.</summary>
    public IReadOnlyList<string> Hold { get; init; } = [];

    /// <summary>The right stick's place, each from 0 to 63.</summary>
    public (int X, int Y)? Joystick { get; init; }

    /// <summary>Whether the right stick's button is down.</summary>
    public bool Button { get; init; }

    /// <summary>The step ends when this label is reached.</summary>
    public string? Until { get; init; }

    /// <summary>The step ends when this text is on the screen.</summary>
    public string? UntilText { get; init; }

    /// <summary>The step ends when the program does.</summary>
    public bool UntilExit { get; init; }

    /// <summary>How long the step lasts. Beside another goal, the most that it may take.</summary>
    public int? Frames { get; init; }

    /// <summary>Whether the step's <see cref="ProgramState.Screenshot"/> is kept.</summary>
    public bool Screenshot { get; init; }

    internal PlayStep ToPlay() =>
        Frames is < 1 or > PlayStep.MostFrames || Joystick is ( < 0 or > 63, _) or (_, < 0 or > 63)
            ? throw new ArgumentException("a step's frames or joystick are out of range")
        : Type.Any(each => KeyChord.For(each, KeyLayout.Os9Level2) is null)
            ? throw new ArgumentException($"the keyboard cannot type `{Type}`")
        : new()
        {
            Typed = Type,
            Held = Hold.Aggregate(default(KeyChord), (all, name) =>
                all | (PlayStep.KeyNamed(name) ?? throw new ArgumentException($"there is no key `{name}`"))),
            Stick = Joystick,
            Button = Button,
            Until = Until,
            UntilText = UntilText,
            UntilExit = UntilExit,
            Frames = Frames,
            TakesPicture = Screenshot,
        };
}
