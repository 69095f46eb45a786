using System.Runtime.CompilerServices;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Debugging.Checks;

/// <summary>The most bytes that a stack has held, and how many it has room for.</summary>
readonly record struct StackUse(int Depth, int Room);

/// <summary>A stack that starts below <paramref name="Top"/> and may reach down to <paramref name="Floor"/>.</summary>
sealed record StackArea(int Top, int Floor)
{
    public int Low = Top;

    /// <summary>Until it does, S may be only a fast pointer into a screen or a buffer.</summary>
    public bool HoldsCalls;
}

/// <summary>A thread's stacks: the one that it was given, and those that it has set up itself.</summary>
sealed class Stacks
{
    /// <summary>Code that uses S as a pointer would otherwise add one for each address.</summary>
    const int MostAreas = 32;

    // These take a pass over every line, which the many runs of one program need not repeat.
    static readonly ConditionalWeakTable<ImageSymbols, int[]> FixedEnds = [], Named = [];

    readonly List<StackArea> areas = [];
    readonly List<(int Start, int End)> variables = [];
    readonly int dataStart;
    int[]? ends;

    /// <summary>Under an operating system S always points at a stack, since a signal may come at any time.</summary>
    readonly bool isAlwaysStack;

    /// <summary>For a program at fixed addresses, whose stack may run into its code as well as its variables.</summary>
    public Stacks(SourceMap sources, IEnumerable<CodeImage> images, int top)
    {
        var known = images.Select(sources.Of).OfType<ImageSymbols>();
        int[][] each = [.. known.Select(image => FixedEnds.GetValue(image, EndsIn))];
        ends = each is [var only] ? only : [.. each.SelectMany(all => all).Append(0).Distinct().Order()];
        areas.Add(Current = new(top, FloorBelow(top)) { HoldsCalls = true });
    }

    public Stacks(SourceMap sources, ProcessInfo process, int top)
    {
        (dataStart, isAlwaysStack) = (process.DataStart, true);
        var module = process.Program;
        int[] named = sources.Of(module) is { } known ? Named.GetValue(known, NamedOffsets) : [];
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
                bool isNamed = IsNamed(named, start - dataStart, end - dataStart);
                if (mayHoldStack ? !isNamed : !isNamed && end >= top)
                    continue;
                variables.Add((start, end));
                floor = mayHoldStack && end >= top ? floor : Math.Max(floor, end);
            }
        }
        areas.Add(Current = new(top, floor) { HoldsCalls = true });
    }

    public StackArea Current { get; private set; }

    public StackUse Use => areas.Where(area => area.HoldsCalls).MaxBy(area => area.Top - area.Low) is { } most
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
        areas.Add(Current = new(stack, stack > dataStart ? FloorBelow(stack) : 0) { HoldsCalls = isAlwaysStack });
    }

    /// <summary>Forgets what has been used so far, and measures from there.</summary>
    public void Restart(int top)
    {
        Moved(top, inRoutine: true);
        areas.Clear();
        areas.Add(Current = new(top, Current.Floor) { HoldsCalls = true });
    }

    /// <summary>Where a fixed image's instructions and named data end, in order.</summary>
    static int[] EndsIn(ImageSymbols image)
    {
        int[] named = NamedOffsets(image);
        var all =
            from section in image.Sections
            where section.Space != AddressSpace.Constant
            from line in section.Lines
            let start = section.Address + line.Offset
            where line.Kind == LineKind.Instruction || IsNamed(named, start, start + line.Length)
            select start + line.Length;
        return [.. all.Append(0).Distinct().Order()];
    }

    static bool IsNamed(int[] named, int start, int end) =>
        Array.BinarySearch(named, start) is var at && (at >= 0 || (~at < named.Length && named[~at] < end));

    int FloorBelow(int stack)
    {
        if (ends is null)
            Array.Sort(ends = [.. variables.Select(each => each.End).Append(dataStart).Distinct()]);
        int at = Array.BinarySearch(ends, stack);
        return ends[Math.Max((at >= 0 ? at : ~at) - 1, 0)];
    }

    /// <summary>
    /// By the symbol and not the operand's value, since <c>buffer+SIZE</c> is where the next thing starts.
    /// </summary>
    static int[] NamedOffsets(ImageSymbols image)
    {
        var module = image.Image;
        bool IsPlace(AddressSpace? space) =>
            space == AddressSpace.Data || (space == AddressSpace.Image && module.IsFixed);
        var names = image.Lines
            .Where(line => IsPlace(line.Operand?.Space) && !SetsStack(module, line))
            .Select(line => line.Operand!.Symbol)
            .Where(name => !name.Equals("stack", StringComparison.OrdinalIgnoreCase)).ToHashSet();
        return [.. image.Symbols
            .Where(each => IsPlace(each.Section.Space) && names.Contains(each.Symbol.Name))
            .Select(each => each.Value).Order()];
    }

    static bool SetsStack(CodeImage module, DebugLine line) =>
        line.Offset < module.Size && module.Bytes.AsSpan(line.Offset) is [0x32, ..] or [0x10, 0xCE, ..];
}
