using System.Runtime.CompilerServices;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

// Going back, and forward again to the present. The machine repeats itself, given the host's replies a second time.
sealed partial class BootedSystem
{
    const int ReplyWeight = 64;

    readonly Journal<StrongBox<HostReply>> replies = new();

    /// <summary>The cycle that the run had reached when it last went back.</summary>
    long present = -1;
    bool keepsJournal;

    public override long JournalWeight => replies.Weight;

    bool IsInPast => Cpu.Cycles < present;

    public override void Save(Stream stream)
    {
        if (!keepsJournal)
        {
            var live = Host;
            (Host, keepsJournal) = (request => Journalled(live, request), true);
        }
        var writer = new BinaryWriter(stream);
        long[] counts = [replies.Position, signalsSent, lastExitStatus, quietFrames, callsWhenQuiet, .. callCounts];
        foreach (long value in counts)
            writer.Write(value);
        writer.Write(isBooting);
        Computer.Save(stream);
    }

    public override void Load(Stream stream)
    {
        present = Math.Max(present, Cpu.Cycles);
        var reader = new BinaryReader(stream);
        (replies.Position, signalsSent, lastExitStatus) =
            (reader.ReadInt64(), (int)reader.ReadInt64(), (int)reader.ReadInt64());
        (quietFrames, callsWhenQuiet) = ((int)reader.ReadInt64(), reader.ReadInt64());
        for (int call = 0; call < callCounts.Length; call++)
            callCounts[call] = reader.ReadInt64();
        if (isBooting = reader.ReadBoolean())
            first = null!;
        Computer.Load(stream);
        watch.ForgetFault();
        Ending = null;
    }

    public override void ForgetBefore(long cycle) => replies.ForgetBefore(cycle);

    HostReply Journalled(Func<HostRequest, HostReply> live, HostRequest request)
    {
        if (replies.Next is { } earlier)
        {
            replies.Position++;
            return earlier.Value;
        }
        var reply = live(request);
        replies.Add(Cpu.Cycles, new(reply), ReplyWeight + (reply.Bytes?.Length ?? 0));
        return reply;
    }
}
