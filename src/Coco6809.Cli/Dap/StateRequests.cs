using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Debugging.Sessions;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Cli.Dap;

/// <summary>The requests for threads, frames and variables. Processes are the threads.</summary>
sealed class StateRequests(DebugSession session, ClientPlaces places)
{
    /// <summary>The client has one thread for all of the system, and one for a program with no system.</summary>
    const int SystemThread = Target.SystemThread, OnlyThread = 1;
    const int FramesPerThread = 0x10000;

    /// <summary>What each variables reference stands for, from 1; they last until the program runs again.</summary>
    readonly List<(Inspector Inspector, Func<IEnumerable<(string Name, Value Value)>> Contents)> containers = [];

    /// <summary>The references whose contents are parts of a value, and have no names of their own.</summary>
    readonly HashSet<int> parts = [];

    public int CurrentThread => Math.Clamp(session.Target.Thread, OnlyThread, SystemThread);

    Inspector Inspector => session.Inspector;

    public void Forget()
    {
        containers.Clear();
        parts.Clear();
    }

    public JsonObject Threads()
    {
        var threads = session.Target.Os?.Processes().Where(process => process.State != ProcessState.Dead)
            .Select(process => (process.Id, Name: $"{process.Program?.Name} (process {process.Id})"))
            ?? [(OnlyThread, "the program")];
        if (CurrentThread == SystemThread)
            threads = threads.Append((SystemThread, "the system"));
        return new()
        {
            ["threads"] =
            Frames.List(threads, thread => new JsonObject { ["id"] = thread.Id, ["name"] = thread.Name })
        };
    }

    public JsonObject StackTrace(Arguments arguments)
    {
        int thread = arguments.Number("threadId") ?? CurrentThread;
        var frames = Stack(thread);
        var wanted = Page(frames.Index(), arguments, "startFrame", "levels");
        return new()
        {
            ["stackFrames"] = Frames.List(wanted, each => Frame(thread * FramesPerThread + each.Index, each.Item)),
            ["totalFrames"] = frames.Count,
        };
    }

    /// <summary>Registers are kept by process, not by frame.</summary>
    public JsonObject Scopes(Arguments arguments)
    {
        var (inspector, cpu) = (InspectorOf(arguments), session.Target.Cpu);
        IEnumerable<(string, Value)> Named(IEnumerable<string> names) =>
            names.Select(name => (name, inspector.Register(name)!.Value));
        JsonObject Scope(string name, string hint, Func<IEnumerable<(string, Value)>> contents) =>
            new()
            {
                ["name"] = name,
                ["presentationHint"] = hint,
                ["variablesReference"] = Reference(inspector, contents),
                ["expensive"] = false,
            };
        JsonArray scopes = new(Scope("Variables", "locals", inspector.Locals));
        if (inspector.IsInFunction)
            scopes.Add((JsonNode)Scope("Globals", "locals", inspector.Variables));
        foreach (var structure in Inspector.Structures.Where(each =>
            inspector.SeesRunningProcess && each.Fields.Count > 0))
            scopes.Add((JsonNode)Scope(structure.Title, "locals", () => Inspector.Fields(structure)));
        scopes.Add((JsonNode)Scope("Registers", "registers", () => Named(RegisterNames.Of(cpu.Model))));
        scopes.Add((JsonNode)Scope("Flags", "registers", () => Named(RegisterNames.Flags)));
        return new() { ["scopes"] = scopes };
    }

    public JsonObject Variables(Arguments arguments)
    {
        var wanted = Page(Contents(arguments), arguments, "start", "count");
        return new()
        {
            ["variables"] = Frames.List(arguments.Text("filter") == "named" && IsArray(arguments) ? [] : wanted, each =>
            {
                var variable = Describe(Container(arguments).Inspector, each.Value, "value");
                variable["name"] = each.Name;
                if (each.Name[0] != '[' && !parts.Contains(arguments.Number("variablesReference") ?? 0))
                    variable["evaluateName"] = each.Value.Address is null ? "$" + each.Name : each.Name;
                return variable;
            }),
        };
    }

    /// <summary>A member of a container, or without one an expression.</summary>
    public Value Find(Arguments arguments)
    {
        string name = arguments.RequiredText("name");
        return arguments.Number("variablesReference") is null or 0 ? InspectorOf(arguments).Evaluate(name)
            : Contents(arguments).Where(each => each.Name == name).Select(each => (Value?)each.Value).FirstOrDefault()
            ?? throw new DebuggerException($"there is no `{name}` there");
    }

    public JsonObject Evaluate(Arguments arguments) =>
        Describe(
            InspectorOf(arguments), InspectorOf(arguments).Evaluate(arguments.RequiredText("expression")), "result");

    public JsonObject SetVariable(Arguments arguments) =>
        Assign(Container(arguments).Inspector, () => Find(arguments), arguments);

    public JsonObject SetExpression(Arguments arguments) =>
        Assign(InspectorOf(arguments), () =>
            InspectorOf(arguments).Evaluate(arguments.RequiredText("expression")), arguments);

    public JsonObject Modules(Arguments arguments) => new()
    {
        ["modules"] = Frames.List(
            Page(session.Target.Images().Index(), arguments, "startModule", "moduleCount"), each => new JsonObject
            {
                ["id"] = each.Index,
                ["name"] = each.Item.Image.Name,
                ["symbolStatus"] = session.Sources.Knows(each.Item.Image) ? "Symbols loaded" : "No symbols",
            }),
        ["totalModules"] = session.Target.Images().Count,
    };

    /// <summary>A count of 0 means all.</summary>
    static IEnumerable<T> Page<T>(IEnumerable<T> items, Arguments arguments, string start, string count) => items
        .Skip(arguments.Number(start) ?? 0).Take(arguments.Number(count) is > 0 and var most ? most : int.MaxValue);

    List<StackFrame> Stack(int thread) =>
        session.HasEnded ? [] : Inspector.Stack(thread == CurrentThread ? session.Target.Thread : thread);

    /// <summary>What sees the names, the registers and the memory of a request's frame.</summary>
    Inspector InspectorOf(Arguments arguments)
    {
        if (arguments.Number("frameId") is not (>= FramesPerThread and var id) || session.HasEnded)
            return Inspector;
        var (thread, index) = Math.DivRem(id, FramesPerThread);
        var frame = Stack(thread).ElementAtOrDefault(index) ?? throw new DebuggerException("that frame has lapsed");
        var other = session.Target.Os?.Processes().FirstOrDefault(each => each.Id == thread && thread != CurrentThread);
        return new(session, frame, other);
    }

    JsonObject Frame(int id, StackFrame frame)
    {
        var result = new JsonObject
        {
            ["id"] = id,
            ["name"] = frame.Name,
            ["line"] = frame.Location is { } location ? places.ToClient(location.Line) : 0,
            ["column"] = frame.Location is null ? 0 : places.FirstColumn,
            ["instructionPointerReference"] = ClientPlaces.Reference(frame.Place.Address),
        };
        if (frame.Location is null)
            return result;
        result["source"] = places.Source(frame.Location);
        if (session.Sources.Texts.HasChanged(frame.Location.File))
            result["source"]!["origin"] = "changed since the build";
        return result;
    }

    /// <summary>A value as it is shown, such as <c>$41 (65)</c>, is taken back too.</summary>
    JsonObject Assign(Inspector inspector, Func<Value> target, Arguments arguments)
    {
        string text = arguments.RequiredText("value");
        inspector.Assign(target(), Expression.ParseNumber(text.Split(" (")[0]) ?? inspector.Evaluate(text).Number);
        return Describe(inspector, target(), "value");
    }

    JsonObject Describe(Inspector inspector, Value value, string field)
    {
        var result = new JsonObject { [field] = inspector.Describe(value), ["variablesReference"] = 0 };
        if (value.Type is not null && inspector.Typed.Parts(value).Any())
        {
            result["variablesReference"] = Reference(inspector, () => inspector.Typed.Parts(value));
            parts.Add(containers.Count);
            if (value.Type.Kind == TypeKind.Array)
                result["indexedVariables"] = value.Size / value.Type.Element!.Size;
        }
        else if (value is { Size: > 2, Type: null })
        {
            result["indexedVariables"] = value.Size;
            result["variablesReference"] = Reference(
                inspector,
                () => Enumerable.Range(0, value.Size).Select(i => ($"[{i}]", inspector.Memory(value.Number + i, 1))));
        }
        // Memory requests are about the running process.
        if (inspector.SeesRunningProcess && (value.Address is not null || value.Size == 2))
            result["memoryReference"] = ClientPlaces.Reference(value.Address ?? value.Number);
        return result;
    }

    int Reference(Inspector inspector, Func<IEnumerable<(string, Value)>> contents)
    {
        containers.Add((inspector, contents));
        return containers.Count;
    }

    bool IsArray(Arguments arguments) => Contents(arguments).FirstOrDefault().Name is ['[', ..];

    IEnumerable<(string Name, Value Value)> Contents(Arguments arguments) => Container(arguments).Contents();

    (Inspector Inspector, Func<IEnumerable<(string Name, Value Value)>> Contents) Container(Arguments arguments) =>
        containers.ElementAtOrDefault((arguments.Number("variablesReference") ?? 0) - 1) is { Contents: not null } found
            ? found
            : throw new DebuggerException("that variables reference has lapsed");
}
