using Coco6809.Hardware.Input;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;
using Coco6809.Symbols;

namespace Coco6809.Running;

/// <summary>
/// Input for a machine, and how far to run with it. With no goal, a step runs until its text is typed.
/// </summary>
sealed record PlayStep
{
    public const int MostFrames = 1_000_000;

    public static readonly string[] KeyNames =
    [
        "up", "down", "left", "right", "space", "enter", "clear", "break", "shift", "alt", "ctrl", "f1", "f2",
    ];

    static readonly Key[] NamedKeys =
    [
        Key.Up, Key.Down, Key.Left, Key.Right, Key.Space, Key.Enter, Key.Clear, Key.Break, Key.Shift, Key.Alt,
        Key.Control, Key.F1, Key.F2,
    ];

    public string Typed { get; init; } = "";

    public KeyChord Held { get; init; }

    public (int X, int Y)? Stick { get; init; }

    public bool Button { get; init; }

    /// <summary>A label.</summary>
    public string? Until { get; init; }

    public string? UntilText { get; init; }

    public bool UntilExit { get; init; }

    /// <summary>Beside another goal, the most that the step may take.</summary>
    public int? Frames { get; init; }

    public long? MaxCycles { get; init; }

    public bool TakesPicture { get; init; }

    public bool HasGoal => Until is not null || UntilText is not null || UntilExit;

    public bool NeedsMachine => Typed != "" || Held != default || Stick is not null || Button
        || UntilText is not null || Frames is not null || TakesPicture;

    /// <summary>One of <see cref="KeyNames"/>, or a character on a key; null for anything else.</summary>
    public static KeyChord? KeyNamed(string name) => name is [var character] ? KeyChord.For(character, KeyLayout.Basic)
        : Array.IndexOf(KeyNames, name.ToLowerInvariant()) is >= 0 and var index ? (KeyChord)NamedKeys[index]
        : (KeyChord?)null;

    /// <summary>Makes the keys and the stick as they are at the step's start, whatever they were.</summary>
    public void Apply(Computer computer)
    {
        computer.Keyboard.ReleaseAll();
        computer.Keyboard.StopTyping();
        computer.Keyboard.Press(Held);
        computer.Keyboard.Type(Typed);
        var stick = computer.RightJoystick;
        (stick.X, stick.Y) = Stick ?? (Joystick.Centre, Joystick.Centre);
        stick.Button1 = Button;
    }
}

/// <summary>How things stood when a step ended.</summary>
/// <param name="Cycles">The step's own.</param>
/// <param name="Stack">The instruction that was next, and the calls under way, innermost first.</param>
sealed record StepEnd(ProgramView View, long Cycles, IReadOnlyList<CodePlace> Stack)
{
    /// <summary>Why the step did not reach its goal; null if it did.</summary>
    public string? Shortfall { get; init; }

    public string? ScreenText { get; init; }

    /// <summary>If the step asked for it, or the screen has no text.</summary>
    public Frame? Picture { get; init; }
}
