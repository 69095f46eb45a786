using System.Text;
using System.Text.Json;
using Coco6809.Cli.Debug;
using Coco6809.Debugging.Checks;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9;
using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Tests.Fuzzing;

namespace Coco6809.Tests.Cli;

public sealed class DebuggerFuzzTests : IDisposable
{
    static readonly string[] Commands =
    [
        "b main.asm:4 if b > 2 && cc.z|c|p/x total|bt|up|down|f 1|l|l keep|l 3|info b|ignore 1 2|condition 1 x|d 1|r",
        "watch total|rwatch *u|awatch [s+2]|c|who total|rc|disable 1|enable|tbreak child+2|c|i processes|bt 3|i memory",
        "n 2|s|si 3|ni|fin|rs|rn 2|rsi|rni|reverse-finish|until keep|display total[1]|undisplay|i history|i paths",
        "catch syscall F$Fork|catch error|catch load child|b *$pc+3|b F$Wait|c|c|i modules|i reg|i locals|c"
        + "|c|c|bt|disas",
        "set x = -(total + 3) * 'a' << %101|set var total = 0x1F / 2 % ~1|p $pc = keep|set cc.c = 1|p &total|set s = 0",
        "x/4w total|x/2s child|x/5i $pc|x/20b 65535|p/d a|p/t d|p/c *x|help x|echo hi|source none|complete b ke|q",
    ];

    static readonly string[] Requests =
    [
        "initialize {'pathFormat':'uri','linesStartAt1':false}|setBreakpoints {'source':{'path':'MAIN'},'breakpoints':"
        + "[{'line':12,'condition':'b > 0','hitCondition':'>= 1'}]}|LAUNCH|configurationDone {}|continue {}|threads {}"
        + "|stackTrace {'threadId':2,'startFrame':0,'levels':9}|exceptionInfo {}|pause {}|terminate {}|disconnect {}",
        "LAUNCH|configurationDone {}|scopes {'frameId':131072}|variables {'variablesReference':1,'start':0,'count':2,"
        + "'filter':'named'}|setVariable {'variablesReference':2,'name':'x','value':'$41 (65)'}|evaluate {'expression':"
        + "'total'}|setExpression {'expression':'total','value':'3'}|dataBreakpointInfo {'name':'total'}|modules {}"
        + "|setDataBreakpoints {'breakpoints':[{'dataId':'total at $14000','accessType':'read'}]}|stepOut {}",
        "LAUNCH|setFunctionBreakpoints {'breakpoints':[{'name':'keep'}]}|setExceptionBreakpoints {'filters':['error']}"
        + "|setInstructionBreakpoints {'breakpoints':[{'instructionReference':'0xE012','offset':1}]}|next {}|stepIn {}"
        + "|next {'granularity':'instruction'}|stepBack {}|reverseContinue {}|stepOut {}|stepOut {}|stackTrace {}",
        "LAUNCH|readMemory {'memoryReference':'0xFFF0','offset':2,'count':32}|writeMemory {'memoryReference':'0x10',"
        + "'data':'AAEC'}|disassemble {'memoryReference':'0xE012','instructionOffset':-5,'instructionCount':9}",
    ];

    const string Launch = "launch {'program':'MAIN','modules':['CHILD'],'stopOnEntry':true,'check':true,'level':2,"
        + "'cpu':'6809','args':['a'],'defines':['X=1'],'stdin':'a','mounts':[],'symbols':[],'noDebug':false}";

    readonly Scratch scratch = new();

    public DebuggerFuzzTests()
    {
        scratch.Write("main.asm", DebugTests.Program);
        scratch.Write("keep.inc", "keep clra\n std total,u\n rts\n");
        scratch.Write("child.asm", Os9Program.Source("ldb #5|incb|bra exit", "child"));
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Any_command_is_carried_out_or_refused()
    {
        var (program, child) = (Build("main.asm"), Build("child.asm"));
        HashSet<string> seen = [];
        var samples = Commands.Select(lines => lines.Replace('|', '\n'));
        new Fuzzer("commands", samples) { Runs = 100 }.Run(input =>
        {
            var settings = new RunSettings { Level = 1 + input.Length % 2, MaxCycles = 2000 };
            var launcher = new DebugLauncher(new(settings, new(settings)));
            var checker = input.Length % 3 == 0 ? Checkers.For(launcher.Sources, CheckKinds.All) : null;
            string? outcome = null;
            PinnedArrays.Recycling(() =>
            {
                using var session = launcher.Start(program, [child], checker, new())!;
                var interpreter = new Interpreter(session, "main", _ => { }, mistake => outcome = mistake.Message);
                foreach (string line in Encoding.UTF8.GetString(input).Split('\n').Take(30))
                {
                    interpreter.Run(line, repeats: true);
                    _ = interpreter.Complete(line, "").Count();
                }
            });
            return outcome;
        });
    }

    [Fact]
    public void Any_requests_in_any_order_are_answered() =>
        new Fuzzer("dap-requests", Requests.Select(Lines)) { Runs = 40 }.Run(input =>
            Converse(
                DapClient.Framed(Encoding.Latin1.GetString(input).Split('\n').Take(30).Select(Body).Where(IsJson))));

    [Fact]
    public void Any_bytes_are_answered_or_refused_as_not_the_protocol() =>
        new Fuzzer("dap-bytes", [DapClient.Framed(Lines(Requests[0]).Split('\n').Take(2).Select(Body))]) { Runs = 200 }
            .Run(Converse);

    [Theory]
    [InlineData("LAUNCH|writeMemory {'memoryReference':'0','data':'A'}", "`data` must be Base64")]
    [InlineData("initialize {'pathFormat':'\xFF'}", "`pathFormat` must be valid UTF-8")]
    public void A_bad_argument_is_named(string requests, string refusal) =>
        Assert.Equal(refusal, Converse(DapClient.Framed(Lines(requests).Split('\n').Select(Body))));

    [Fact]
    public void A_program_that_has_ended_is_not_started_by_a_late_configuration()
    {
        string requests = Lines("launch {'program':'CHILD'}|stepOut {}|configurationDone {}");
        using var client = new DapClient(DapClient.Framed(requests.Split('\n').Select(Body)));
        Assert.Single(client.Converse().Messages, message => (string?)message["event"] == "exited");
    }

    [Fact]
    public void Any_listing_or_map_is_read_or_refused()
    {
        scratch.Write("hello.asm", File.ReadAllBytes(Repository.File("examples/hello/hello.asm")));
        string[] assemble = ["asm", "--pragma=dollarnotlocal", "-o"];
        scratch.Coco([.. assemble, "main", "--format=os9", "--list=main.lst", "main.asm"]);
        scratch.Coco([.. assemble, "hello.o", "--obj", "hello.asm"]);
        scratch.Coco("link", "--format=os9", "--map=hello.map", "-o", "hello", "hello.o");
        Os9Module[] modules = [new(scratch.Read("main")), new(scratch.Read("hello"))];
        new Fuzzer(
            "symbols", File.ReadAllText(scratch["main.lst"]), File.ReadAllText(scratch["hello.map"]))
        { Runs = 200 }
            .Run(input =>
            {
                var (sources, module) = (new SourceMap(), modules[input.AsSpan().IndexOf("Section"u8) < 0 ? 0 : 1]);
                try
                {
                    sources.Add([module], ForeignSymbols.Read(scratch.Write("symbols", input), [module]));
                    return $"{sources.LineAt(new(0, module, 20))?.Kind} {sources.LabelAt(new(0, module, 20))}";
                }
                catch (HostFileException refusal)
                {
                    return refusal.Message;
                }
            });
    }

    static string Lines(string requests) => requests.Replace("LAUNCH", Launch).Replace('|', '\n').Replace('\'', '"');

    static bool IsJson(string body)
    {
        try
        {
            JsonDocument.Parse(Encoding.Latin1.GetBytes(body)).Dispose();
            return true;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    /// <summary>A refusal must be our own, and not an exception of .NET's that happened to be caught.</summary>
    static string? Converse(byte[] input)
    {
        using var client = new DapClient(input);
        var (messages, fault) = client.Converse();
        string[] refusals = [.. messages.Select(message => (string?)message["message"]).OfType<string>()];
        Assert.Null(Array.Find(refusals, refusal => refusal is [>= 'A' and <= 'Z', >= 'a' and <= 'z', ..]));
        return fault ?? refusals.LastOrDefault();
    }

    string Body(string line)
    {
        string[] parts = line.Split(' ', 2);
        string arguments = parts[^1].Replace("MAIN", JsonEncodedText.Encode(scratch["main.asm"]).Value)
            .Replace("CHILD", JsonEncodedText.Encode(scratch["child.asm"]).Value);
        return $$"""{"seq":1,"type":"request","command":"{{parts[0]}}","arguments":{{arguments}}}""";
    }

    BuiltProgram Build(string name) => ProgramBuilder.Build(new([scratch[name]]), new())!;
}
