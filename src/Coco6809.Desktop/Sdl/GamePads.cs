using Coco6809.Desktop.Input;
using SDL;
using static SDL.SDL_GamepadAxis;
using static SDL.SDL_GamepadButton;
using static SDL.SDL3;

namespace Coco6809.Desktop.Sdl;

/// <summary>The game pads and other joysticks, in the order in which they were plugged in.</summary>
sealed unsafe class GamePads : IDisposable
{
    readonly List<SDL_JoystickID> pads = [];

    /// <summary>SDL then announces each one that is already there. If it fails, there are simply none.</summary>
    public GamePads() => SDL_InitSubSystem(SDL_InitFlags.SDL_INIT_GAMEPAD);

    /// <summary>To SDL, a game pad is a joystick for which it has a mapping.</summary>
    public void Add(SDL_JoystickID id)
    {
        if (!pads.Contains(id) && (SDL_IsGamepad(id) ? SDL_OpenGamepad(id) != null : SDL_OpenJoystick(id) != null))
            pads.Add(id);
    }

    public void Remove(SDL_JoystickID id)
    {
        if (!pads.Remove(id))
            return;
        if (SDL_GetGamepadFromID(id) is var pad && pad is not null)
            SDL_CloseGamepad(pad);
        else
            SDL_CloseJoystick(SDL_GetJoystickFromID(id));
    }

    public Stick Read(int index)
    {
        if (index >= pads.Count)
            return default;
        var pad = SDL_GetGamepadFromID(pads[index]);
        return pad is null ? ReadUnmapped(SDL_GetJoystickFromID(pads[index])) : Read(pad);
    }

    public void Dispose() => SDL_QuitSubSystem(SDL_InitFlags.SDL_INIT_GAMEPAD);

    /// <summary>The first two axes and the first hat steer. The buttons are 1 and 2 by turns.</summary>
    static Stick ReadUnmapped(SDL_Joystick* stick)
    {
        uint hat = SDL_GetNumJoystickHats(stick) > 0 ? SDL_GetJoystickHat(stick, 0) : 0u;
        return new(Axis(0, SDL_HAT_LEFT, SDL_HAT_RIGHT), Axis(1, SDL_HAT_UP, SDL_HAT_DOWN), IsDown(0), IsDown(1));

        double Axis(int axis, uint less, uint more) =>
            Stick.PadAxis(SDL_GetJoystickAxis(stick, axis), (hat & less) != 0, (hat & more) != 0);

        bool IsDown(int first)
        {
            for (int button = first; button < SDL_GetNumJoystickButtons(stick); button += 2)
            {
                if (SDL_GetJoystickButton(stick, button))
                    return true;
            }
            return false;
        }
    }

    static Stick Read(SDL_Gamepad* pad)
    {
        return new(
            Axis(SDL_GAMEPAD_AXIS_LEFTX, SDL_GAMEPAD_BUTTON_DPAD_LEFT, SDL_GAMEPAD_BUTTON_DPAD_RIGHT),
            Axis(SDL_GAMEPAD_AXIS_LEFTY, SDL_GAMEPAD_BUTTON_DPAD_UP, SDL_GAMEPAD_BUTTON_DPAD_DOWN),
            IsDown(SDL_GAMEPAD_BUTTON_SOUTH) || IsDown(SDL_GAMEPAD_BUTTON_WEST),
            IsDown(SDL_GAMEPAD_BUTTON_EAST) || IsDown(SDL_GAMEPAD_BUTTON_NORTH));

        bool IsDown(SDL_GamepadButton button) => SDL_GetGamepadButton(pad, button);

        double Axis(SDL_GamepadAxis axis, SDL_GamepadButton less, SDL_GamepadButton more) =>
            Stick.PadAxis(SDL_GetGamepadAxis(pad, axis), IsDown(less), IsDown(more));
    }
}
