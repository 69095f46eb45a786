using System.Buffers.Text;
using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Debugging.Sessions;
using Coco6809.Symbols;

namespace Coco6809.Cli.Dap;

/// <summary>The requests for bytes and instructions, by their addresses in the running process.</summary>
sealed class MemoryRequests(DebugSession session, ClientPlaces places)
{
    const int AddressSpace = 0x10000, LongestInstruction = 5;

    Inspector Inspector => session.Inspector;

    public JsonObject Read(Arguments arguments)
    {
        int address = ClientPlaces.Address(arguments, "memoryReference"),
            wanted = Math.Max(arguments.Number("count") ?? 0, 0);
        int count = address < 0 ? 0 : Math.Clamp(End(address) - address, 0, wanted);
        return new()
        {
            ["address"] = address >= 0 && address < End(address) ? ClientPlaces.Reference(address) : $"{address}",
            ["data"] = Convert.ToBase64String(count == 0 ? [] : Inspector.Read(address, count)),
            ["unreadableBytes"] = address < 0 ? (int)Math.Min(-(long)address, wanted) : wanted - count,
        };
    }

    public JsonObject Write(Arguments arguments)
    {
        int address = ClientPlaces.Address(arguments, "memoryReference");
        byte[] bytes = arguments.RequiredText("data") is var data && Base64.IsValid(data)
            ? Convert.FromBase64String(data)
            : throw new DebuggerException("`data` must be Base64");
        // A partial write stops at the first byte that cannot be written.
        int count = address < 0 ? 0 : Math.Clamp(End(address) - address, 0, bytes.Length);
        if (count < bytes.Length && arguments.Flag("allowPartial") != true)
            throw new DebuggerException("that is neither all inside the 64K that the CPU sees, nor physical memory");
        Inspector.Write(address, bytes[..count]);
        return new() { ["bytesWritten"] = count };
    }

    /// <summary>
    /// Addresses wrap round, as the CPU's do, so there are always as many instructions as were asked for.
    /// </summary>
    public JsonObject Disassemble(Arguments arguments)
    {
        int first = arguments.Number("instructionOffset") ?? 0, count = arguments.Number("instructionCount") ?? 0;
        if (first is < -AddressSpace or > AddressSpace || count > AddressSpace)
            throw new DebuggerException($"memory has only {AddressSpace} bytes");
        List<int> starts = [ClientPlaces.Address(arguments, "memoryReference") & 0xFFFF];
        for (int i = first; i < 0; i++)
            starts.Add(Previous(starts[^1]));
        starts.Reverse();
        while (starts.Count <= Math.Max(first, 0) + count)
            starts.Add((starts[^1] + Inspector.Disassemble(starts[^1]).Length) & 0xFFFF);
        return new() { ["instructions"] = Frames.List(starts.Skip(first).Take(count), Instruction) };
    }

    /// <summary>An address above the CPU's is physical.</summary>
    int End(int address) => address < AddressSpace ? AddressSpace : session.Target.Map.PhysicalSize;

    /// <summary>Without a source line to say, the longest instruction that ends there.</summary>
    int Previous(int address)
    {
        var before = session.Target.Locate((address - 1) & 0xFFFF);
        int length = session.Sources.LineAt(before) is { Kind: LineKind.Instruction } line
            ? before.Offset - line.Offset + 1
            : Enumerable.Range(1, LongestInstruction)
                .LastOrDefault(size => Inspector.Disassemble(address - size).Length == size, 1);
        return (address - length) & 0xFFFF;
    }

    JsonObject Instruction(int address)
    {
        var (instruction, place) = (Inspector.Disassemble(address), session.Target.Locate(address));
        var result = new JsonObject
        {
            ["address"] = ClientPlaces.Reference(address),
            ["instructionBytes"] = string.Join(
                ' ', Inspector.Read(address, instruction.Length).Select(each => $"{each:X2}")),
            ["instruction"] = instruction.Text,
        };
        if (session.Sources.LabelAt(place) is (var name, 0))
            result["symbol"] = name;
        if (session.Sources.LineAt(place) is { Location: var location })
            (result["location"], result["line"]) = (places.Source(location), places.ToClient(location.Line));
        return result;
    }
}
