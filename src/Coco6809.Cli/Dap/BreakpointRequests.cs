using System.Text.Json.Nodes;
using Coco6809.Cli.Protocol;
using Coco6809.Cpu;
using Coco6809.Debugging.Sessions;
using Coco6809.Targets;

namespace Coco6809.Cli.Dap;

/// <summary>The requests that set breakpoints. Each replaces all those of its kind, or of its file.</summary>
sealed class BreakpointRequests
{
    /// <param name="Read">Gives the trigger once there is a session.</param>
    sealed record Wanted(int Id, Func<DebugSession, Trigger> Read, string? Condition, string? HitCondition)
    {
        public Breakpoint? Set { get; set; }
    }

    readonly Dictionary<string, Wanted[]> groups = [];
    readonly Dictionary<string, PhysicalAddress[]> watchable = [];
    DebugSession? session;
    int lastId;

    public ClientPlaces Places { get; set; } = new();

    public bool AreIgnored { get; set; }

    public static JsonArray Filters() =>
    [
        (JsonNode)new JsonObject { ["filter"] = "error", ["label"] = "Failing system calls" },
        (JsonNode)new JsonObject { ["filter"] = "syscall", ["label"] = "All system calls" },
    ];

    /// <summary>Sets those that were asked for before the launch, and says what became of each.</summary>
    public List<JsonObject> Attach(DebugSession started)
    {
        session = started;
        return [.. groups.Values.SelectMany(group => group).Select(Apply)];
    }

    /// <summary>Null for one that was set in the debug console.</summary>
    public int? IdOf(Breakpoint breakpoint) =>
        groups.Values.SelectMany(group => group).FirstOrDefault(each => each.Set == breakpoint)?.Id;

    /// <summary>The protocol's word for why it stops the run.</summary>
    public string ReasonOf(Breakpoint breakpoint)
    {
        string? kind = groups.FirstOrDefault(group => group.Value.Any(each => each.Set == breakpoint)).Key;
        return kind switch
        {
            "function" or "data" or "instruction" => $"{kind} breakpoint",
            "exception" => kind,
            _ => "breakpoint",
        };
    }

    public JsonObject Lines(Arguments arguments)
    {
        string path = Places.PathOf(arguments.Part("source"));
        return Replace(
            "file " + path,
            arguments,
            (each, at) => Triggers.Line(path, Places.FromClient(each.Number("line") ?? 0), at.Sources));
    }

    public JsonObject Functions(Arguments arguments) =>
        Replace("function", arguments, (each, at) => Triggers.Place(each.RequiredText("name").Trim(), at));

    public JsonObject Instructions(Arguments arguments) =>
        Replace(
            "instruction",
            arguments,
            (each, at) => Triggers.At(ClientPlaces.Address(each, "instructionReference") & 0xFFFF, at));

    public JsonObject Data(Arguments arguments) => Replace("data", arguments, (each, _) =>
    {
        string id = each.RequiredText("dataId");
        var access = each.Text("accessType") switch
        {
            "read" => Interest.Read,
            "readWrite" => Interest.Read | Interest.Write,
            _ => Interest.Write,
        };
        return new WatchTrigger(
            id,
            watchable.GetValueOrDefault(id) ?? throw new DebuggerException($"`{id}` is not known in this session"),
            access);
    });

    public JsonObject Exceptions(Arguments arguments) => Replace("exception",
    [
        .. arguments.Texts("filters").Select(filter => new Wanted(
            ++lastId,
            _ => filter is "error" or "syscall"
                ? new CallTrigger(null, filter == "error")
                : throw new DebuggerException($"there is no filter `{filter}`"),
            null,
            null)),
    ]);

    /// <summary>
    /// The bytes are found now, in the process that is stopped, and stay the same wherever they are mapped.
    /// </summary>
    public JsonObject DataInfo(string name, Func<Value> find)
    {
        try
        {
            var addresses = session!.Inspector.PhysicalAddresses(find());
            string id = $"{name} at ${addresses[0].Value:X5}";
            watchable[id] = addresses;
            return new()
            {
                ["dataId"] = id,
                ["description"] = name,
                ["accessTypes"] = new JsonArray("write", "read", "readWrite"),
            };
        }
        catch (DebuggerException failure)
        {
            return new() { ["dataId"] = null, ["description"] = failure.Message };
        }
    }

    JsonObject Replace(string group, Arguments arguments, Func<Arguments, DebugSession, Trigger> read) => Replace(group,
        [.. arguments.List("breakpoints").Select(
            each => new Wanted(++lastId, at => read(each, at), each.Text("condition"), each.Text("hitCondition")))]);

    JsonObject Replace(string group, Wanted[] wanted)
    {
        foreach (var old in groups.GetValueOrDefault(group, []).Select(each => each.Set).OfType<Breakpoint>())
            session!.Remove(old);
        groups[group] = wanted;
        return new() { ["breakpoints"] = new JsonArray([.. wanted.Select(Apply)]) };
    }

    JsonObject Apply(Wanted wanted)
    {
        var result = new JsonObject { ["id"] = wanted.Id, ["verified"] = false };
        try
        {
            if (AreIgnored)
                throw new DebuggerException("the program runs without debugging");
            var trigger = wanted.Read(session ?? throw new DebuggerException("the program has not been launched yet"));
            var stopsAtHit = HitCondition.Parse(wanted.HitCondition);
            wanted.Set = session.Add(
                trigger, string.IsNullOrWhiteSpace(wanted.Condition) ? null : new(wanted.Condition));
            (wanted.Set.StopsAtHit, result["verified"]) = (stopsAtHit, true);
            if (trigger is LineTrigger line)
                (result["line"], result["source"]) =
                    (Places.ToClient(line.Line), Places.Source(new(line.File, line.Line)));
        }
        catch (DebuggerException failure)
        {
            (result["message"], result["reason"]) = (failure.Message, session is null ? "pending" : "failed");
        }
        return result;
    }
}
