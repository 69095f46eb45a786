using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>Output that a run is known to give, and the byte of it to be accounted for.</summary>
sealed record WatchedOutput(int Path, byte[] Bytes, int Offset);

/// <summary>Watches a run that is known to go wrong, and notes which instructions had a hand in the result.</summary>
sealed class Witness(WatchedOutput? output) : TargetObserver(Interest.Execute | Interest.Write)
{
    const int TrailLength = 20, MostChanges = 10_000;

    readonly Dictionary<int, CodePlace[]> stores = [];
    readonly Dictionary<int, CodePlace> calls = [];
    readonly List<CodePlace> trail = [];
    readonly Queue<(Registers Before, CodePlace Place)> changes = [];
    CodeSites<Site> sites = null!;
    CodePlace current;
    int process, printed;

    /// <summary>
    /// The first process's last instructions, oldest first. Each is there once, so loops take little room.
    /// </summary>
    public IEnumerable<CodePlace> Trail => trail;

    /// <summary>The call that printed the watched byte; if it never came, the last one that printed anything.</summary>
    public CodePlace? Printer { get; private set; }

    /// <summary>
    /// The <see cref="LastStore"/> of the watched byte, or its own place if it is a constant in a module.
    /// </summary>
    public IReadOnlyList<CodePlace> Origin { get; private set; } = [];

    public (CodePlace Place, SystemCall Call, int Error)? LastFailedCall { get; private set; }

    /// <summary>The instruction that last stored a byte, after the few that led up to it; empty if none did.</summary>
    public IReadOnlyList<CodePlace> LastStore(int physicalAddress) => stores.GetValueOrDefault(physicalAddress) ?? [];

    /// <summary>
    /// The instruction of the first process that gave a register or flag the value that it ended with.
    /// </summary>
    public CodePlace? LastChange(string register, Registers final)
    {
        int Read(Registers registers) => RegisterNames.Read(register, registers, CpuModel.Hd6309)!.Value.Number;
        return changes.LastOrDefault(each => Read(each.Before) != Read(final)).Place is { Image: not null } place
            ? place
            : null;
    }

    public override bool Executing(int address, long cycle)
    {
        if ((process = Target.Thread) >= Target.SystemThread)
            return true;
        var cpu = Target.Cpu;
        var running = sites.At(address);
        current = running.Place;
        if (calls.Remove(process, out var site) && site.Address + 3 == address && (cpu.Cc & ConditionCodes.Carry) != 0)
            LastFailedCall = (site, (SystemCall)Peek(address - 1), cpu.B);
        if (process == Target.MainThread)
            Remember(cpu.Registers);
        if ((SystemCall?)running.SystemCall is not { } call)
            return true;
        if (LoadsCode(running))
            sites.Forget();
        calls[process] = current;
        if (call is SystemCall.Write or SystemCall.WritLn && cpu.A == output?.Path && printed <= output.Offset)
            Printing(output, cpu.X, cpu.Y, call == SystemCall.WritLn);
        return true;
    }

    public override void Writing(int address, int value)
    {
        // A real kernel's stores are not the program's, and count as nobody's.
        if (process < Target.SystemThread)
            stores[Target.Map.Translate(address)] = process == Target.MainThread ? [.. trail] : [current];
        else
            stores.Remove(Target.Map.Translate(address));
    }

    public override void SystemWrote(int physicalAddress, int length)
    {
        for (int index = 0; index < length; index++)
            stores.Remove(physicalAddress + index);
    }

    protected override void Attached() => sites = new(Target);

    void Remember(Registers before)
    {
        if (!trail.Remove(current) && trail.Count == TrailLength)
            trail.RemoveAt(0);
        trail.Add(current);
        if (changes.Count == MostChanges)
            changes.Dequeue();
        changes.Enqueue((before, current));
    }

    void Printing(WatchedOutput watched, int start, int count, bool isLine)
    {
        int length = 0;
        while (length < count && !(isLine && length > 0 && Peek(start + length - 1) == '\r'))
        {
            // The path has been redirected.
            if (printed + length >= watched.Bytes.Length || watched.Bytes[printed + length] != Peek(start + length))
                return;
            length++;
        }
        Printer = current;
        int address = (start + watched.Offset - printed) & 0xFFFF;
        if ((printed += length) <= watched.Offset)
            return;
        Origin = Target.Locate(address) is { Image: not null } constant ? [constant]
            : LastStore(Target.Map.Translate(address));
    }
}
