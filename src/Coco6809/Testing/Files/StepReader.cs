using Coco6809.Hardware.Input;
using Coco6809.Running;

namespace Coco6809.Testing.Files;

/// <summary>Reads each of a test's <c>steps</c>.</summary>
sealed class StepReader(TestFile file, ContentReader contents)
{
    public static readonly string[] Names =
    [
        "type", "hold", "joystick", "button", "until", "until_text", "until_exit", "frames", "max_cycles", "expect",
        "screen", "screenshot",
    ];

    public ExpectedStep Read(TomlValue table)
    {
        var keys = new Keys(table.WithOnly(Names));
        var step = new PlayStep
        {
            Typed = keys["type"] is { } typed ? Typed(typed) : "",
            Held = keys.Items("hold").Aggregate(default(KeyChord), (all, name) => all | Key(name)),
            Stick = keys["joystick"] is { } stick ? Stick(stick) : null,
            Button = keys["button"]?.Flag ?? false,
            Until = keys["until"]?.Text,
            UntilText = keys["until_text"]?.Text,
            UntilExit = keys["until_exit"]?.Flag ?? false,
            Frames = (int?)keys["frames"]?.Number(1, PlayStep.MostFrames),
            MaxCycles = keys["max_cycles"]?.Number(0, SpecReader.MostCycles),
            TakesPicture = keys["screenshot"] is not null,
        };
        if (new[] { step.Until is not null, step.UntilText is not null, step.UntilExit }.Count(given => given) > 1)
            throw table.Error("a step can have only one of `until`, `until_text` and `until_exit`");
        if (step is { HasGoal: false, Frames: null, Typed: "" } && (keys["hold"] ?? keys["joystick"] ?? keys["button"])
            is { } input)
        {
            throw input.Error($"`{input.Key}` would last for one instruction", "add `frames` or `until` to the step");
        }
        return new(table, step, new RoutineReader(contents).Expected(keys))
        {
            Screen = contents.Expected(keys["screen"]),
            Screenshot = Picture(keys["screenshot"]),
        };
    }

    /// <summary>A file's name, or a table with that as its <c>file</c> and an <c>area</c>.</summary>
    public ExpectedPicture? Picture(TomlValue? value)
    {
        if (value is null)
            return null;
        var name = !value.IsTable ? value
            : value.WithOnly("file", "area")["file"] ?? throw value.Error("`screenshot` needs a `file`");
        return name.Text.EndsWith(".png", StringComparison.OrdinalIgnoreCase)
            ? new(file.Resolve(name), value, value.IsTable && value["area"] is { } area ? Area(area) : null)
            : throw value.Error("`screenshot` must name a .png file");
    }

    static PictureArea Area(TomlValue value)
    {
        if (value.List is not [var left, var top, var width, var height])
            throw value.Error("`area` must be [x, y, width, height], in the picture's pixels");
        var (x, y) = ((int)left.Number(0, Pictures.Width - 1), (int)top.Number(0, Pictures.Height - 1));
        return new(x, y, (int)width.Number(1, Pictures.Width - x), (int)height.Number(1, Pictures.Height - y));
    }

    static string Typed(TomlValue value) =>
        value.Text.Where(each => KeyChord.For(each, KeyLayout.Os9Level2) is null).ToArray() is [var odd, ..]
            ? throw value.Error($"the keyboard has no key for `{odd}`")
            : value.Text;

    static KeyChord Key(TomlValue name) => PlayStep.KeyNamed(name.Text)
        ?? throw name.Error($"there is no key `{name.Text}`", TomlValue.Suggest(name.Text, PlayStep.KeyNames));

    static (int, int) Stick(TomlValue value) => value.List is [var x, var y]
        ? ((int)x.Number(0, Joystick.Maximum), (int)y.Number(0, Joystick.Maximum))
        : throw value.Error($"`joystick` must be [x, y], each from 0 to {Joystick.Maximum}");
}
