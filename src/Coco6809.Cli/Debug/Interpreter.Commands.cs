using Coco6809.Cpu;

namespace Coco6809.Cli.Debug;

// The commands, in the order of `help`, and what `info` can show.
sealed partial class Interpreter
{
    Command[] Commands(BreakpointCommands points, DataCommands data, MemoryCommands memory, MachineViews machine) =>
    [
        new(["run", "r"], "", "Go back to the start, and continue", _ => Move("", () => Restart())),
        Moving(["continue", "c"], "Run on to a breakpoint", () => session.Continue()),
        Moving(["step", "s"], "Run one line, into macros and routines", () => session.StepLine(over: false)),
        Moving(["next", "n"], "Run one line, over macros and calls", () => session.StepLine(over: true)),
        Moving(["stepi", "si"], "Run one instruction", () => session.StepInstruction(over: false)),
        Moving(["nexti", "ni"], "Run one instruction, over a call", () => session.StepInstruction(over: true)),
        Moving(["finish", "fin"], "Run until the routine returns", session.StepOut),
        new(["until", "u", "advance"], "PLACE", "Run to a place", text => Move("", () => Until(text))),
        Moving(["reverse-continue", "rc"], "Go back to a breakpoint", session.ReverseContinue),
        Moving(["reverse-step", "rs"], "Go back one line", () => session.ReverseStepLine(over: false)),
        Moving(
            ["reverse-next", "rn"],
            "Go back one line, over macros and calls",
            () => session.ReverseStepLine(over: true)),
        Moving(
            ["reverse-stepi", "rsi"], "Go back one instruction", () => session.ReverseStepInstruction(over: false)),
        Moving(
            ["reverse-nexti", "rni"],
            "Go back one instruction, over a call",
            () => session.ReverseStepInstruction(over: true)),
        Moving(["reverse-finish"], "Go back to the routine's call", session.ReverseStepOut),
        new(["who"], "VARIABLE|ADDRESS", "Say what last wrote there", data.Who),
        new(
            ["break", "b"],
            "[PLACE] [if CONDITION]",
            "Stop at FILE:LINE, a label, MODULE[+OFFSET], *ADDRESS or a system call",
            text => points.Break(text, false)),
        new(["tbreak"], "[PLACE] [if CONDITION]", "The same, once", text => points.Break(text, true)),
        new(
            ["catch"],
            "syscall|error [CALL], load MODULE, signal [N]",
            "Stop at a system call, after a failed one, at a module's entry, or in a handler",
            points.Catch),
        new(
            ["watch"],
            "VARIABLE|ADDRESS [if CONDITION]",
            "Stop after a write",
            text => points.Watch(text, Interest.Write)),
        new(
            ["rwatch"],
            "VARIABLE|ADDRESS [if CONDITION]",
            "Stop after a read",
            text => points.Watch(text, Interest.Read)),
        new(
            ["awatch"],
            "VARIABLE|ADDRESS [if CONDITION]",
            "Stop after either",
            text => points.Watch(text, Interest.Read | Interest.Write)),
        new(["dprintf"], "PLACE,\"FORMAT\",VALUE...", "Print there, and go on", text => points.Log(text, print)),
        new(["commands"], "[N]", "Give a breakpoint the commands that follow, up to `end`", text =>
            Record(text, points)),
        new(["condition"], "N [CONDITION]", "Set or remove a breakpoint's condition", points.Condition),
        new(["ignore"], "N COUNT", "Pass a breakpoint so many times", points.Ignore),
        new(["delete", "d"], "[N...]", "Delete breakpoints, or all", text => points.Each(text, session.Remove)),
        new(
            ["disable"],
            "[N...]",
            "Turn breakpoints off",
            text => points.Each(text, point => point.IsEnabled = false)),
        new(["enable"], "[N...]", "Turn them on again", text => points.Each(text, point => point.IsEnabled = true)),
        new(
            ["print", "p"],
            "[/x|d|t|c] EXPRESSION",
            "Show a value: a, $x, cc.z, total, buffer[3], *x, [s+2], &total",
            data.Print),
        new(
            ["x"],
            "[/NUMBER b|w|s|i] ADDRESS",
            "Show memory as bytes, words, strings or instructions",
            data.Examine),
        new(["set"], "TARGET = VALUE", "Change a register, a flag, a variable or memory", data.Set),
        new(["printf"], "\"FORMAT\",VALUE...", "Print values", text =>
            print(new Printf(Printf.SplitAtCommas(text)).Text(session.Inspector))),
        new(["call"], "ROUTINE[(REGISTER=VALUE, ...)]", "Run a routine, show its result, and put the registers back",
            memory.Call),
        new(["find"], "[/b|w] START, END|+LENGTH, VALUE...", "Search memory for bytes, words or text", memory.Find),
        new(["dump"], "[binary] [memory] FILE START END", "Save memory in a file", memory.Dump),
        new(["display"], "EXPRESSION", "Show a value at every stop", views.Display),
        new(["undisplay"], "", "Stop showing them", _ => views.Undisplay()),
        new(["list", "l"], "[PLACE]", "Show source", views.List, Repeats: true),
        new(
            ["disassemble", "disas"],
            "[ADDRESS]",
            "Show instructions",
            text => data.Examine("/10i " + (text == "" ? "$pc" : text))),
        new(["backtrace", "bt", "where"], "[PROCESS]", "Show the call stack", views.Backtrace),
        new(["frame", "f"], "[N]", "Show a frame's line, for `list`", views.Frame),
        new(["up"], "", "The frame that called this one", _ => views.MoveFrame(1), Repeats: true),
        new(["down"], "", "The frame that this one called", _ => views.MoveFrame(-1), Repeats: true),
        new(
            ["info", "i"],
            "breakpoints|registers|variables|processes|modules|paths|memory|history|"
                + "mmu|video|interrupts|cycles|devices|irqs|descriptors",
            "Show those",
            Info),
        new(["screenshot"], "FILE.png", "Save the machine's picture as it stands", machine.Screenshot),
        new(["source"], "FILE", "Run the commands in a file", path => RunScript(path)),
        new(["echo"], "TEXT", "Print a line", views.Line),
        new(["help", "h"], "[COMMAND]", "List the commands", Help),
        new(["quit", "q", "exit"], "", "Leave the debugger", _ => HasQuit = true),
    ];

    (string, Action)[] Topics(BreakpointCommands points, DataCommands data, SystemViews tables, MachineViews machine) =>
    [
        ("breakpoints", points.List), ("watchpoints", points.List), ("registers", data.Registers),
        ("variables", data.Variables), ("locals", data.Locals), ("processes", tables.Processes),
        ("threads", tables.Processes), ("modules", tables.Modules), ("paths", tables.Paths),
        ("memory", tables.Memory), ("history", tables.History), ("stack", () => views.Backtrace("")),
        ("mmu", machine.Mmu), ("video", machine.Video), ("interrupts", machine.Interrupts), ("cycles", machine.Cycles),
        ("devices", tables.Devices), ("irqs", tables.Irqs), ("descriptors", data.Structures),
    ];
}
