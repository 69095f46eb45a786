using Coco6809.Desktop.Input;
using Coco6809.Desktop.Sound;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Input;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Desktop;

/// <summary>All that a user can do to a machine through its window, with no call to the host's display.</summary>
sealed class Controls : IDisposable
{
    /// <summary>In frames, for a game may look only every other field.</summary>
    const int ShortestClick = 3;

    readonly Computer computer;
    readonly WindowSettings settings;
    readonly Loudspeaker speaker;
    readonly NumberedFiles screenshots, states;
    (KeyChord Keys, Stick First, Stick Second, bool AreSwapped) held;
    string? state;
    Stick clicked;
    int clickedFrames;
    bool usesMouse, isSwapped;

    public Controls(Computer computer, WindowSettings settings, SoundQueue? sound)
    {
        (this.computer, this.settings, state, usesMouse) = (computer, settings, settings.State, settings.Mouse);
        (screenshots, states) = (new(settings.Folder, ".png"), new(settings.Folder, ".state"));
        Keys = new(computer.Keyboard) { IsRaw = settings.RawKeys };
        speaker = new(computer, sound, settings.Recording);
        speaker.Connect(audible: true);
        computer.Watch(frame => frame.Pixels.CopyTo(Picture.Pixels, 0));
    }

    /// <summary>The last whole frame.</summary>
    public Frame Picture { get; } = new();

    public KeyMapper Keys { get; }

    public Stick Mouse { get; set; }

    public (Stick First, Stick Second) Pads { get; set; }

    public bool IsPaused { get; private set; }

    public bool IsFast
    {
        get;
        set
        {
            if (field != value)
                speaker.Connect(audible: !value);
            field = value;
        }
    }

    /// <summary>What came of the last thing that the user asked for, until whoever shows it takes it away.</summary>
    public string? Notice { get; set; }

    public string Title => string.Join(" - ", new[]
    {
        Visible.Text(settings.Name), IsPaused ? "paused" : IsFast ? "fast" : null, Keys.IsRaw ? "raw keys" : null,
        usesMouse ? "mouse" : null, isSwapped ? "joysticks swapped" : null, Notice, "Coco6809",
    }.OfType<string>());

    /// <summary>Runs a frame with the keys and joysticks as they are, and passes on the result.</summary>
    public bool RunFrame(Func<bool> run)
    {
        var (right, left) = (computer.RightJoystick, computer.LeftJoystick);
        HoldInput();
        bool goesOn = run();
        // So that a saved state has nothing held down.
        computer.Keyboard.ReleaseAll();
        default(Stick).Move(right);
        default(Stick).Move(left);
        speaker.EndFrame();
        return goesOn;
    }

    /// <summary>A mouse button has gone down. It fires even if it is up again before the next frame.</summary>
    public void Click(bool left, bool right) =>
        (clicked, clickedFrames) = (clicked.Over(new(0, 0, left, right)), ShortestClick);

    /// <summary>Sets the keys and joysticks for the next frame. True if they are not as it last set them.</summary>
    public bool HoldInput()
    {
        var (right, left, before) = (computer.RightJoystick, computer.LeftJoystick, held);
        clicked = clickedFrames > 0 ? clicked : default;
        clickedFrames = Math.Max(0, clickedFrames - 1);
        held = (Keys.NextFrame(), Pads.First.Over(usesMouse ? Mouse.Over(clicked) : default), Pads.Second, isSwapped);
        held.First.Move(isSwapped ? left : right);
        held.Second.Move(isSwapped ? right : left);
        computer.Keyboard.ReleaseAll();
        computer.Keyboard.Press(held.Keys);
        return held != before;
    }

    public void Press(HostKey key)
    {
        if (KeyPlaces.Special(key.Place) == Key.Break && computer.Keyboard.IsTyping)
            computer.Keyboard.StopTyping();
        else
            Keys.Down(key);
    }

    public void Paste(string clipboard)
    {
        if (clipboard.Length > PastedText.Limit)
        {
            Warn($"the clipboard has {clipboard.Length} characters, and at most {PastedText.Limit} can be pasted");
            return;
        }
        var (text, leftOut) = PastedText.From(clipboard, computer.Keyboard.Layout);
        // The SHIFT of the shortcut is still down, and would change what is typed.
        Keys.Clear();
        computer.Keyboard.Type(text);
        if (leftOut > 0)
            Warn($"the keyboard has no key for {leftOut} of the pasted characters");
        else
            Notice = text.Length > 0 ? "pasting; Esc stops it" : "the clipboard has no text";
    }

    /// <summary>A file that cannot be used is reported, and the machine runs on.</summary>
    public void Perform(Shortcut shortcut)
    {
        try
        {
            Act(shortcut);
        }
        catch (HostFileException failure)
        {
            Warn(failure.Message);
        }
    }

    public void Dispose()
    {
        speaker.Disconnect();
        computer.Watch(null);
    }

    void Act(Shortcut shortcut)
    {
        switch (shortcut)
        {
            case Shortcut.RawKeys:
                Keys.IsRaw = !Keys.IsRaw;
                break;
            case Shortcut.Mouse:
                usesMouse = !usesMouse;
                break;
            case Shortcut.SwapJoysticks:
                isSwapped = !isSwapped;
                break;
            case Shortcut.Pause:
                IsPaused = !IsPaused;
                break;
            case Shortcut.FastForward:
                IsFast = true;
                break;
            case Shortcut.Screenshot:
                Notice = $"saved {screenshots.Add(Screenshot.ToPng(Picture))}";
                break;
            case Shortcut.Reset or Shortcut.SaveState or Shortcut.LoadState when !settings.OwnsMachine:
                Notice = "reset and saved states are only for `coco emu`";
                break;
            case Shortcut.Reset:
                Keys.Clear();
                computer.Keyboard.StopTyping();
                computer.Reset();
                IsPaused = false;
                break;
            case Shortcut.SaveState:
                SaveState();
                break;
            case Shortcut.LoadState when (state ?? states.Latest) is { } path:
                LoadState(path);
                break;
            case Shortcut.LoadState:
                Notice = "there is no saved state; F5 saves one";
                break;
        }
    }

    void SaveState()
    {
        using var bytes = new MemoryStream();
        computer.Save(bytes);
        state = states.Add(bytes.ToArray());
        Notice = $"saved {state}";
    }

    void LoadState(string path)
    {
        using var bytes = new MemoryStream(InputFile.Read(path, StateEnvelope.LengthLimit));
        speaker.Disconnect();
        try
        {
            computer.Load(bytes);
            (Notice, IsPaused) = ($"loaded {Visible.Text(path)}", false);
        }
        catch (MachineException failure)
        {
            Warn($"{path}: {failure.Message}");
        }
        speaker.Connect(audible: !IsFast);
    }

    void Warn(string message)
    {
        Notice = Visible.Text(message);
        settings.Report(new(Severity.Warning, null, message));
    }
}
