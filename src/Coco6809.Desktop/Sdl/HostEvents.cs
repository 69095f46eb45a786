using Coco6809.Desktop.Input;
using SDL;
using static SDL.SDL_EventType;
using static SDL.SDL3;

namespace Coco6809.Desktop.Sdl;

/// <summary>Hands SDL's events to the controls.</summary>
sealed unsafe class HostEvents(HostWindow window, Controls controls) : IDisposable
{
    readonly GamePads pads = new();

    /// <summary>Takes all events, and tells whether one was a new key press or the closing of the window.</summary>
    public static bool Dismissed()
    {
        SDL_Event next;
        while (SDL_PollEvent(&next))
        {
            if (next.Type == SDL_EVENT_QUIT || (next.Type == SDL_EVENT_KEY_DOWN && !next.key.repeat))
                return true;
        }
        return false;
    }

    /// <summary>Takes all events. False once the window is closed.</summary>
    public bool Dispatch()
    {
        window.TakesText = !controls.Keys.IsRaw;
        SDL_Event next;
        while (SDL_PollEvent(&next))
        {
            if (next.Type == SDL_EVENT_QUIT)
                return false;
            Handle(next);
        }
        if (controls.IsPaused)
            controls.Keys.Clear();
        (controls.Pads, controls.Mouse) = ((pads.Read(0), pads.Read(1)), ReadMouse());
        return true;
    }

    public void Dispose() => pads.Dispose();

    static HostKey Translate(SDL_KeyboardEvent key)
    {
        // The right Alt, and on a Mac both, make symbols.
        var alt = OperatingSystem.IsMacOS() ? SDL_Keymod.SDL_KMOD_NONE : SDL_Keymod.SDL_KMOD_LALT;
        return new(
            key.scancode,
            (uint)key.key is >= ' ' and <= '~' ? (char)key.key : '\0',
            If(SDL_Keymod.SDL_KMOD_SHIFT, Modifiers.Shift) | If(SDL_Keymod.SDL_KMOD_CTRL, Modifiers.Control)
            | If(alt, Modifiers.Alt) | If(SDL_Keymod.SDL_KMOD_GUI, Modifiers.System));

        Modifiers If(SDL_Keymod held, Modifiers modifier) => (key.mod & held) != 0 ? modifier : Modifiers.None;
    }

    void Handle(SDL_Event next)
    {
        switch (next.Type)
        {
            case SDL_EVENT_KEY_DOWN when next.key.repeat:
                controls.Keys.Repeated();
                break;
            case SDL_EVENT_KEY_DOWN:
                Press(Translate(next.key));
                break;
            // SDL also sends these for all keys when the window loses the focus.
            case SDL_EVENT_KEY_UP:
                controls.Keys.Up(next.key.scancode);
                controls.IsFast &= Shortcuts.For(Translate(next.key)) != Shortcut.FastForward;
                break;
            case SDL_EVENT_MOUSE_BUTTON_DOWN:
                var button = next.button.Button;
                controls.Click(button == SDLButton.SDL_BUTTON_LEFT, button == SDLButton.SDL_BUTTON_RIGHT);
                break;
            case SDL_EVENT_TEXT_INPUT:
                controls.Keys.Text(next.text.GetText() ?? "");
                break;
            case SDL_EVENT_JOYSTICK_ADDED:
                pads.Add(next.jdevice.which);
                break;
            case SDL_EVENT_JOYSTICK_REMOVED:
                pads.Remove(next.jdevice.which);
                break;
        }
    }

    void Press(HostKey key)
    {
        switch (Shortcuts.For(key))
        {
            case null:
                controls.Press(key);
                break;
            case Shortcut.FullScreen:
                window.IsFullScreen = !window.IsFullScreen;
                break;
            case Shortcut.Paste:
                controls.Paste(SDL_GetClipboardText() ?? "");
                break;
            case { } shortcut:
                controls.Perform(shortcut);
                break;
        }
    }

    Stick ReadMouse()
    {
        float x, y;
        var buttons = SDL_GetMouseState(&x, &y);
        var (across, down) = window.PictureArea.Locate(x, y);
        return new(
            2 * across - 1,
            2 * down - 1,
            (buttons & SDL_MouseButtonFlags.SDL_BUTTON_LMASK) != 0,
            (buttons & SDL_MouseButtonFlags.SDL_BUTTON_RMASK) != 0);
    }
}
