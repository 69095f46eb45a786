using Coco6809.Hardware.Board;
using Coco6809.Symbols;
using Coco6809.Targets;
using static Coco6809.Debugging.Checks.ShadowMemory;

namespace Coco6809.Debugging.Checks;

/// <summary>
/// The rules for a program that has the machine to itself. All memory is its own. Only its variables start unset,
/// because the rest may hold what the firmware or an earlier program left there on purpose.
/// </summary>
sealed class CheckedMachine : CheckedThread
{
    /// <summary>BASIC's variables and text screen, which a source may name with <c>rmb</c>.</summary>
    const int BasicStart = 0x100, BasicEnd = 0x600;

    /// <summary>
    /// The SAM maps memory in pieces no smaller than this. The GIME has a last page of its own as well.
    /// </summary>
    const int SmallestBank = 0x1000, ConstantPage = 0xFE00;

    const int EmptyRun = 8;

    /// <summary>For ROM and the I/O page. Nothing writes to it.</summary>
    static readonly long[] Unwritable = NewPage(Readable);

    /// <summary>By physical page, so that what is known of a byte follows it from one CPU address to another.</summary>
    readonly Dictionary<int, long[]> ram = [];
    readonly int[] mapped = new int[0x10000 / MemoryMap.PageSize];
    readonly CodeImage[] images;
    bool mayHaveRemapped;

    public CheckedMachine(Checker checker) : base(checker, 0)
    {
        images = [.. Target.Images().Select(each => each.Image)];
        (Stacks, IoStart) = (new(Sources, images, Cpu.S), Target.Machine is null ? 0x10000 : MemoryMap.IoPage);
        Array.Fill(mapped, -1);
        Remap();
        foreach (var section in images.SelectMany(Sources.Sections).Distinct()
            .Where(each => each.Space == AddressSpace.Data))
        {
            foreach (var line in section.Lines)
                Unset(section.Address + line.Offset, line.Length);
        }
    }

    public override string UnsetHint => "loading a program does not clear the room that `rmb` reserves, nor its stack";

    public override string WayToEnd => "RTS or branch";

    public override (string Name, int Distance)? VariableAt(int address) =>
        images.Select(image => Sources.VariableAt(image, address)).FirstOrDefault(each => each is not null);

    public override bool IsData(int address) => Locate(address).Image is null;

    public override void Grant(int start, int end)
    {
        for (int address = start; address < end; address++)
        {
            if ((Shadow[address] & Writable) != 0)
                Shadow[address] = Owned;
        }
    }

    public override void Resume(int address)
    {
        if (mayHaveRemapped)
            Remap();
        base.Resume(address);
    }

    public override void Inspect(Step step)
    {
        if (step.Place.Image is null && ((ushort)Shadow[step.Address] != 0 || IsEmpty(step.Address)))
            RanIntoNothing(step.Address);
        else
            Code.Inspect(step);
    }

    /// <summary>A write to ROM is lost, and harms nothing. One to a device may switch banks.</summary>
    public override bool Allows(int address, long access)
    {
        const int FirstSlotAddress = 0xFF40;
        if (address >= FirstSlotAddress)
            (mayHaveRemapped, SettledAs) = (true, -1);
        return false;
    }

    public override bool MayHoldCode(int address) => Target.IsSystemCode(address)
        || (address >= BasicEnd && address < IoStart && (ushort)Shadow[address] == 0 && !IsEmpty(address)
            && VariableAt(address) is null);

    /// <summary>The ROM has no faults of its own here, but it may act on an unset value that it was given.</summary>
    public override int? Blame(int address, CheckKinds kind, CheckCause? cause) =>
        !Target.IsSystemCode(address) ? address
        : kind == CheckKinds.Unset && cause is { Place.Image: not null }
            && Calls.Callers(Cpu.S).TakeWhile(frame => frame.Kind == Debugging.Calls.FrameKind.Call)
                .FirstOrDefault(frame => frame.Place.Image is not null) is { Place.Image: not null } call
            ? call.Place.Address
        : null;

    public override void Vectoring()
    {
        Resume(Cpu.Pc);
        new StackFlow(this).Interrupted();
    }

    void RanIntoNothing(int address)
    {
        bool fellIn =
            Steps.Latest(Previous) is { EndsFlow: false, Flow: not Isa.Flow.Call } last && last.Next == address;
        Faults.Fail(
            CheckKinds.ExecuteData,
            $"{(fellIn ? "ran on into" : "jump to")} {Faults.NameOf(address)}, which holds no code",
            fellIn ? $"look for a missing {WayToEnd}" : null,
            at: Previous);
    }

    /// <summary>RAM holds zeros until it is written, and no program has NEG four times over.</summary>
    bool IsEmpty(int address) => Enumerable.Range(address, EmptyRun).All(at => Pages.Read(at) == 0);

    void Unset(int start, int length)
    {
        for (int address = start; address < Math.Min(start + length, IoStart); address++)
        {
            // What is not zero has been loaded or written already.
            bool isBasics = Target.Machine is not null && address is >= BasicStart and < BasicEnd;
            if (!isBasics && (Shadow[address] & Writable) != 0 && Pages.Read(address) == 0 && IsData(address))
                Shadow[address] = Owned | Taint.NeverSet.Bits;
        }
    }

    void Remap()
    {
        mayHaveRemapped = false;
        for (int bank = 0; bank < ConstantPage; bank += SmallestBank)
            Remap(bank, Math.Min(bank + SmallestBank, ConstantPage));
        Remap(ConstantPage, MemoryMap.IoPage);
        Remap(MemoryMap.IoPage, 0x10000);
    }

    void Remap(int start, int end)
    {
        if (mapped[start / MemoryMap.PageSize] == Target.Map.Translate(start))
            return;
        for (int address = start; address < end; address += MemoryMap.PageSize)
        {
            int physical = mapped[address / MemoryMap.PageSize] = Target.Map.Translate(address);
            Shadow.Map(address, physical >= Target.Map.RamSize || address >= IoStart
                ? Unwritable
                : ram.GetValueOrDefault(physical) ?? (ram[physical] = NewPage(Owned)));
        }
    }
}
