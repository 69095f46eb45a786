using System.Globalization;
using Coco6809.Debugging.Sessions;
using Coco6809.Running;

namespace Coco6809.Testing.Files;

/// <summary>Reads the keys of a routine test: <c>call</c>, <c>given</c>, <c>expect</c> and <c>changes</c>.</summary>
sealed class RoutineReader(ContentReader contents)
{
    public static readonly string[] Registers = ["a", "b", "d", "x", "y", "u", "dp", "e", "f", "w", "v"];

    public static readonly string[] ExpectKeys = [.. Registers, .. ProgramView.Flags.Keys, "memory"];
    public static readonly string[] GivenKeys = [.. ExpectKeys, "stack"];

    readonly List<Stated<string>> namesUsed = [];
    readonly List<Stated<InputRange>> ranges = [];
    readonly List<Formula> formulas = [];

    public static bool IsByte(string register) => register is "a" or "b" or "dp" or "e" or "f";

    public (RoutineCall Call, ExpectedReturn Return) Read(Keys keys, TomlValue symbol)
    {
        var given = keys.Within("given").WithOnly(GivenKeys);
        var (registers, memory) = (Values(given, isGiven: true), Memory(given, isGiven: true));
        if (memory.Sum(block => block.Value.Bytes.Length) > RoutineCall.MostBufferBytes)
            throw memory[0].Source.Error(
                $"a routine can be given at most {RoutineCall.MostBufferBytes} bytes of memory");
        if (given["stack"] is { Items.Count: > 256 } stack)
            throw stack.Error("a routine can be given at most 256 words on the stack");
        Operand[] words = [.. given.Items("stack").Select(word => Operand(word, isByte: false, isGiven: true))];
        if (RoutineCall.AreTooMany(ranges.Select(range => range.Value)))
        {
            throw ranges[^1].Source.Error(
                $"the ranges have more combinations than the limit of {RoutineCall.MostCombinations}",
                "narrow one of them, or give it a few values in `rows`");
        }
        var state = Expected(keys);
        var call = new RoutineCall(symbol.Text)
        {
            // A row's `a` is to win over its test's `d`.
            Registers = [.. registers.Select(each => (each.Register, each.Value.Value)).Reverse()],
            Memory = [.. memory.Select(block => block.Value)],
            Stack = words,
            Ranges = [.. ranges.Select(range => range.Value)],
            Predictions = formulas,
        };
        string[] mayChange = [.. keys.Items("changes").Select(name => name.OneOf([.. Registers, "s"]))];
        return (call, new(symbol, state, mayChange, memory));
    }

    /// <summary>The <c>expect</c> of a test or a step.</summary>
    public ExpectedState Expected(Keys keys)
    {
        var expect = keys.Within("expect").WithOnly(ExpectKeys);
        return new(Values(expect, isGiven: false), Memory(expect, isGiven: false), namesUsed);
    }

    List<(string Register, Stated<Operand> Value)> Values(Keys keys, bool isGiven) =>
    [
        .. keys.Entries.Where(entry => entry.Key is not ("memory" or "stack")).Select(entry =>
            !ProgramView.Flags.TryGetValue(entry.Key, out string? flag)
                ? (entry.Key, new Stated<Operand>(Operand(entry.Value, IsByte(entry.Key), isGiven), entry.Value))
            : entry.Value.IsTable ? (flag, new(Varying(entry.Value, 0, 1, isGiven), entry.Value))
            : (flag, new(new(entry.Value.Flag ? 1 : 0), entry.Value))),
    ];

    List<Stated<MemoryBlock>> Memory(Keys keys, bool isGiven) =>
    [
        .. keys.Within("memory").Entries.Select(entry => new Stated<MemoryBlock>(
            entry.Value.Content is long ? new(entry.Key, [], new((int)entry.Value.Number(int.MinValue, uint.MaxValue)))
            : entry.Value.IsTable && entry.Value.Table.Keys.Any(IsOfNumber)
                ? new(entry.Key, [], Operand(entry.Value, isByte: false, isGiven))
            : isGiven && entry.Value.IsTable && entry.Value["size"] is { } size
                && entry.Value.WithOnly("size") is not null
                ? new(entry.Key, new byte[size.Number(1, RoutineCall.MostBufferBytes)])
            : new(entry.Key, contents.Given(entry.Value)),
            entry.Value)),
    ];

    static bool IsOfNumber(string key) => key is "from" or "to" or "is";

    /// <summary>A range, in <c>given</c>, or a formula, in <c>expect</c>.</summary>
    Operand Varying(TomlValue value, int least, int most, bool isGiven)
    {
        if (!isGiven)
            return new(0) { Formula = Formula(value.WithOnly("is")["is"] ?? throw value.NotA("a value")) };
        if (value.WithOnly("from", "to")["from"] is not { } from || value["to"] is not { } to)
            throw value.Error("a range needs a `from` and a `to`");
        int first = (int)from.Number(least, most);
        ranges.Add(new(new(value.Key, first, (int)to.Number(first, most)), value));
        return new(0) { Range = ranges[^1].Value };
    }

    Formula Formula(TomlValue text)
    {
        try
        {
            formulas.Add(new(text.Text));
        }
        catch (DebuggerException mistake)
        {
            throw text.Error(mistake.Message);
        }
        namesUsed.AddRange(formulas[^1].Names.Where(name => !ProgramView.IsRegister(name))
            .Select(name => new Stated<string>(name, text)));
        return formulas[^1];
    }

    /// <summary>A number, or in a string <c>name</c>, <c>name+2</c>, <c>$1F</c> or <c>'A'</c>.</summary>
    Operand Operand(TomlValue value, bool isByte, bool isGiven)
    {
        if (value.IsTable)
            return Varying(value, isByte ? -0x80 : -0x8000, isByte ? 0xFF : 0xFFFF, isGiven);
        if (value.Content is not string text)
            return new((int)(isByte ? value.Number(-0x80, 0xFF) : value.Number(-0x8000, 0xFFFF)));
        if (Number(text) is { } plain)
            return Operand(new(value.Key, (long)plain, value.Line), isByte, isGiven);
        int sign = text.AsSpan().IndexOfAny('+', '-');
        string name = (sign < 0 ? text : text[..sign]).Trim();
        int? offset = sign < 0 ? 0 : Number(text[(sign + 1)..].Trim()) * (text[sign] == '-' ? -1 : 1);
        if (name.Length == 0 || offset is null)
            throw value.Error($"`{text}` is neither a number nor a name, as in \"buffer+2\"");
        namesUsed.Add(new(name, value));
        return new(offset.Value, name);
    }

    static int? Number(string text) => text switch
    {
        ['\'', var character, '\''] => character,
        ['$', .. var hex] =>
            ushort.TryParse(hex, NumberStyles.AllowHexSpecifier, null, out ushort number) ? number : null,
        _ => ushort.TryParse(text, NumberStyles.None, null, out ushort number) ? number : null,
    };
}
