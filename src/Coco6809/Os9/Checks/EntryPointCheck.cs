using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Os9.Checks;

/// <summary>A stay of the system's thread in a module, from where it came in.</summary>
/// <param name="Name">Of the entry point; null if it came in anywhere else.</param>
/// <param name="Depth">How many frames there were, of which the innermost <paramref name="Began"/> then.</param>
sealed record Visit(Os9Module Module, CodePlace Place, string? Name, Registers Registers, int Depth, long Began)
{
    public const string Interrupt = "the interrupt routine";

    /// <summary>U was a device's static storage.</summary>
    public bool HasStorage => Name is not null && Module.Type == ModuleType.Driver;

    /// <summary>The instruction that masked the interrupts which are masked now and were not at the entry.</summary>
    public CodePlace? MaskedBy { get; set; }
}

/// <summary>Checks that an entry point of a driver or a file manager leaves the system as it should.</summary>
sealed class EntryPointCheck(CheckedSystem thread, SystemModuleRules rules)
{
    const int Masks = ConditionCodes.IrqMask | ConditionCodes.FirqMask;

    /// <summary>A caller that has not used a register by then has no use for it.</summary>
    const int LongestReliance = 30;

    static readonly Holder[] Kept = [Holder.X, Holder.Y, Holder.U, Holder.Dp];

    /// <summary>By the address of a status register, how often in a row its routine has left it asking.</summary>
    readonly Dictionary<int, int> unanswered = [];
    readonly Dictionary<Holder, CodePlace> writers = [];
    (Visit Visit, CodePlace Return, RegisterSet Changed, int Left)? returned;
    CodePlace previous;

    Processor Cpu => thread.Cpu;

    /// <summary>Called before each instruction of a visit. True if it is the return that ends it.</summary>
    public bool Returns(Visit visit, Site site)
    {
        returned = null;
        visit.MaskedBy = (Cpu.Cc & ~visit.Registers.Cc & Masks) == 0 ? null : visit.MaskedBy ?? previous;
        previous = site.Place;
        foreach (var register in Kept)
        {
            if ((site.Writes & register.Registers()) != 0)
                writers[register] = site.Place;
        }
        if (visit.Name is null || site.Flow != Flow.Return)
            return false;
        int slot = Cpu.S + StackOrder.Size(site.Value) - 2, excess = visit.Registers.S - slot;
        if (excess > 0 && (thread.Calls.At(slot - 1).Length > visit.Depth
            || (excess > 1 && thread.Locate(thread.Word(slot)).Module is { HasEntry: true })))
        {
            return false;
        }
        if (excess == 0)
            Leave(visit, site);
        else
            Unbalanced(visit, site, excess);
        return true;
    }

    public void Calling(Visit visit, Step step)
    {
        if (step.SystemCall == (int)SystemCall.Sleep && visit.Name is not null)
            CheckMasks(visit, step.Place, Cpu.Cc, "sleeps");
    }

    /// <summary>Called before each instruction outside the given modules, to see what the caller relies on.</summary>
    public void FollowCaller(Site site)
    {
        if (returned is not var (visit, place, changed, left))
            return;
        if (left == LongestReliance)
            changed = Kept.Where(each => Value(Cpu.Registers, each) != Value(visit.Registers, each))
                .Aggregate(RegisterSet.None, (all, each) => all | each.Registers());
        var used = site.Operation == Operation.Push ? RegisterSet.None : site.Reads & changed;
        if (Array.Find(Kept, each => (used & each.Registers()) != 0) is not Holder.D and var register)
        {
            string name = $"{register}".ToUpperInvariant();
            thread.Warn(
                CheckKinds.EntryRegister,
                writers.GetValueOrDefault(register, place),
                $"this changes {name}, which the caller of {visit.Name} relies on: it uses it at {site.Place}",
                $"save {name}, and restore it before the return",
                new(place, "it returned here"));
        }
        changed &= ~(site.Writes | used);
        returned = left > 0 && changed != 0 && site.Flow != Flow.ReturnFromInterrupt
            ? (visit, place, changed, left - 1)
            : null;
    }

    public void ForgetCaller() => returned = null;

    static int Value(in Registers registers, Holder register) => register switch
    {
        Holder.X => registers.X,
        Holder.Y => registers.Y,
        Holder.U => registers.U,
        _ => registers.Dp,
    };

    void Unbalanced(Visit visit, Site site, int excess) => thread.Warn(
        CheckKinds.EntryStack,
        site.Place,
        $"{visit.Name} returns with {Math.Abs(excess)} {(Math.Abs(excess) == 1 ? "byte" : "bytes")} "
        + (excess > 0 ? "still on the stack" : "too many pulled from the stack"),
        "pull what was pushed, on every way to the return");

    void Leave(Visit visit, Site site)
    {
        returned = (visit, site.Place, RegisterSet.None, LongestReliance);
        CheckMasks(visit, site.Place, (site.Value & StackOrder.Cc) != 0 ? thread.Pages.Read(Cpu.S) : Cpu.Cc, "returns");
        if (visit.Name == Visit.Interrupt)
            CheckAnswered(visit);
        if (visit.Name != "Term")
            return;
        foreach (var (what, remedy, request) in rules.Resources.TakeLeft(visit.Registers.U, visit.Module))
        {
            thread.Warn(
                CheckKinds.TermLeak,
                request ?? site.Place,
                $"Term does not give back {what}{(request is null ? "" : ", asked for here")}",
                $"call {remedy} in Term",
                request is null ? null : new(site.Place, "Term returned here"));
        }
    }

    void CheckMasks(Visit visit, CodePlace place, int cc, string verb)
    {
        if ((cc & ~visit.Registers.Cc & Masks) == 0)
            return;
        thread.Warn(
            CheckKinds.MaskedInterrupts,
            place,
            $"{visit.Name} {verb} with interrupts masked, and they were not when it was entered",
            "restore CC, or clear the masks with `andcc`",
            visit.MaskedBy is { } masker ? new(masker, "they were masked here") : null);
    }

    void CheckAnswered(Visit visit)
    {
        foreach (var entry in rules.System.Interrupts().Where(each => each.Routine.Address == visit.Place.Address))
        {
            bool stillAsks = ((thread.Target.Peek(entry.Status) ^ entry.Flip) & entry.Mask) != 0;
            int count = unanswered[entry.Status] = stillAsks ? unanswered.GetValueOrDefault(entry.Status) + 1 : 0;
            if (count != SystemModuleRules.EndlessRequests)
                continue;
            thread.Warn(
                CheckKinds.UnacknowledgedInterrupt,
                visit.Place,
                $"this routine has run {count} times in a row, and ${entry.Status:X4} still asks for an interrupt",
                "read or write the register that clears the request");
        }
    }
}
