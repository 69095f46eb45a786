using System.Text.Json.Nodes;
using Coco6809.Debugging.Sessions;
using Coco6809.Targets;

namespace Coco6809.Cli.Dap;

/// <summary>The requests for threads, frames and variables. Processes are the threads.</summary>
sealed class StateRequests(DebugSession session, ClientPlaces places)
{
    /// <summary>The client has one thread for all of the system, and one for a program with no system.</summary>
    const int SystemThread = Target.SystemThread, OnlyThread = 1;
    const int FramesPerThread = 0x10000;

    /// <summary>What each variables reference stands for, from 1; they last until the program runs again.</summary>
    readonly List<Func<IEnumerable<(string Name, Value Value)>>> containers = [];

    public int CurrentThread => Math.Clamp(session.Target.Thread, OnlyThread, SystemThread);

    Inspector Inspector => session.Inspector;

    public void Forget() => containers.Clear();

    public JsonObject Threads()
    {
        var threads = session.Target.Os?.Processes().Where(process => process.State != ProcessState.Dead)
            .Select(process => (process.Id, Name: $"{process.Program?.Name} (process {process.Id})"))
            ?? [(OnlyThread, "the program")];
        if (CurrentThread == SystemThread)
            threads = threads.Append((SystemThread, "the system"));
        return new() { ["threads"] = List(threads, thread => new() { ["id"] = thread.Id, ["name"] = thread.Name }) };
    }

    public JsonObject StackTrace(Arguments arguments)
    {
        int thread = arguments.Number("threadId") ?? CurrentThread;
        var frames = session.HasEnded ? [] : Inspector.Stack(thread == CurrentThread ? session.Target.Thread : thread);
        var wanted = frames.Index().Skip(arguments.Number("startFrame") ?? 0)
            .Take(arguments.Number("levels") is > 0 and var count ? count : frames.Count);
        return new()
        {
            ["stackFrames"] = List(wanted, each => Frame(thread * FramesPerThread + each.Index, each.Item)),
            ["totalFrames"] = frames.Count,
        };
    }

    /// <summary>Registers are not kept by frame, and only the running process's memory can be seen.</summary>
    public JsonObject Scopes(Arguments arguments)
    {
        int thread = (arguments.Number("frameId") ?? 0) / FramesPerThread;
        var cpu = session.Target.Cpu;
        var other = session.Target.Os?.Processes().FirstOrDefault(each => each.Id == thread && thread != CurrentThread);
        IEnumerable<(string, Value)> Named(IEnumerable<string> names) => names.Select(name =>
            RegisterNames.Read(name, other?.Registers ?? cpu.Registers, cpu.Model)!.Value is var value && other is null
                ? (name, value)
                : (name, value with { Register = null }));
        JsonObject Scope(string name, string hint, Func<IEnumerable<(string, Value)>> contents) =>
            new()
            {
                ["name"] = name,
                ["presentationHint"] = hint,
                ["variablesReference"] = Reference(contents),
                ["expensive"] = false,
            };
        JsonArray scopes = other is null ? new(Scope("Variables", "locals", Inspector.Variables)) : [];
        foreach (var structure in Inspector.Structures.Where(each => other is null && each.Fields.Count > 0))
            scopes.Add((JsonNode)Scope(structure.Title, "locals", () => Inspector.Fields(structure)));
        scopes.Add((JsonNode)Scope("Registers", "registers", () => Named(RegisterNames.Of(cpu.Model))));
        scopes.Add((JsonNode)Scope("Flags", "registers", () => Named(RegisterNames.Flags)));
        return new() { ["scopes"] = scopes };
    }

    public JsonObject Variables(Arguments arguments)
    {
        var wanted = Contents(arguments).Skip(arguments.Number("start") ?? 0)
            .Take(arguments.Number("count") is > 0 and var count ? count : int.MaxValue);
        return new()
        {
            ["variables"] = List(arguments.Text("filter") == "named" && IsArray(arguments) ? [] : wanted, each =>
            {
                var variable = Describe(each.Value, "value");
                variable["name"] = each.Name;
                if (each.Name[0] != '[')
                    variable["evaluateName"] = each.Value.Address is null ? "$" + each.Name : each.Name;
                return variable;
            }),
        };
    }

    /// <summary>A member of a container, or without one an expression.</summary>
    public Value Find(Arguments arguments)
    {
        string name = arguments.RequiredText("name");
        return arguments.Number("variablesReference") is null or 0 ? Inspector.Evaluate(name)
            : Contents(arguments).Where(each => each.Name == name).Select(each => (Value?)each.Value).FirstOrDefault()
            ?? throw new DebuggerException($"there is no `{name}` there");
    }

    public JsonObject Evaluate(Arguments arguments) =>
        Describe(Inspector.Evaluate(arguments.RequiredText("expression")), "result");

    public JsonObject SetVariable(Arguments arguments) => Assign(() => Find(arguments), arguments);

    public JsonObject SetExpression(Arguments arguments) =>
        Assign(() => Inspector.Evaluate(arguments.RequiredText("expression")), arguments);

    public JsonObject Modules() => new()
    {
        ["modules"] = List(session.Target.Images().Index(), each => new()
        {
            ["id"] = each.Index,
            ["name"] = each.Item.Image.Name,
            ["symbolStatus"] = session.Sources.Sections(each.Item.Image).Count > 0 ? "Symbols loaded" : "No symbols",
        }),
    };

    public static JsonArray List<T>(IEnumerable<T> items, Func<T, JsonObject> describe) =>
        new([.. items.Select(describe)]);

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
    JsonObject Assign(Func<Value> target, Arguments arguments)
    {
        string text = arguments.RequiredText("value");
        Inspector.Assign(target(), Expression.ParseNumber(text.Split(" (")[0]) ?? Inspector.Evaluate(text).Number);
        return Describe(target(), "value");
    }

    JsonObject Describe(Value value, string field)
    {
        var result = new JsonObject { [field] = Inspector.Describe(value), ["variablesReference"] = 0 };
        if (value.Size > 2)
        {
            result["indexedVariables"] = value.Size;
            result["variablesReference"] = Reference(
                () => Enumerable.Range(0, value.Size).Select(i => ($"[{i}]", Inspector.Memory(value.Number + i, 1))));
        }
        if (value.Address is not null || value.Size == 2)
            result["memoryReference"] = ClientPlaces.Reference(value.Address ?? value.Number);
        return result;
    }

    int Reference(Func<IEnumerable<(string, Value)>> contents)
    {
        containers.Add(contents);
        return containers.Count;
    }

    bool IsArray(Arguments arguments) => Contents(arguments).FirstOrDefault().Name is ['[', ..];

    IEnumerable<(string Name, Value Value)> Contents(Arguments arguments) =>
        containers.ElementAtOrDefault((arguments.Number("variablesReference") ?? 0) - 1)?.Invoke()
        ?? throw new DebuggerException("that variables reference has lapsed");
}
