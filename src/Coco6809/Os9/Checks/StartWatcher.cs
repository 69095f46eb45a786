using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Formats;
using Coco6809.Targets;

namespace Coco6809.Os9.Checks;

/// <summary>Stops a trial run at signs that the CPU is running something that is not code.</summary>
/// <param name="entry">The offset in the subject that ought to be code.</param>
sealed class StartWatcher(Os9Module subject, int entry) : TargetObserver(Interest.Execute)
{
    CodeSites<Site> sites = null!;

    public bool PrintedEntry { get; private set; }

    /// <summary>The latest instruction of any process was an F$Sleep with no limit.</summary>
    public bool AwaitsSignal { get; private set; }

    public override bool Executing(int address, long cycle)
    {
        if (Target.IsInSystem)
            return true;
        bool isNew = false;
        var site = sites.Find(address) ?? sites.Resolve(address, out isNew);
        if (LoadsCode(site))
            sites.Forget();
        AwaitsSignal = site.SystemCall == (int)SystemCall.Sleep && Target.Cpu.X == 0;
        PrintedEntry = Prints(site);
        string? fault = PrintedEntry ? $"the entry, ${entry:X4}, points at data: the program prints those bytes"
            : isNew ? NotCode(site)
            : null;
        if (fault is not null)
            Verdict = new(OutcomeKind.Crashed, 0, fault, Stop: Target.StopAt(address));
        return fault is null;
    }

    protected override void Attached() => sites = new(Target);

    string? NotCode(Site site)
    {
        if (site.Place.Image?.DataAt(site.Place.Offset) is { } part)
            return $"ran into {part}, which is data";
        var bytes = Enumerable.Range(site.Address, Math.Min(site.Length, 2)).Select(at => $"${Peek(at):X2}");
        return site.IsDocumented || IsProbe(site) ? null : $"ran an undocumented opcode ({string.Join(' ', bytes)})";
    }

    /// <summary>
    /// The 6309's CLRD and COMD, which a 6809 runs as CLRA and COMA, tell a program which CPU it has.
    /// </summary>
    bool IsProbe(Site site) => Peek(site.Address) == 0x10 && Peek(site.Address + 1) is 0x4F or 0x43;

    /// <summary>Some text runs as harmless instructions, and gives itself away only by being printed.</summary>
    bool Prints(Site site)
    {
        if (site.Place.Image != subject || (SystemCall?)site.SystemCall is not (SystemCall.Write or SystemCall.WritLn))
            return false;
        int start = Target.Cpu.X - (site.Address - site.Place.Offset);
        return start >= Os9Module.ExecutableHeaderSize && start <= entry && start + Target.Cpu.Y > entry
            && (site.SystemCall == (int)SystemCall.Write || !subject.Bytes.AsSpan(start..entry).Contains((byte)'\r'));
    }
}
