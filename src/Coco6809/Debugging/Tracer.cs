using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Text;

namespace Coco6809.Debugging;

[Flags]
enum TraceKinds
{
    None = 0,
    SystemCalls = 1,
    Instructions = 2,
}

/// <summary>Writes a line for each system call as it returns, or for each instruction before it runs.</summary>
sealed class Tracer(TraceKinds kinds, SourceMap sources, Action<string> writeLine) : GuestObserver(Interest.Execute)
{
    /// <summary>
    /// An intercept routine or a SWI2 handler need never return, and what it leaves must not pile up.
    /// </summary>
    const int MostPending = 100;

    sealed record PendingCall(SystemCall Code, int ReturnAddress, int Stack, string Text);

    /// <summary>
    /// By process. An intercept routine may make calls while the one that it interrupted has yet to return.
    /// </summary>
    readonly Dictionary<int, Stack<PendingCall>> pending = [];

    public override bool Executing(int address, long cycle)
    {
        int process = System.CurrentProcess;
        if (process == 0)
            return true;
        if (pending.TryGetValue(process, out var calls) && calls.TryPeek(out var last)
            && last.ReturnAddress == address && last.Stack == System.Cpu.S)
        {
            writeLine($"{calls.Pop().Text} = {CallText.Result(last.Code, System.Cpu.Registers, Peek)}");
        }
        var call = CallAt(address);
        if (kinds.HasFlag(TraceKinds.Instructions))
        {
            string text = call is null
                ? Disassembler.Decode(Peek, address, System.Cpu.Model).Text
                : $"os9     {Definitions.CallName((int)call)}";
            writeLine($"[{process}] {cycle - System.FirstCycle,8} {Place(address)}  {text,-24} "
                + $"{System.Cpu.Registers.Describe(System.Cpu.Model)}");
        }
        if (kinds.HasFlag(TraceKinds.SystemCalls) && call is { } code)
            BeginCall(process, code, address);
        return true;
    }

    protected override void Ended()
    {
        foreach (int process in pending.Keys)
            Abandon(process);
    }

    void BeginCall(int process, SystemCall code, int address)
    {
        string text = $"[{process}] {Place(address)}  {CallText.Request(code, System.Cpu.Registers, Peek)}";
        if (code is SystemCall.Exit or SystemCall.Chain)
        {
            Abandon(process);
            writeLine(text);
            return;
        }
        if (!pending.TryAdd(process, []) && pending[process].Count == MostPending)
            Abandon(process);
        pending[process].Push(new(code, (address + 3) & 0xFFFF, System.Cpu.S, text));
    }

    void Abandon(int process)
    {
        while (pending.TryGetValue(process, out var calls) && calls.TryPop(out var call))
            writeLine($"{call.Text} did not return");
    }

    string Place(int address)
    {
        var place = System.Locate(address);
        return Visible.Text(sources.LineAt(place)?.Location.ToString() ?? place.ToString());
    }
}
