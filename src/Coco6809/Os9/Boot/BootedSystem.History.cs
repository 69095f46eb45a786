namespace Coco6809.Os9.Boot;

// Going back, and forward again to the present. The machine repeats itself, given the host's replies a second time.
sealed partial class BootedSystem
{
    const int ReplyWeight = 64;

    readonly List<(long Cycle, HostReply Reply)> replies = [];
    long forgottenReplies, nextReply;

    /// <summary>The cycle that the run had reached when it last went back.</summary>
    long present = -1;
    bool keepsJournal;
    RunOutcome? finalOutcome;

    public long PauseAt { get; set; } = long.MaxValue;

    public long JournalWeight { get; private set; }

    bool IsInPast => Cpu.Cycles < present;

    public void Save(Stream stream)
    {
        if (!keepsJournal)
        {
            var live = Host;
            (Host, keepsJournal) = (request => Journalled(live, request), true);
        }
        var writer = new BinaryWriter(stream);
        long[] counts = [nextReply, signalsSent, lastExitStatus, quietFrames, callsWhenQuiet, .. callCounts];
        foreach (long value in counts)
            writer.Write(value);
        Computer.Save(stream);
    }

    public void Load(Stream stream)
    {
        present = Math.Max(present, Cpu.Cycles);
        var reader = new BinaryReader(stream);
        (nextReply, signalsSent, lastExitStatus) =
            (reader.ReadInt64(), (int)reader.ReadInt64(), (int)reader.ReadInt64());
        (quietFrames, callsWhenQuiet) = ((int)reader.ReadInt64(), reader.ReadInt64());
        for (int call = 0; call < callCounts.Length; call++)
            callCounts[call] = reader.ReadInt64();
        Computer.Load(stream);
        watch.ForgetFault();
        outcome = null;
    }

    public void ForgetBefore(long cycle)
    {
        int count = 0;
        while (count < replies.Count && replies[count].Cycle < cycle)
            JournalWeight -= WeightOf(replies[count++].Reply);
        replies.RemoveRange(0, count);
        forgottenReplies += count;
    }

    static int WeightOf(HostReply reply) => ReplyWeight + (reply.Bytes?.Length ?? 0);

    HostReply Journalled(Func<HostRequest, HostReply> live, HostRequest request)
    {
        int index = (int)(nextReply++ - forgottenReplies);
        if (index == replies.Count)
        {
            replies.Add((Cpu.Cycles, live(request)));
            JournalWeight += WeightOf(replies[^1].Reply);
        }
        return replies[index].Reply;
    }
}
