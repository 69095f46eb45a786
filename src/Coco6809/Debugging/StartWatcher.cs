using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Os9;

namespace Coco6809.Debugging;

/// <summary>Stops a trial run at signs that the CPU is running something that is not code.</summary>
/// <param name="entry">The offset in the subject that ought to be code.</param>
sealed class StartWatcher(Os9Module subject, int entry) : GuestObserver(Interest.Execute)
{
    readonly Dictionary<Os9Module, bool[]> cleared = [];
    PlaceCache places;

    public bool PrintedEntry { get; private set; }

    public override bool Executing(int address, long cycle)
    {
        if (System.CurrentProcess == 0)
            return true;
        var place = places.Locate(System, address, System.CurrentProcess);
        PrintedEntry = Prints(place, address);
        string? fault = PrintedEntry
            ? $"the entry, ${entry:X4}, points at data: the program prints those bytes"
            : NotCode(place);
        if (fault is not null)
            Verdict = new(OutcomeKind.Crashed, 0, fault, Stop: System.StopAt(address));
        return fault is null;
    }

    public override void Vectoring(int vector) => places.Forget();

    string? NotCode(CodePlace place)
    {
        if (place.Module is not { } module)
            return Undocumented(place.Address);
        if (!cleared.TryGetValue(module, out bool[]? offsets))
            cleared[module] = offsets = new bool[module.Size];
        if (offsets[place.Offset])
            return null;
        offsets[place.Offset] = true;
        string? part = place.Offset < Os9Module.ExecutableHeaderSize && module.CanBeForked ? "header"
            : place.Offset >= module.NameOffset && place.Offset < module.NameEnd ? "name"
            : place.Offset >= module.CrcOffset ? "CRC"
            : null;
        return part is null ? Undocumented(place.Address) : $"ran into the module's {part}, which is data";
    }

    string? Undocumented(int address)
    {
        var instruction = Disassembler.Decode(Peek, address, System.Cpu.Model);
        if (instruction.IsDocumented)
            return null;
        var bytes = Enumerable.Range(address, Math.Min(instruction.Length, 2)).Select(at => $"${Peek(at):X2}");
        return $"ran an undocumented opcode ({string.Join(' ', bytes)})";
    }

    /// <summary>Some text runs as harmless instructions, and gives itself away only by being printed.</summary>
    bool Prints(CodePlace place, int address)
    {
        if (place.Module != subject || CallAt(address) is not (SystemCall.Write or SystemCall.WritLn))
            return false;
        int start = System.Cpu.X - (address - place.Offset);
        return start >= Os9Module.ExecutableHeaderSize && start <= entry && start + System.Cpu.Y > entry
            && (CallAt(address) == SystemCall.Write || !subject.Bytes.AsSpan(start..entry).Contains((byte)'\r'));
    }
}
