using System.CommandLine;
using System.Globalization;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;

namespace Coco6809.Cli;

/// <summary>The kinds of option that the commands are made of.</summary>
static class Options
{
    public static (string Word, CpuModel Value)[] Cpus => [("6809", CpuModel.Mc6809), ("6309", CpuModel.Hd6309)];

    public static (string Word, int Value)[] Levels => [("1", 1), ("2", 2)];

    public static (string Word, MachineModel Value)[] Machines => MachineSpec.Words;

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<string> Text(string name, string helpName, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = helpName };

    /// <summary>One that may be given many times.</summary>
    public static Option<string[]> List(string name, string helpName, string description, params string[] aliases) =>
        new(name, aliases) { Description = description, HelpName = helpName };

    /// <param name="parse">Throws <see cref="FormatException"/> with a message for the user.</param>
    public static Option<T?> Value<T>(string name, string helpName, string description, Func<string, T> parse)
        where T : struct => new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result => Each(result, name, parse) is [.., var last] ? last : null,
        };

    public static Option<T[]> Values<T>(string name, string helpName, string description, Func<string, T> parse) =>
        new(name)
        {
            Description = description,
            HelpName = helpName,
            CustomParser = result => Each(result, name, parse),
        };

    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct
    {
        string[] words = Array.ConvertAll(choices, choice => choice.Word);
        var option = Value(name, string.Join('|', words), description, text => Choose(text, choices));
        option.CompletionSources.Clear();
        option.CompletionSources.Add(words);
        return option;
    }

    public static T Choose<T>(string text, params (string Word, T Value)[] choices)
    {
        foreach (var (word, value) in choices)
        {
            if (word.Equals(text, StringComparison.OrdinalIgnoreCase))
                return value;
        }
        throw new FormatException($"`{text}` is not one of {string.Join(", ", choices.Select(choice => choice.Word))}");
    }

    /// <summary>A whole number from 1 up, which may be grouped as in 20_000 or 20,000.</summary>
    public static long Count(string text) =>
        long.TryParse(text.Replace("_", ""), NumberStyles.AllowThousands, CultureInfo.InvariantCulture, out long count)
        && count > 0
            ? count
            : throw new FormatException($"`{text}` is not a whole number from 1 up");

    public static double Seconds(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double seconds)
        && seconds is >= 0 and < 1e9
            ? seconds
            : throw new FormatException($"`{text}` is not a number of seconds");

    static T[] Each<T>(System.CommandLine.Parsing.ArgumentResult result, string name, Func<string, T> parse)
    {
        try
        {
            return [.. result.Tokens.Select(token => parse(token.Value))];
        }
        catch (FormatException failure)
        {
            result.AddError($"{name}: {failure.Message}");
            return [];
        }
    }
}
