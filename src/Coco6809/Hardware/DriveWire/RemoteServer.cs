using System.Net.Sockets;
using Coco6809.Hardware.Board;

namespace Coco6809.Hardware.DriveWire;

/// <summary>
/// The user's own DriveWire server, over TCP. Every byte in either direction is kept with its time. After a debugger
/// has gone back, the guest meets the same bytes at the same times, and the server hears nothing twice.
/// </summary>
sealed class RemoteServer(Socket socket) : DriveWireLink
{
    /// <summary>In each direction. Past it, the connection is closed.</summary>
    public const int MostBytes = 32 << 20;

    const int PatienceSeconds = 5;

    readonly List<(long Time, byte Value)> arrivals = [], sendings = [];
    readonly byte[] piece = new byte[4096];
    int taken, sent, traced;

    /// <summary>The latest time at which the socket was used. What is no later comes from the journal.</summary>
    long present = -1, lastWait;

    /// <summary>Why the connection ended early, if it did.</summary>
    public string? Fault { get; private set; }

    /// <param name="address">HOST:PORT, with brackets around an IPv6 address.</param>
    /// <exception cref="MachineException">That is no address, or nothing answers there.</exception>
    public static RemoteServer Connect(string address)
    {
        int colon = address.LastIndexOf(':');
        if (colon < 1 || !ushort.TryParse(address.AsSpan(colon + 1), out ushort port) || port == 0)
            throw new MachineException("it must be HOST:PORT, such as localhost:65504");
        var socket = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
        try
        {
            using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(PatienceSeconds));
            socket.ConnectAsync(address[..colon].Trim('[', ']'), port, patience.Token).AsTask().GetAwaiter()
                .GetResult();
            socket.SendTimeout = PatienceSeconds * 1000;
            return new(socket);
        }
        catch (Exception failure) when (failure is SocketException or OperationCanceledException or ArgumentException)
        {
            socket.Dispose();
            string reason = failure is OperationCanceledException ? "no answer came" : failure.Message;
            throw new MachineException($"cannot connect: {reason}");
        }
    }

    public void Close()
    {
        TraceSendings();
        socket.Dispose();
    }

    public override void Send(byte value, long time)
    {
        if (sent < sendings.Count && sendings[sent] == (time, value))
        {
            sent++;
            return;
        }
        // The guest has taken another way than before, so the rest of the journal is no longer its future.
        if (time <= present)
        {
            sendings.RemoveRange(sent, sendings.Count - sent);
            arrivals.RemoveRange(taken, arrivals.Count - taken);
            (traced, lastWait) = (sent, time);
        }
        sendings.Add((present = time, value));
        sent = sendings.Count;
        Use(() => socket.Send([value]));
    }

    /// <summary>
    /// A guest that waits is held to real time, a millisecond at a time. Otherwise it would time out long before a
    /// server could answer.
    /// </summary>
    public override void Poll(long time)
    {
        if (time <= present || taken < arrivals.Count)
            return;
        present = time;
        if (time - lastWait < Ticks.PerMillisecond)
            return;
        lastWait = time;
        TraceSendings();
        Use(() =>
        {
            if (!socket.Poll(TimeSpan.FromMilliseconds(1), SelectMode.SelectRead))
                return;
            int count = socket.Receive(piece);
            if (count == 0)
                Fault = "the server closed the connection";
            arrivals.AddRange(piece.Take(count).Select(value => (time, value)));
            TraceBytes("received", piece.Take(count));
        });
    }

    public override byte? Waiting(long time) =>
        taken < arrivals.Count && arrivals[taken].Time <= time ? arrivals[taken].Value : null;

    public override void Take(long time) => taken++;

    /// <summary>The journal is not in a state, so one from another run goes on from the present.</summary>
    public override void Serialize(StateCodec state)
    {
        taken = Math.Min(state.Value(taken, 0, int.MaxValue), arrivals.Count);
        sent = Math.Min(state.Value(sent, 0, int.MaxValue), sendings.Count);
    }

    void Use(Action action)
    {
        if (Math.Max(arrivals.Count, sendings.Count) > MostBytes)
            Fault ??= $"more than {MostBytes >> 20} MB passed in one direction";
        try
        {
            if (Fault is null)
                action();
        }
        catch (Exception failure) when (failure is SocketException or ObjectDisposedException)
        {
            Fault = $"the connection was lost: {failure.Message}";
        }
    }

    void TraceSendings()
    {
        TraceBytes("sent", sendings.Skip(traced).Select(each => each.Value));
        traced = sendings.Count;
    }

    void TraceBytes(string direction, IEnumerable<byte> bytes)
    {
        const int Shown = 16;
        if (Trace is null || bytes.Count() is not (> 0 and var count))
            return;
        string first = string.Join(' ', bytes.Take(Shown).Select(value => $"${value:X2}"));
        Trace($"{direction} {first}{(count > Shown ? $" ... ({count} bytes)" : "")}");
    }
}
