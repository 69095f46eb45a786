using System.Text.Json;
using Coco6809.Debugging;
using Coco6809.Debugging.Checks;
using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Cli.Run;

/// <summary>What <c>--report</c> and <c>--stats</c> say of a run.</summary>
static class RunReport
{
    const int Version = 1;

    public static string Statistics(RunOutcome outcome, StackUse stack) =>
        $"cycles: {outcome.Cycles}\nsystem calls: {outcome.SystemCalls}\n"
        + $"guest time: {outcome.Elapsed.TotalSeconds:F3} s\n"
        + $"stack: {stack.Depth} of {stack.Room} bytes\n";

    public static string Placements(RelocationTrials trials) =>
        (trials.Placements.Count > 1
            ? $"coco: it ran alike with {string.Join("; ", trials.Placements)}\n"
            : "coco: it fits nowhere else in memory, so nothing was compared\n")
        + (trials.WereReadOnly
            ? "coco: the host's files could not be copied, so those runs could not change any\n" : "");

    public static byte[] Json(RunOutcome outcome, SourceMap sources) => JsonDocuments.Write(Version, json =>
    {
        json.WriteString("outcome", outcome.Kind switch
        {
            OutcomeKind.Exited => "exited",
            OutcomeKind.Refused => "refused",
            OutcomeKind.Crashed => "crashed",
            OutcomeKind.Check => "check",
            OutcomeKind.Limit => "limit",
            _ => "interrupted",
        });
        json.WriteNumber("status", ExitCode.For(outcome));
        json.WriteNumber("cycles", outcome.Cycles);
        json.WriteNumber("system_calls", outcome.SystemCalls);
        WriteFault(json, outcome, sources);
    });

    /// <summary>What happened and where, as far as that is known.</summary>
    public static void WriteFault(Utf8JsonWriter json, RunOutcome outcome, SourceMap sources)
    {
        if (outcome.Message is not null)
            json.WriteString("message", outcome.Message);
        if (OutcomeText.Location(outcome, sources) is { } location)
        {
            json.WriteString("file", location.File);
            json.WriteNumber("line", location.Line);
        }
        if (outcome.Stop?.Place is { Image: { IsFixed: false } module } place)
        {
            json.WriteString("module", module.Name);
            json.WriteNumber("offset", place.Offset);
        }
        if (outcome.Check is not { } check)
            return;
        json.WriteString("check", check.Name);
        if (check.Cause is { } cause && sources.LineAt(cause.Place)?.Location is { } earlier)
        {
            json.WriteString("cause_file", earlier.File);
            json.WriteNumber("cause_line", earlier.Line);
        }
    }
}
