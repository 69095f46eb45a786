using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Text;

namespace Coco6809.Analysis;

/// <summary>Decodes a source's instructions, and joins each to those that it leads to.</summary>
static class FlowGraph
{
    const int LongestInstruction = 5, LongestTableEntry = 5, SystemCallOpcode = 0x103F;

    /// <summary>No call has this code. It stands for an imported one with a name that is not OS-9's.</summary>
    public const SystemCall ImportedCall = (SystemCall)0xFF;

    /// <summary>In the order of the source.</summary>
    public static List<FlowNode> Build(IReadOnlyList<PlacedStatement> statements)
    {
        List<FlowNode> nodes = new(statements.Count);
        // Null where overlays have several instructions.
        Dictionary<AreaAddress, FlowNode?> byPlace = new(statements.Count);
        FlowNode? last = null;
        foreach (var statement in statements)
        {
            if (last is not null && statement.Place != last.Statement.Place with { Address = last.Next })
                last = null;
            if (statement.Kind != StatementKind.Instruction)
            {
                last?.FollowingData = statement;
                last = null;
                continue;
            }
            foreach (var node in Decode(statement))
            {
                (node.Preceding, last) = (last, node);
                node.Preceding?.Following = node;
                var place = statement.Place with { Address = node.Address };
                if (!byPlace.TryAdd(place, node))
                {
                    byPlace[place]?.IsOpen = true;
                    (byPlace[place], node.IsOpen) = (null, true);
                }
                nodes.Add(node);
            }
        }
        foreach (var node in nodes)
            Join(node, byPlace);
        MarkStarts(statements, byPlace);
        MarkOpen(nodes);
        return nodes;
    }

    /// <summary>One instruction, or the several of an idiom such as <c>aba</c>.</summary>
    public static IEnumerable<FlowNode> Decode(PlacedStatement statement)
    {
        int start = statement.Place.Address;
        int Peek(int address) =>
            ((address - start) & 0xFFFF) is var at && at < statement.Bytes.Length ? statement.Bytes.Span[at] : 0;
        for (int at = 0; at < statement.Bytes.Length;)
        {
            var node = InstructionDecoder.Decode<FlowNode>(Peek, (start + at) & 0xFFFF, statement.Cpu);
            node.Statement = statement;
            if (node.Opcode?.Code == SystemCallOpcode && statement.Bytes.Length > node.Length)
            {
                node.Call = statement.IsLinked ? CallNamed(statement) : (SystemCall)statement.Bytes.Span[node.Length];
                node.Length++;
            }
            at += node.Length;
            yield return node;
        }
    }

    /// <summary>NitrOS-9's libraries import the calls' codes.</summary>
    static SystemCall CallNamed(PlacedStatement statement) =>
        (SystemCall?)Definitions.FindCall(SourceText.ToText(LinePart.Subject(statement.Line).Span)) ?? ImportedCall;

    static void Join(FlowNode node, Dictionary<AreaAddress, FlowNode?> byPlace)
    {
        var statement = node.Statement;
        if (node.Target is not { } target)
            return;
        var named = statement.IsLinked ? statement.LinkedTo
            : statement.IsInSection && node.Mode != AddressingMode.Relative8 ? null
            : statement.Place with { Address = target };
        for (int back = 0; back < LongestInstruction && named is { } place; back++)
        {
            if (byPlace.GetValueOrDefault(place with { Address = place.Address - back }) is not { } found)
                continue;
            if (back == 0 && node.Destination is not null)
            {
                node.Goal = found;
                found.IsCalled |= node.Flow == Flow.Call;
                found.IsBranchedTo |= node.Flow != Flow.Call;
            }
            else if (back < found.Length && (node.Destination is not null || node.Base == Holder.Pc))
            {
                // An operand may hide another instruction, or be written to.
                found.IsOpen = true;
                found.Following?.IsOpen |= back > 0;
            }
            return;
        }
    }

    static void MarkStarts(IReadOnlyList<PlacedStatement> statements, Dictionary<AreaAddress, FlowNode?> byPlace)
    {
        const int ProgramInMachineCode = 0x11;
        foreach (var statement in statements)
        {
            var place = statement.Place;
            if (statement.Kind == StatementKind.ModuleHeader
                && statement.Bytes.Span is [_, _, _, _, _, _, ProgramInMachineCode, _, _, var high, var low, ..])
            {
                place = place with { Address = place.Address + (high << 8 | low) };
            }
            else if (statement is not { Label: "__start", IsInSection: true })
            {
                continue;
            }
            byPlace.GetValueOrDefault(place)?.IsStart = true;
        }
    }

    /// <summary>It jumps at once, or is padded to its size.</summary>
    static bool LooksLikeEntry(FlowNode node) => node.Flow == Flow.Jump
        || node.Following is { Flow: Flow.Jump } or { Mnemonic: "nop" } or { Following.Mnemonic: "nop" };

    /// <summary>
    /// The entries of a table of branches have no labels. A table is taken to start at an open instruction, and to go
    /// on for as long as the flow ends every few bytes.
    /// </summary>
    static void MarkOpen(List<FlowNode> nodes)
    {
        // A computed jump may take its offsets from a table of plain numbers.
        bool computesJumps = nodes.Exists(each => each is
        { Operation: Operation.Jump or Operation.Call, Base: not (Holder.Zero or Holder.Pc or Holder.Dp) });
        int? entryStart = null;
        foreach (var node in nodes)
        {
            bool startsRun = node.Preceding is not { MayGoOn: true };
            bool isInTable = startsRun && node.Address - entryStart is > 0 and <= LongestTableEntry;
            bool isSeen = node.IsCalled || node.IsBranchedTo;
            node.IsOpen |= node.Statement.IsAddressTaken || node.Preceding is null
                || (startsRun && !isSeen && (isInTable || computesJumps || node.Statement.FollowsConditional));
            // Code that another build has in a conditional may branch to any label.
            node.IsOpen |= node.Label is not null && !isSeen;
            if (isInTable || (node.IsOpen && (startsRun || node.Statement.IsAddressTaken) && LooksLikeEntry(node)))
                entryStart = node.Address;
        }
    }
}
