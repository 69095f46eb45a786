using System.CommandLine;
using Coco6809.Comparison;
using Coco6809.Comparison.Differential;
using Coco6809.Comparison.Speed;

var rows = new Option<string[]>("--rows")
{
    Description = "Only the rows whose names start with one of these: "
        + string.Join(", ", SpeedTable.Rows.Select(row => row.Name)),
    AllowMultipleArgumentsPerToken = true,
};
var rounds = Number("--rounds", 5, "How often each side runs. Short work runs several times in each round.");
var count = Number("--count", 1000, "How many programs.");
var seed = Number("--seed", 1, "The seed of the first.");

var root = new RootCommand("Compares coco with its peers, which must be built already.")
{
    Subcommand(
        "speed",
        "Race coco against each peer that is given, check the outputs, and print a Markdown table.",
        [.. Inputs.All, rows, rounds],
        [Inputs.Coco],
        (bench, given) => SpeedTable.Print(bench, given.GetValue(rows) ?? [], given.GetValue(rounds))),
    Subcommand(
        "differ",
        "Assemble generated programs here and with lwasm, and compare bytes, listings and maps.",
        [Inputs.Lwasm, count, seed],
        [Inputs.Lwasm],
        (bench, given) =>
            new AssemblerCheck(bench[Inputs.Lwasm], bench.Scratch).Run(given.GetValue(count), given.GetValue(seed))),
    Subcommand(
        "probes",
        "Run the tests' timing and MMU programs in coco and in XRoar, and compare what they measure.",
        [Inputs.Coco, Inputs.XRoar],
        [Inputs.Coco, Inputs.XRoar],
        (bench, _) => Probes.Compare(bench)),
};
return root.Parse(args).Invoke();

static Option<int> Number(string name, int standard, string description) => new(name)
{
    Description = description,
    DefaultValueFactory = _ => standard,
    Validators =
    {
        result =>
        {
            if (result.Tokens is [var token] && !(int.TryParse(token.Value, out int number) && number > 0))
                result.AddError($"{name} takes a whole number from 1 up");
        },
    },
};

static Command Subcommand(
    string name, string description, Option[] options, Option[] needs, Func<Bench, ParseResult, bool> agrees)
{
    var command = new Command(name, description);
    Array.ForEach(options, command.Add);
    command.SetAction(given =>
    {
        using var scratch = new Scratch();
        var bench = new Bench(given, scratch);
        try
        {
            if (bench.Lacks(needs) is not { } skipped)
                return agrees(bench, given) ? 0 : 1;
            Console.WriteLine(skipped);
            return 0;
        }
        catch (ComparisonException failure)
        {
            Console.Error.WriteLine(failure.Message);
            return 1;
        }
    });
    return command;
}
