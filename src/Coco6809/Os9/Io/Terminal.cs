using Coco6809.Os9.Kernel;
using Coco6809.Targets;

namespace Coco6809.Os9.Io;

/// <summary>
/// What all paths to /Term share: the keys typed ahead, who hears the signal keys, and the screen's state.
/// </summary>
sealed class Terminal(HostTerminal host)
{
    const int MostKeysAhead = 1 << 16;

    Process? lastUser;
    TerminalOptions lastOptions = new(TerminalOptions.Defaults);

    public HostTerminal Host => host;

    public ScreenCodes Screen { get; } = new();

    public Queue<byte> Keys { get; } = new();

    public bool IsListening { get; private set; }

    /// <summary>Who asked, with SS.SSig, to be told of the next key.</summary>
    public (Process Process, int Signal)? KeyWatcher { get; set; }

    /// <summary>
    /// Until a guest wants keys or signals the terminal is left as it is, and Ctrl-C simply ends the run.
    /// </summary>
    public void Listen()
    {
        if (IsListening || !host.HasKeys)
            return;
        host.Listen();
        IsListening = true;
    }

    public void UsedBy(Process process, TerminalOptions options) => (lastUser, lastOptions) = (process, options);

    public void TakeKeys(Scheduler scheduler)
    {
        while (IsListening && Keys.Count < MostKeysAhead && host.TakeKey() is { } key)
        {
            if (key != 0 && (key == lastOptions.InterruptKey || key == lastOptions.AbortKey))
                SignalLastUser(scheduler, key == lastOptions.AbortKey ? Scheduler.Abort : Scheduler.Interrupt);
            else
                Keys.Enqueue(key);
        }
        if (Keys.Count == 0)
            return;
        scheduler.WakeAll(this);
        if (KeyWatcher is var (watcher, signal) && watcher.State != ProcessState.Dead)
            scheduler.Send(watcher, signal);
        KeyWatcher = null;
    }

    /// <summary>If that process has gone, its parent, which is usually the shell, stands in for it.</summary>
    void SignalLastUser(Scheduler scheduler, int signal)
    {
        var target = lastUser;
        while (target is { State: ProcessState.Dead })
            target = target.Parent;
        scheduler.Send(target ?? scheduler.All[0], signal);
    }
}
