using Coco6809.Cli.Run;
using Coco6809.Debugging.Sessions;
using Coco6809.Desktop;

namespace Coco6809.Cli.Debug;

/// <summary><c>coco debug --window</c>: the machine's picture while it runs, is stepped and stands still.</summary>
sealed class DebugWindow : IDisposable
{
    readonly DebugSession session;
    readonly DebugScreen screen;

    public DebugWindow(DebugSession session, string name)
    {
        this.session = session;
        screen = ProgramWindow.Open(() =>
            new DebugScreen(session.Target.Machine!, ProgramWindow.Settings(name, default)));
        session.Attend = () =>
        {
            bool changedInput = screen.KeepPace();
            if (screen.WantsStop)
                session.RequestPause();
            return changedInput;
        };
    }

    /// <summary>
    /// Keeps the window alive while another thread waits for the user. Some hosts draw only on the first.
    /// </summary>
    public T ShowWhile<T>(Func<T> wait)
    {
        var waiting = Task.Run(wait);
        screen.ShowStopped(session.HasEnded ? "ended" : "stopped", until: () => waiting.IsCompleted);
        return waiting.GetAwaiter().GetResult();
    }

    public void Dispose() => screen.Dispose();
}
