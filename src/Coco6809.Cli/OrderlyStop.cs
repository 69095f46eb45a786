using System.Runtime.InteropServices;

namespace Coco6809.Cli;

/// <summary>
/// Turns Ctrl-C and a request to terminate into a cancellation, so that a run can end in good order.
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
    public void Catch() => registrations = Array.ConvertAll(
        [PosixSignal.SIGINT, PosixSignal.SIGTERM], signal => PosixSignalRegistration.Create(signal, Handle));

    public void Dispose()
    {
        Array.ForEach(registrations, registration => registration.Dispose());
        ended.TrySetResult();
    }

    void Handle(PosixSignalContext context)
    {
        if (source.IsCancellationRequested)
            return;
        source.Cancel();
        context.Cancel = ended.Task.Wait(Grace);
    }
}
