using Coco6809.Hardware.Board;
using Coco6809.Hardware.Video;

namespace Coco6809.Hardware.Input;

/// <summary>The keyboard and the joysticks, on the pins of the first PIA.</summary>
sealed class InputPorts : Device
{
    const int Comparator = 0x80;

    readonly Motherboard board;
    readonly bool hasSecondButtons;

    public InputPorts(Motherboard board, Raster raster, bool hasSecondButtons)
    {
        (this.board, this.hasSecondButtons) = (board, hasSecondButtons);
        board.Pia0.A.Connect(_ => LowRows | (SelectedAxis >= board.Dac ? 0 : Comparator));
        board.Pia0.B.Connect(_ => Keyboard.Columns(board.Pia0.A.DrivenLow | Buttons));
        board.Pia0.A.Reading += _ => Keyboard.NoteScan(board.Pia0.B.DrivenLow, 0);
        // Programs also read this port to clear the field interrupt, with no row low.
        board.Pia0.B.Reading += _ => Keyboard.NoteScan(0, board.Pia0.A.DrivenLow);
        raster.FieldEnded += Keyboard.EndField;
    }

    public override string Tag => "input";

    public Keyboard Keyboard { get; } = new();

    public Joystick Right { get; } = new();

    public Joystick Left { get; } = new();

    /// <summary>The rows that are pulled low, by keys or by the joysticks' buttons.</summary>
    public int LowRows => Keyboard.Rows(board.Pia0.B.DrivenLow) | Buttons;

    int Buttons => ButtonsOf(Right) | ButtonsOf(Left) << 1;

    int SelectedAxis => board.Selector switch
    {
        0 => Right.X,
        1 => Right.Y,
        2 => Left.X,
        _ => Left.Y,
    };

    public override void Serialize(StateCodec state)
    {
        Keyboard.Serialize(state);
        Right.Serialize(state);
        Left.Serialize(state);
    }

    int ButtonsOf(Joystick joystick) => (joystick.Button1 ? 1 : 0) | (joystick.Button2 && hasSecondButtons ? 4 : 0);
}
