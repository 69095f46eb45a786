using Coco6809.Cpu;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Debugging.Sessions;

/// <summary>Reads what a user types after <c>break</c>, <c>catch</c> and <c>watch</c>.</summary>
static class Triggers
{
    /// <summary>
    /// <c>file:line</c>, a line of the current file, a system call, a label or a module with or without <c>+offset</c>,
    /// <c>*address</c>, or nothing for here. A name that is no label is taken for a module that is yet to be loaded.
    /// </summary>
    public static Trigger Place(string text, DebugSession session)
    {
        if (text is "" or ['*', ..])
            return At(
                text == "" ? session.Target.Cpu.Pc : CpuAddress(session.Inspector.Evaluate(text[1..]).Number), session);
        if (int.TryParse(text[(text.LastIndexOf(':') + 1)..], out int line))
        {
            string file = text.Contains(':') ? text[..text.LastIndexOf(':')]
                : session.Inspector.Stack(session.Target.Thread).FirstOrDefault()?.Location?.File
                ?? session.Sources.Sections(session.Here.Image)
                    .FirstOrDefault(section => section.Functions.Any(each => each.Name == "main"))?.Unit
                ?? throw new DebuggerException("there is no current file; write FILE:LINE");
            return Line(file, line, session.Sources);
        }
        if (session.Target.Os?.FindCall(text) is not null)
            return Call(text, onFailure: false, session);
        string[] parts = text.Split('+', 2, StringSplitOptions.TrimEntries);
        int? offset = parts.Length == 1 ? null
            : Expression.ParseNumber(parts[1]) ?? throw new DebuggerException($"`{parts[1]}` is not a number");
        var symbols = session.Sources.Images.SelectMany(session.Sources.Symbols)
            .Where(each => each.Symbol.Name.Equals(parts[0], StringComparison.OrdinalIgnoreCase))
            .OrderBy(each => each.Symbol.Name != parts[0]).ToList();
        // With an offset, a module's name wins over a label that is spelled the same.
        if (offset is not null && IsKnownModule(parts[0], session))
            return new ModuleTrigger(parts[0], offset);
        foreach (var label in symbols.Select(each => new SymbolTrigger(each.Symbol.Name, offset ?? 0)))
        {
            if (session.Sources.Images.Any(module => label.OffsetsIn(module, session.Sources).Any()))
                return label;
        }
        if (symbols.Exists(each => each.Section.Space == AddressSpace.Data) && !IsKnownModule(parts[0], session))
            throw new DebuggerException(
                $"`{parts[0]}` is a variable; to stop when it is written, use `watch {parts[0]}`");
        return Expression.ParseNumber(parts[0]) is { } address ? At(CpuAddress(address + (offset ?? 0)), session)
            : session.Target.Os is not { } os ? FixedPlace(parts[0], offset ?? 0, symbols, session)
            : os.IsLegalName(parts[0]) ? new ModuleTrigger(parts[0], offset)
            : throw new DebuggerException($"`{text}` is not FILE:LINE, a label, MODULE+OFFSET or a system call");
    }

    /// <summary>A line with no instruction stands for the next that has one.</summary>
    public static LineTrigger Line(string file, int line, SourceMap sources) =>
        LineTrigger.Near(file, line, sources) ?? throw new DebuggerException(LineTrigger.Near(file, 0, sources) is null
            ? $"no known module has code from {file}; give it with --module, or keep its .dbg file beside it"
            : $"{file} has no instruction from line {line} on");

    /// <summary>An address of the running process, which follows its module if it is in one.</summary>
    public static Trigger At(int address, DebugSession session) =>
        session.Target.Locate(address) switch
        {
            { Image: { IsFixed: false } module, Offset: var offset } => new ModuleTrigger(module.Name, offset),
            { Image: not null } place when session.Target.IsContested(place) => new PlaceTrigger(place),
            _ => new AddressTrigger(address, session.Target.IsInSystem),
        };

    /// <param name="name">Empty for any call.</param>
    public static CallTrigger Call(string name, bool onFailure, DebugSession session) =>
        session.Target.Os is not { } os ? throw new DebuggerException("only a program under OS-9 has system calls")
        : name.Length == 0 ? new(null, onFailure)
        : os.FindCall(name) is { } code ? new(code, onFailure, os.CallName(code))
        : throw new DebuggerException($"there is no system call `{name}`"
            + (NearMiss.Find(name, os.CallNames) is { } near ? $"; did you mean `{near}`?" : ""));

    /// <param name="text">Empty for any; a signal's number; or with no system <c>irq</c>, <c>firq</c> or
    /// <c>nmi</c>.</param>
    public static SignalTrigger Signal(string text, DebugSession session) =>
        (session.Target.Os, text.ToUpperInvariant()) switch
        {
            (null, "") => new(null, "any interrupt"),
            (null, "IRQ") => new(Vectors.Irq, "IRQ"),
            (null, "FIRQ") => new(Vectors.Firq, "FIRQ"),
            (null, "NMI") => new(Vectors.Nmi, "NMI"),
            (null, _) => throw new DebuggerException("with no operating system, a signal is `irq`, `firq` or `nmi`"),
            (_, "") => new(null, "any signal that is intercepted"),
            _ when session.Inspector.Evaluate(text).Number is >= 0 and <= 0xFF and var code =>
                new(code, $"signal {code}"),
            _ => throw new DebuggerException($"`{text}` is not a signal"),
        };

    public static WatchTrigger Watch(string expression, Interest access, DebugSession session) =>
        new(expression, session.Inspector.PhysicalAddresses(session.Inspector.Evaluate(expression)), access);

    static int CpuAddress(int number) => number <= 0xFFFF
        ? number & 0xFFFF
        : throw new DebuggerException($"${number:X} is a physical address; write the place as MODULE+OFFSET");

    public static bool IsKnownModule(string name, DebugSession session) =>
        session.Target.Images().Select(each => each.Image).Concat(session.Sources.Images)
            .Any(image => !image.IsFixed && image.IsNamed(name));

    /// <summary>
    /// With no operating system nothing more will be loaded, but a constant may name a routine in ROM.
    /// </summary>
    static AddressTrigger FixedPlace(string name, int offset, List<PlacedSymbol> symbols, DebugSession session) =>
        symbols.Count > 0 ? new((symbols[0].Value + offset) & 0xFFFF) : throw new DebuggerException(
            $"there is no label `{name}`" + (session.Sources.Images.Any()
                ? NearMiss.Find(name, session.Inspector.SymbolNames()) is { } near ? $"; did you mean `{near}`?" : ""
                : "; build the program with -g, or give its listing with --symbols"));
}
