using Coco6809.Cpu;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Debugging;

[Flags]
enum TraceKinds
{
    None = 0,
    SystemCalls = 1,
    Instructions = 2,

    /// <summary>The machine traces these itself.</summary>
    DriveWire = 4,
}

/// <summary>Writes a line for each system call as it returns, or for each instruction before it runs.</summary>
sealed class Tracer(TraceKinds kinds, SourceMap sources, Action<string> writeLine) : TargetObserver(Interest.Execute)
{
    /// <summary>
    /// An intercept routine or a SWI2 handler need never return, and what it leaves must not pile up.
    /// </summary>
    const int MostPending = 100;

    sealed record PendingCall(int Code, int ReturnAddress, int Stack, string Text);

    /// <summary>
    /// By process. An intercept routine may make calls while the one that it interrupted has yet to return.
    /// </summary>
    readonly Dictionary<int, Stack<PendingCall>> pending = [];

    int? previous;
    bool wasInterrupted;

    public override void Vectoring(int vector) => wasInterrupted = true;

    public override bool Executing(int address, long cycle)
    {
        if (Target.IsInSystem)
            return true;
        var (thread, cpu, os) = (Target.Thread, Target.Cpu, Target.Os);
        if (pending.TryGetValue(thread, out var calls) && calls.TryPeek(out var last)
            && last.ReturnAddress == address && last.Stack == cpu.S)
        {
            writeLine($"{calls.Pop().Text} = {os!.DescribeResult(last.Code)}");
        }
        int? call = os?.CallAt(address);
        if (kinds.HasFlag(TraceKinds.Instructions))
        {
            string text = call is { } named
                ? $"os9     {os!.CallName(named)}"
                : Disassembler.Decode(Peek, address, cpu.Model).Text;
            writeLine($"{(os is null ? "" : $"[{thread}] ")}{cycle - Target.FirstCycle,8} {Place(address)}  {text,-24} "
                + cpu.Registers.Describe(cpu.Model));
        }
        if (kinds.HasFlag(TraceKinds.SystemCalls) && call is { } code)
            BeginCall(thread, code, address);
        else if (kinds.HasFlag(TraceKinds.SystemCalls) && os is null)
            TraceRomCall(address);
        return true;
    }

    protected override void Ended()
    {
        foreach (int process in pending.Keys)
            Abandon(process);
    }

    void BeginCall(int process, int code, int address)
    {
        string text = $"[{process}] {Place(address)}  {Target.Os!.DescribeRequest(code)}";
        if (Target.Os.TraitsOf(code).HasFlag(CallTraits.NeverReturns))
        {
            Abandon(process);
            writeLine(text);
            return;
        }
        if (!pending.TryAdd(process, []) && pending[process].Count == MostPending)
            Abandon(process);
        pending[process].Push(new(code, (address + IOsView.CallLength) & 0xFFFF, Target.Cpu.S, text));
    }

    /// <summary>With no operating system, what a program asks for is a routine of the ROM.</summary>
    void TraceRomCall(int address)
    {
        bool isInRom = Target.IsSystemCode(address);
        if (isInRom && previous is { } from && InstructionDecoder.Decode(Peek, from, Target.Cpu.Model) is var made
            && made.Flow is Flow.Call or Flow.Jump && !wasInterrupted)
        {
            writeLine($"{Place(from)}  ROM ${address:X4}  {Target.Cpu.Registers.Describe(Target.Cpu.Model)}");
        }
        (previous, wasInterrupted) = (isInRom ? null : address, false);
    }

    void Abandon(int process)
    {
        while (pending.TryGetValue(process, out var calls) && calls.TryPop(out var call))
            writeLine($"{call.Text} did not return");
    }

    string Place(int address)
    {
        var place = Target.Locate(address);
        return Visible.Text(sources.LineAt(place)?.Location.ToString() ?? place.ToString());
    }
}
