using System.CommandLine;
using Coco6809.Debugging.Checks;

namespace Coco6809.Cli.Run;

/// <summary>The options that choose the run-time checks.</summary>
sealed class CheckOptions
{
    public Option<bool> Check { get; } = Options.Flag("--check", "Stop at the first run-time fault.");

    public Option<CheckKinds[]> Skip { get; } =
        Options.Values("--no-check", "NAME[,NAME]", "Leave these run-time checks out.", CheckNames.Parse);

    public CheckKinds Unskipped(ParseResult parsed) =>
        (parsed.GetValue(Skip) ?? []).Aggregate(CheckKinds.All, (kinds, skipped) => kinds & ~skipped);

    public CheckKinds Asked(ParseResult parsed) => parsed.GetValue(Check) ? Unskipped(parsed) : CheckKinds.None;
}
