using System.CommandLine;

namespace Coco6809.Comparison;

/// <summary>What a comparison works with: the user's inputs, and a folder to run them in.</summary>
sealed class Bench(ParseResult given, Scratch scratch)
{
    public Scratch Scratch => scratch;

    public string this[Option input] => given.GetValue<FileSystemInfo>(input.Name)!.FullName;

    /// <summary>"skipped" and why, unless all of these were given.</summary>
    public string? Lacks(params Option[] inputs) =>
        inputs.Where(input => given.GetResult(input) is null).Select(input => input.Name).ToList() is [_, ..] missing
            ? $"skipped: needs {string.Join(", ", missing)}"
            : null;

    public Child Coco(params string[] arguments) => Run(Inputs.Coco, arguments);

    public Child Run(Option program, params string[] arguments) => scratch.Run(this[program], arguments);

    public static string InCheckout(string path)
    {
        for (string? folder = AppContext.BaseDirectory; folder is not null; folder = Path.GetDirectoryName(folder))
        {
            if (File.Exists(Path.Join(folder, "Coco6809.sln")))
                return Path.Join(folder, path);
        }
        throw new ComparisonException("this tool must stay in the checkout in which it was built");
    }
}
