using System.Runtime.InteropServices;
using Coco6809.Host;

namespace Coco6809.Cli;

/// <summary>
/// Turns Ctrl-C, a closed terminal and a request to terminate into a cancellation, so that a run can end in good order.
/// Should that hang, as on a pipe that nobody reads, a second signal or a few seconds end the process.
/// </summary>
sealed class OrderlyStop : IDisposable
{
    static readonly TimeSpan Grace = TimeSpan.FromSeconds(5);

    readonly TaskCompletionSource ended = new();

    // Never disposed of, for a signal may be under way on another thread when the run ends.
    readonly CancellationTokenSource source = new();
    PosixSignalRegistration[] registrations = [];

    public CancellationToken Token => source.Token;

    public void Request() => source.Cancel();

    /// <summary>Until this is called, the signals end the process at once.</summary>
    public void Catch()
    {
        Interruptions.StopsInOrder = true;
        registrations = Array.ConvertAll(
            [PosixSignal.SIGHUP, PosixSignal.SIGINT, PosixSignal.SIGQUIT, PosixSignal.SIGTERM],
            signal => PosixSignalRegistration.Create(signal, Handle));
    }

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        Interruptions.StopsInOrder = false;
        ended.TrySetResult();
    }

    void Handle(PosixSignalContext context)
    {
        // A terminal that closes sends SIGHUP, and then its shell sends another.
        if (!source.IsCancellationRequested || context.Signal == PosixSignal.SIGHUP)
        {
            source.Cancel();
            context.Cancel = ended.Task.Wait(Grace);
        }
        if (!context.Cancel)
            Interruptions.GiveUp();
    }
}
