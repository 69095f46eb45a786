using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Isa;

namespace Coco6809.Analysis;

/// <summary>An instruction of the source, and where it leads.</summary>
sealed record FlowNode : DecodedInstruction
{
    public PlacedStatement Statement { get; set; } = null!;

    /// <summary>The code after the SWI2 of an <c>os9</c>.</summary>
    public SystemCall? Call { get; set; }

    /// <summary>The instruction whose bytes come next.</summary>
    public FlowNode? Following { get; set; }

    /// <summary>What comes next if that is no instruction.</summary>
    public PlacedStatement? FollowingData { get; set; }

    public FlowNode? Preceding { get; set; }

    /// <summary>Where it branches, jumps or calls, if that is an instruction of this source.</summary>
    public FlowNode? Goal { get; set; }

    public bool IsCalled { get; set; }

    public bool IsBranchedTo { get; set; }

    /// <summary>It may be reached in a way that cannot be seen, such as through a table.</summary>
    public bool IsOpen { get; set; }

    /// <summary>An OS-9 program starts here.</summary>
    public bool IsStart { get; set; }

    /// <summary>What holds on every path to it; null if no path leads to it.</summary>
    public KnownState? Known { get; set; }

    public string? Label => Address == Statement.Place.Address ? Statement.Label : null;

    /// <summary>For a conditional branch: whether it is taken, if the flags are known.</summary>
    public bool? Outcome => Flow == Flow.Branch ? Known?.Decides(this) : null;

    public bool MayGoOn => !EndsFlow && Call is not (SystemCall.Exit or NextProcess) && Outcome != true;

    public bool MayBranch => Flow == Flow.Jump || (Flow == Flow.Branch && Outcome != false);

    /// <summary>
    /// It runs code that is not seen and may do anything: a software interrupt that is no system call.
    /// </summary>
    public bool IsTrap => (Flow == Flow.SoftwareInterrupt && Call is null)
        || (Operation == Operation.Exchange && (Subject == Holder.Pc || Source == Holder.Pc));

    const SystemCall NextProcess = (SystemCall)0x2D;

    // Nodes point at each other in rings, which a record's own comparison would follow.
    public bool Equals(FlowNode? other) => ReferenceEquals(this, other);

    public override int GetHashCode() => Statement.Line.Order;

    public override string ToString() => $"{Statement.Line.Location}";
}
