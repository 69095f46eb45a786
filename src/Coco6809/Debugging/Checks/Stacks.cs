using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Symbols;

namespace Coco6809.Debugging.Checks;

/// <summary>The most bytes that a stack has held, and how many it has room for.</summary>
readonly record struct StackUse(int Depth, int Room);

/// <summary>A stack that starts below <paramref name="Top"/> and may reach down to <paramref name="Floor"/>.</summary>
sealed record StackArea(int Top, int Floor)
{
    public int Low = Top;
}

/// <summary>A process's stacks: the one that it was given, and those that it has set up itself.</summary>
sealed class Stacks
{
    /// <summary>Code that uses S as a pointer would otherwise add one for each address.</summary>
    const int MostAreas = 32;

    readonly List<StackArea> areas = [];
    readonly List<(int Start, int End)> variables = [];
    readonly int dataStart;

    public Stacks(SourceMap sources, ProcessInfo process, int top)
    {
        dataStart = process.DataStart;
        var module = process.Program;
        int[] named = [.. NamedOffsets(sources, module).Select(offset => dataStart + offset).Order()];
        int floor = dataStart;
        foreach (var section in sources.Sections(module).Where(each => each.Space == AddressSpace.Data))
        {
            // A `mod` source reserves its stack among its variables; only the code tells which are which.
            bool mayHoldStack = section.Name == "data";
            IEnumerable<(int Offset, int Length)> parts = section.Lines.Count == 0
                ? [(0, section.Size)]
                : section.Lines.Select(line => (line.Offset, line.Length));
            foreach (var (offset, length) in parts.Where(part => part.Length > 0))
            {
                int start = dataStart + section.Address + offset, end = start + length;
                int at = Array.BinarySearch(named, start);
                bool isNamed = at >= 0 || (~at < named.Length && named[~at] < end);
                if (mayHoldStack ? !isNamed : !isNamed && end >= top)
                    continue;
                variables.Add((start, end));
                floor = mayHoldStack && end >= top ? floor : Math.Max(floor, end);
            }
        }
        areas.Add(Current = new(top, floor));
    }

    public StackArea Current { get; private set; }

    public StackUse Use => areas.MaxBy(area => area.Top - area.Low) is { } most
        ? new(most.Top - most.Low, Math.Max(most.Top - most.Floor, 0))
        : default;

    /// <summary>S has been loaded: to drop a frame, to go back to another stack, or to start a new one.</summary>
    /// <param name="inRoutine">A little below the lowest point so far is then a new frame, not a new stack.</param>
    public void Moved(int stack, bool inRoutine)
    {
        foreach (var area in areas)
        {
            if (stack <= area.Top && stack >= (inRoutine ? Math.Max(area.Floor + 1, area.Low - 256) : area.Low))
            {
                (Current, area.Low) = (area, Math.Min(area.Low, stack));
                return;
            }
        }
        if (areas.Count == MostAreas)
            areas.RemoveAt(MostAreas - 1);
        int floor = variables.Select(each => each.End).Where(end => end < stack).Append(dataStart).Max();
        areas.Add(Current = new(stack, stack > dataStart ? floor : 0));
    }

    /// <summary>Forgets what has been used so far, and measures from there.</summary>
    public void Restart(int top)
    {
        Moved(top, inRoutine: true);
        areas.Clear();
        areas.Add(Current = new(top, Current.Floor));
    }

    /// <summary>
    /// By the symbol and not the operand's value, since <c>buffer+SIZE</c> is where the next thing starts.
    /// </summary>
    static IEnumerable<int> NamedOffsets(SourceMap sources, Os9Module? module)
    {
        var names = sources.Lines(module)
            .Where(line => line.Operand?.Space == AddressSpace.Data && !SetsStack(module!, line))
            .Select(line => line.Operand!.Symbol)
            .Where(name => !name.Equals("stack", StringComparison.OrdinalIgnoreCase)).ToHashSet();
        return sources.Symbols(module)
            .Where(each => each.Section.Space == AddressSpace.Data && names.Contains(each.Symbol.Name))
            .Select(each => each.Value);
    }

    static bool SetsStack(Os9Module module, DebugLine line) =>
        line.Offset < module.Size && module.Bytes.AsSpan(line.Offset) is [0x32, ..] or [0x10, 0xCE, ..];
}
