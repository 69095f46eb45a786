using System.Numerics;
using System.Runtime.InteropServices;
using Coco6809.Cpu;

namespace Coco6809.Debugging;

/// <summary>
/// Several observers on one bus, asked in order, but with those that need calls last. The first to refuse an
/// instruction gives the verdict.
/// </summary>
sealed class ObserverGroup : TargetObserver
{
    readonly TargetObserver[] members;

    ObserverGroup(TargetObserver[] members) : base(Interest.None)
    {
        this.members = members;
        var all = MemoryMarshal.Cast<Interest, Vector<byte>>(Interests);
        foreach (var member in members)
        {
            var own = MemoryMarshal.Cast<Interest, Vector<byte>>(member.Interests);
            for (int index = 0; index < all.Length; index++)
                all[index] |= own[index];
        }
    }

    public override CallsNeeded CallsNeeded => members[^1].CallsNeeded;

    /// <summary>Those that are not null, as one. Their interests must not grow afterwards.</summary>
    public static TargetObserver? Of(params TargetObserver?[] observers) =>
        observers.OfType<TargetObserver>().OrderBy(each => each.CallsNeeded).ToArray() switch
        {
            [] => null,
            [var only] => only,
            var several => new ObserverGroup(several),
        };

    public override bool Executing(int address, long cycle)
    {
        foreach (var member in members)
        {
            if ((member.Interests[address] & Interest.Execute) != 0 && !member.Executing(address, cycle))
            {
                Verdict = member.Verdict;
                return false;
            }
        }
        return true;
    }

    public override void Read(int address, int value)
    {
        foreach (var member in members)
        {
            if ((member.Interests[address] & Interest.Read) != 0)
                member.Read(address, value);
        }
    }

    public override void Writing(int address, int value)
    {
        foreach (var member in members)
        {
            if ((member.Interests[address] & Interest.Write) != 0)
                member.Writing(address, value);
        }
    }

    public override void SystemWrote(int physicalAddress, int length)
    {
        foreach (var member in members)
            member.SystemWrote(physicalAddress, length);
    }

    public override void Vectoring(int vector)
    {
        foreach (var member in members)
            member.Vectoring(vector);
    }

    public override void Repeating(long cycle)
    {
        foreach (var member in members)
            member.Repeating(cycle);
    }

    protected override void Attached()
    {
        foreach (var member in members)
            Share(member, LeadsCalls && member == members[^1]);
    }

    protected override void Ended()
    {
        foreach (var member in members)
            End(member);
    }
}
