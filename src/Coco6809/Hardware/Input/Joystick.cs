using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.Input;

/// <summary>Two potentiometers, each from 0 (left, up) to <see cref="Maximum"/>, and two buttons.</summary>
sealed class Joystick
{
    public const int Maximum = 63, Centre = 32;

    public int X { get; set; } = Centre;

    public int Y { get; set; } = Centre;

    public bool Button1 { get; set; }

    /// <summary>Only the CoCo 3 has a pin for it.</summary>
    public bool Button2 { get; set; }

    public void Serialize(StateCodec state)
    {
        (X, Y) = (state.Value(X, 0, Maximum), state.Value(Y, 0, Maximum));
        (Button1, Button2) = (state.Value(Button1), state.Value(Button2));
    }
}
