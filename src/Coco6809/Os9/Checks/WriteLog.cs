using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Formats;
using Coco6809.Targets;

namespace Coco6809.Os9.Checks;

/// <summary>Notes what the main process writes to any path, and stops where that departs from an earlier run.</summary>
sealed class WriteLog(WriteLog? earlier) : TargetObserver(Interest.Execute)
{
    const int MostWrites = 1 << 22;

    readonly List<int> hashes = [];

    /// <summary>Where the module and the data were, in words.</summary>
    public string Placement { get; private set; } = "";

    public int Count => hashes.Count;

    public override bool Executing(int address, long cycle)
    {
        if (Placement == "")
            Placement = $"module ${address - Target.Locate(address).Offset:X4}, data ${Target.Cpu.U:X4}";
        if ((SystemCall?)Target.Os!.CallAt(address) is not ({ } call and (SystemCall.Write or SystemCall.WritLn))
            || Target.Thread != Target.MainThread || Count == MostWrites)
        {
            return true;
        }
        hashes.Add(Hash(call));
        if (earlier is null || Count > earlier.Count || earlier.hashes[Count - 1] == hashes[^1])
            return true;
        Verdict = new(OutcomeKind.Check, 0, "this writes something else", Stop: Target.StopAt(address));
        return false;
    }

    int Hash(SystemCall call)
    {
        var (cpu, hash) = (Target.Cpu, new HashCode());
        hash.Add(cpu.A);
        for (int i = 0; i < cpu.Y; i++)
        {
            hash.Add(Peek(cpu.X + i));
            if (call == SystemCall.WritLn && Peek(cpu.X + i) == '\r')
                break;
        }
        return hash.ToHashCode();
    }
}
