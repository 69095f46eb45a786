using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using System.Runtime.InteropServices;
using SDL;
using static SDL.SDL3;

namespace Coco6809.Desktop.Sdl;

/// <summary>
/// While a window is dragged or resized on Windows, SDL_PollEvent does not return. SDL then sends "exposed" events to
/// its watchers on a timer, and they may draw (SDL's page AppFreezeDuringDrag).
/// </summary>
sealed unsafe class DragWatch : IDisposable
{
    readonly Action work;
    readonly nint handle;
    ExceptionDispatchInfo? failure;
    bool isWorking;

    /// <param name="work">Called again and again during a drag.</param>
    public DragWatch(Action work)
    {
        (this.work, handle) = (work, GCHandle.ToIntPtr(GCHandle.Alloc(this)));
        SDL_AddEventWatch(&Watch, handle);
    }

    /// <summary>An exception cannot pass through SDL, so it waits for this call.</summary>
    public void ThrowIfFailed() => failure?.Throw();

    public void Dispose()
    {
        SDL_RemoveEventWatch(&Watch, handle);
        GCHandle.FromIntPtr(handle).Free();
    }

    [UnmanagedCallersOnly(CallConvs = [typeof(CallConvCdecl)])]
    static SDLBool Watch(nint handle, SDL_Event* next)
    {
        const int DuringDrag = 1;
        if (next->Type == SDL_EventType.SDL_EVENT_WINDOW_EXPOSED && next->window.data1 == DuringDrag)
            ((DragWatch)GCHandle.FromIntPtr(handle).Target!).Work();
        return true;
    }

    void Work()
    {
        if (isWorking || failure is not null)
            return;
        isWorking = true;
        try
        {
            work();
        }
        catch (Exception thrown)
        {
            failure = ExceptionDispatchInfo.Capture(thrown);
        }
        isWorking = false;
    }
}
