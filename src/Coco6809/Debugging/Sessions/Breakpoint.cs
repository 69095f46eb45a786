using Coco6809.Cpu;
using Coco6809.Host;
using Coco6809.Symbols;
using Coco6809.Targets;
using Coco6809.Text;

namespace Coco6809.Debugging.Sessions;

/// <summary>What a breakpoint waits for.</summary>
abstract record Trigger
{
    /// <summary>The offsets in a module at which to stop, wherever and in whichever process it is mapped.</summary>
    public virtual IEnumerable<int> OffsetsIn(CodeImage image, SourceMap sources) => [];
}

/// <summary>A source line, in each module and macro expansion that it is part of.</summary>
sealed record LineTrigger(string File, int Line) : Trigger
{
    /// <summary>
    /// The first line from that one on with an instruction, in any known module; null if there is none.
    /// </summary>
    public static LineTrigger? Near(string file, int line, SourceMap sources) =>
        sources.Images.SelectMany(sources.Lines)
        .Where(each => each.Kind == LineKind.Instruction).SelectMany(each => Expansions.Chain(each.Location))
        .Where(location => location.Line >= line).GroupBy(location => location.File)
        .Where(found => Names(file, found.Key))
        .SelectMany(found => found).MinBy(location => location.Line) is { } nearest ? new(file, nearest.Line) : null;

    /// <summary>Whether what the user typed is that file: the end of its path will do, or a link to it.</summary>
    public static bool Names(string typed, string file)
    {
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return typed.Length > 0 && !typed.Contains('\0') && !file.Contains('\0') && Path.GetFullPath(file) is var full
            && (full.Equals(Path.GetFullPath(typed), comparison)
                || full.EndsWith($"/{typed}".Replace('/', Path.DirectorySeparatorChar), comparison)
                || new SameFile(typed).Is(file));
    }

    public override IEnumerable<int> OffsetsIn(CodeImage image, SourceMap sources)
    {
        SourceLocation? previous = null;
        foreach (var line in sources.Lines(image).Where(each => each.Kind == LineKind.Instruction))
        {
            var location = Expansions.Chain(line.Location).Find(each => each.Line == Line && Names(File, each.File));
            if (location is not null && location != previous)
                yield return line.Offset;
            previous = location;
        }
    }

    public override string ToString() => $"{File}:{Line}";
}

/// <summary>
/// A label on code. One on data is passed over, since a module's name often has a label spelled the same.
/// </summary>
sealed record SymbolTrigger(string Name, int Distance) : Trigger
{
    public override IEnumerable<int> OffsetsIn(CodeImage image, SourceMap sources) =>
        (sources.Of(image)?.ByName[Name] ?? []).Where(each => each.Section.Space == AddressSpace.Image)
        .Select(each => each.Value + Distance)
        .Where(offset => sources.LineAt(new(0, image, offset))?.Kind is null or LineKind.Instruction);

    public override string ToString() => Distance == 0 ? Name : $"{Name}+{Distance}";
}

/// <param name="Offset">Null for its entry.</param>
sealed record ModuleTrigger(string Name, int? Offset) : Trigger
{
    public override IEnumerable<int> OffsetsIn(CodeImage image, SourceMap sources) =>
        image.IsNamed(Name) && (Offset ?? image.Entry) is >= 0 and var offset ? [offset] : [];

    public override string ToString() => Offset is null ? $"the entry of module {Name}" : $"{Name}+${Offset:X4}";
}

/// <summary>An instruction of a program that was built for fixed addresses, in whichever bank it is.</summary>
sealed record PlaceTrigger(CodePlace Place) : Trigger
{
    public override IEnumerable<int> OffsetsIn(CodeImage image, SourceMap sources) =>
        CodeImage.AreSame(image, Place.Image) ? [Place.Offset] : [];

    public override string ToString() => Place.ToString();
}

/// <summary>An address that is in no image, such as code that a program has put in its data.</summary>
sealed record AddressTrigger(int Address, bool IsInSystem = false) : Trigger
{
    public override string ToString() => $"${Address:X4}";
}

/// <param name="Code">Null for any call.</param>
/// <param name="OnFailure">Stop after it, if it has failed, rather than before it.</param>
sealed record CallTrigger(int? Code, bool OnFailure, string Name = "any system call") : Trigger
{
    public override string ToString() => OnFailure ? $"a failure of {Name}" : Name;
}

/// <summary>
/// The first instruction of a handler: a process's for a signal, or with no system the machine's for an interrupt.
/// </summary>
/// <param name="Code">The signal, or the interrupt's vector; null for any.</param>
sealed record SignalTrigger(int? Code, string Name) : Trigger
{
    public override string ToString() => Name;
}

/// <summary>Bytes of memory, whoever reaches them and at whatever address.</summary>
sealed record WatchTrigger(string Name, PhysicalAddress[] Bytes, Interest Access) : Trigger
{
    public override string ToString() =>
        $"{Access switch { Interest.Write => "a write to", Interest.Read => "a read of", _ => "any use of" }} {Name}";
}

sealed class Breakpoint(int number, Trigger trigger)
{
    public int Number => number;

    public Trigger Trigger => trigger;

    public bool IsEnabled { get; set; } = true;

    /// <summary>It is deleted when it stops the run.</summary>
    public bool IsTemporary { get; init; }

    public Expression? Condition { get; set; }

    /// <summary>For the debugger to carry out when it stops here.</summary>
    public IReadOnlyList<string> Commands { get; set; } = [];

    /// <summary>If set, a hit going forward only calls this, and the run goes on.</summary>
    public Action? Log { get; set; }

    /// <summary>Hits to pass before it stops the run.</summary>
    public int IgnoreCount { get; set; }

    /// <summary>Given the number of a hit, from 1, says whether that one stops the run.</summary>
    public Func<int, bool>? StopsAtHit { get; set; }

    /// <summary>Times that it was reached going forward, with its condition true.</summary>
    public int Hits { get; set; }
}
