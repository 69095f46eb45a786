using System.Runtime.InteropServices;
using Coco6809.Hardware.Video;
using SDL;
using Silk.NET.OpenGL;
using static SDL.SDL3;

namespace Coco6809.Desktop.Sdl;

/// <summary>SDL itself, and its one window.</summary>
sealed unsafe class HostWindow : IDisposable
{
    const SDL_WindowFlags Kind = SDL_WindowFlags.SDL_WINDOW_OPENGL | SDL_WindowFlags.SDL_WINDOW_RESIZABLE
        | SDL_WindowFlags.SDL_WINDOW_HIGH_PIXEL_DENSITY | SDL_WindowFlags.SDL_WINDOW_HIDDEN;

    readonly GlScreen screen;
    SDL_Window* window;
    SDL_GLContextState* context;
    string title = "Coco6809";

    /// <exception cref="DesktopException">There is no SDL, display or OpenGL.</exception>
    public HostWindow(bool fullScreen)
    {
        StartVideo();
        try
        {
            bool embedded = false;
            if (Open(SDL_GLProfile.SDL_GL_CONTEXT_PROFILE_CORE, 3, 2) is { } fault
                && !(embedded = Open(SDL_GLProfile.SDL_GL_CONTEXT_PROFILE_ES, 3, 0) is null))
                throw new DesktopException($"the window needs OpenGL 3.2 or OpenGL ES 3.0: {fault}");
            screen = new(GL.GetApi(name => SDL_GL_GetProcAddress(name)), embedded);
        }
        catch (DesktopException)
        {
            SDL_Quit();
            throw;
        }
        SDL_GL_SetSwapInterval(1);
        SDL_SetWindowMinimumSize(window, 160, 120);
        IsFullScreen = fullScreen;
        SDL_ShowWindow(window);
    }

    public bool IsFullScreen
    {
        get => (SDL_GetWindowFlags(window) & SDL_WindowFlags.SDL_WINDOW_FULLSCREEN) != 0;
        set => SDL_SetWindowFullscreen(window, value);
    }

    /// <summary>Whether keys also send their text. That brings up input methods, which a game does not want.</summary>
    public bool TakesText
    {
        get => SDL_TextInputActive(window);
        set
        {
            if (value != TakesText)
                _ = value ? SDL_StartTextInput(window) : SDL_StopTextInput(window);
        }
    }

    /// <summary>In the mouse's units, which on a dense display are not pixels.</summary>
    public Viewport PictureArea
    {
        get
        {
            int width, height;
            SDL_GetWindowSize(window, &width, &height);
            return Viewport.Fit(width, height);
        }
    }

    /// <summary>Finer than <see cref="Thread.Sleep(TimeSpan)"/>, which on Windows may overshoot by a frame.</summary>
    public static void Sleep(TimeSpan time) => SDL_DelayNS((ulong)time.TotalNanoseconds);

    public void Show(Frame picture, string newTitle)
    {
        if (newTitle != title)
            SDL_SetWindowTitle(window, title = newTitle);
        if ((SDL_GetWindowFlags(window) & SDL_WindowFlags.SDL_WINDOW_MINIMIZED) != 0)
            return;
        int width, height;
        SDL_GetWindowSizeInPixels(window, &width, &height);
        screen.Draw(picture, Viewport.Fit(width, height));
        SDL_GL_SwapWindow(window);
    }

    public void Dispose()
    {
        screen.Dispose();
        SDL_GL_DestroyContext(context);
        SDL_DestroyWindow(window);
        SDL_Quit();
    }

    static void StartVideo()
    {
        try
        {
            // The command line handles Ctrl-C, for headless runs too.
            SDL_SetHint(SDL_HINT_NO_SIGNAL_HANDLERS, "1");
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            string library = OperatingSystem.IsWindows() ? "SDL3.dll"
                : OperatingSystem.IsMacOS() ? "libSDL3.dylib"
                : "libSDL3.so";
            string path = Path.Join(AppContext.BaseDirectory, library);
            throw new DesktopException(File.Exists(path)
                ? $"the system cannot load {path}: {LoadFailure(path) ?? failure.Message}"
                : $"the window needs {library}, which belongs in {AppContext.BaseDirectory}");
        }
        // Otherwise a held key opens macOS's menu of accents. It must be set before SDL_Init.
        SDL_SetHint(SDL_HINT_MAC_PRESS_AND_HOLD, "0");
        SDL_SetHint(SDL_HINT_APP_NAME, "Coco6809");
        if (!SDL_Init(SDL_InitFlags.SDL_INIT_VIDEO))
            throw new DesktopException($"there is no display for the window: {SDL_GetError()}");
        // With no display SDL falls back on a driver whose windows no one can see.
        if (SDL_GetCurrentVideoDriver() is "offscreen" or "dummy" or "evdev"
            && string.IsNullOrEmpty(SDL_GetHint(SDL_HINT_VIDEO_DRIVER)))
        {
            SDL_Quit();
            throw new DesktopException("there is no display for the window");
        }
    }

    /// <summary>
    /// The loader's reason for this one file, without .NET's advice and the other places that it tried.
    /// </summary>
    static string? LoadFailure(string path)
    {
        try
        {
            NativeLibrary.Load(path);
            return null;
        }
        catch (Exception failure) when (failure is DllNotFoundException or BadImageFormatException)
        {
            return failure.Message.Trim().Split('\n')[^1].Replace($"{path}: ", "");
        }
    }

    /// <summary>Returns what went wrong, if anything.</summary>
    string? Open(SDL_GLProfile profile, int major, int minor)
    {
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_PROFILE_MASK, (int)profile);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MAJOR_VERSION, major);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_CONTEXT_MINOR_VERSION, minor);
        SDL_GL_SetAttribute(SDL_GLAttr.SDL_GL_DEPTH_SIZE, 0);
        SDL_Rect desktop = default;
        SDL_GetDisplayUsableBounds(SDL_GetPrimaryDisplay(), &desktop);
        var (width, height) = Viewport.FirstSize(desktop.h);
        window = SDL_CreateWindow(title, width, height, Kind);
        if (window is not null && (context = SDL_GL_CreateContext(window)) is not null)
            return null;
        string fault = SDL_GetError() ?? "";
        if (window is not null)
            SDL_DestroyWindow(window);
        return fault;
    }
}
