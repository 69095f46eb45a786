namespace Coco6809.Disks.Tapes;

/// <summary>A block on a tape: $55 $3C, the type, the length, the data, their sum, $55.</summary>
sealed record TapeBlock(byte Type, byte[] Data)
{
    public const byte NameType = 0x00, DataType = 0x01, EndType = 0xFF;
    public const int LongestData = 255;

    const byte Sync = 0x3C;

    /// <summary>In microseconds. Tandy's ROM writes cycles of about 485 and 915.</summary>
    const int LongestOne = 650;

    /// <summary>Whether its checksum is right.</summary>
    public bool IsSound { get; init; } = true;

    /// <summary>The half-cycle after its sync byte, on the tape where it was found.</summary>
    public int Start { get; init; }

    /// <summary>The half-cycle after its checksum.</summary>
    public int End { get; init; }

    public byte Checksum => (byte)(Type + Data.Length + Data.Sum(value => value));

    /// <summary>A tape's blocks, in order. A recording may have either polarity, and may change it.</summary>
    public static List<TapeBlock> Find(Tape tape)
    {
        List<TapeBlock> found = [];
        foreach (var block in Find(tape.Halves, 0).Concat(Find(tape.Halves, 1)).OrderBy(each => each.Start))
        {
            if (found.Count == 0 || block.Start >= found[^1].End)
                found.Add(block);
            else if (block.IsSound && !found[^1].IsSound)
                found[^1] = block;
        }
        return found;
    }

    /// <summary>BASIC stops the motor around a name block, and between the blocks of a file that has gaps.</summary>
    public static IEnumerable<(TapeBlock Block, bool NeedsLeader)> MarkLeaders(IEnumerable<TapeBlock> blocks)
    {
        bool hasGaps = false, stopped = true;
        foreach (var block in blocks)
        {
            yield return (block, stopped || block.Type == NameType);
            hasGaps = block.Type == NameType ? TapeFile.FromNameBlock(block).HasGaps : hasGaps;
            stopped = hasGaps || block.Type != DataType;
        }
    }

    /// <summary>The bytes of the blocks, in runs that each begin with a leader.</summary>
    public static IEnumerable<byte[]> Runs(IEnumerable<TapeBlock> blocks)
    {
        List<byte> run = [];
        int end = 0;
        foreach (var (block, needsLeader) in MarkLeaders(blocks))
        {
            if (needsLeader || block.Start - end > Tape.LeaderBytes / 4 * Tape.HalvesPerByte)
            {
                if (run.Count > 0)
                    yield return [.. run];
                run = [.. Enumerable.Repeat(Tape.Leader, Tape.LeaderBytes)];
            }
            byte sum = block.IsSound ? block.Checksum : (byte)~block.Checksum;
            run.AddRange([Tape.Leader, Sync, block.Type, (byte)block.Data.Length, .. block.Data, sum, Tape.Leader]);
            end = block.End;
        }
        if (run.Count > 0)
            yield return [.. run];
    }

    /// <param name="at">0 or 1: the half with which a cycle is taken to begin.</param>
    static IEnumerable<TapeBlock> Find(List<int> halves, int at)
    {
        for (int window = 0; at < halves.Count;)
        {
            window = window >> 1 | Bit() << 15;
            if (window != (Sync << 8 | Tape.Leader))
                continue;
            int start = at;
            byte type = Byte();
            byte[] data = new byte[Byte()];
            for (int i = 0; i < data.Length; i++)
                data[i] = Byte();
            var block = new TapeBlock(type, data);
            bool isSound = Byte() == block.Checksum && at <= halves.Count + 1;
            // Noise can look like a sync byte, and seldom like a type too.
            if (isSound || type is NameType or DataType or EndType)
                yield return block with { IsSound = isSound, Start = start, End = Math.Min(at, halves.Count) };
            else
                at = start;
            window = 0;
        }

        int Bit() => (at += 2) <= halves.Count && (long)halves[at - 2] + halves[at - 1] <= LongestOne ? 1 : 0;

        byte Byte()
        {
            int value = 0;
            for (int bit = 0; bit < 8; bit++)
                value |= Bit() << bit;
            return (byte)value;
        }
    }
}
