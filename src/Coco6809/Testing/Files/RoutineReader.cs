using System.Globalization;
using Coco6809.Running;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Testing.Files;

/// <summary>Reads the keys of a routine test: <c>call</c>, <c>given</c>, <c>expect</c> and <c>changes</c>.</summary>
sealed class RoutineReader(ContentReader contents)
{
    public static readonly string[] Registers = ["a", "b", "d", "x", "y", "u", "dp", "e", "f", "w", "v"];

    /// <summary>With the debugger's name for each.</summary>
    public static readonly Dictionary<string, string> Flags = new()
    {
        ["carry"] = "cc.c",
        ["overflow"] = "cc.v",
        ["zero"] = "cc.z",
        ["negative"] = "cc.n",
        ["half_carry"] = "cc.h",
    };

    public static readonly string[] ExpectKeys = [.. Registers, .. Flags.Keys, "memory"];
    public static readonly string[] GivenKeys = [.. ExpectKeys, "stack"];

    readonly List<Stated<string>> namesUsed = [];

    public static bool IsByte(string register) => register is "a" or "b" or "dp" or "e" or "f";

    public (RoutineCall Call, ExpectedReturn Return) Read(Keys keys, TomlValue symbol)
    {
        var (given, expect) = (keys.Within("given").WithOnly(GivenKeys), keys.Within("expect").WithOnly(ExpectKeys));
        var memory = Memory(given, isGiven: true);
        if (memory.Sum(block => block.Value.Bytes.Length) > RoutineCall.MostBufferBytes)
            throw memory[0].Source.Error(
                $"a routine can be given at most {RoutineCall.MostBufferBytes} bytes of memory");
        if (given["stack"] is { Items.Count: > 256 } stack)
            throw stack.Error("a routine can be given at most 256 words on the stack");
        var call = new RoutineCall(symbol.Text)
        {
            // A row's `a` is to win over its test's `d`.
            Registers = [.. Values(given).Select(each => (each.Register, each.Value.Value)).Reverse()],
            Memory = [.. memory.Select(block => block.Value)],
            Stack = [.. given.Items("stack").Select(word => Operand(word, isByte: false))],
        };
        string[] mayChange = [.. keys.Items("changes").Select(name => name.OneOf([.. Registers, "s"]))];
        return (call, new(symbol, Values(expect), Memory(expect, isGiven: false), mayChange, namesUsed, memory));
    }

    /// <summary>The names in a test can be judged only once its program is built.</summary>
    public static void CheckNames(ExpectedReturn test, IReadOnlyDictionary<string, ProgramSymbol> symbols)
    {
        TestFileException Missing(TomlValue source, string kind, string name, AddressSpace? space) => source.Error(
            $"the program has no {kind} `{name}`",
            symbols.Count == 0 ? "it has no debug info; build it from sources, or link it with -g"
            : NearMiss.Find(
                name, symbols.Where(each => (space ?? each.Value.Space) == each.Value.Space).Select(each => each.Key))
                is { } near ? $"did you mean `{near}`?"
            : space == AddressSpace.Image ? null
            : "a new buffer needs `given.memory.NAME`, and a pointer to it such as `given.x = \"NAME\"`");
        bool Has(string name, AddressSpace space) => symbols.TryGetValue(name, out var found) && found.Space == space;
        bool IsGiven(string name) => test.MemoryGiven.Any(block => block.Value.Name == name);

        if (!Has(test.Call.Text, AddressSpace.Image))
            throw Missing(test.Call, "routine", test.Call.Text, AddressSpace.Image);
        foreach (var (name, source) in test.NamesUsed.Where(name => !symbols.ContainsKey(name.Value)
            && !IsGiven(name.Value)))
            throw Missing(source, "symbol", name, null);
        foreach (var (block, source) in test.MemoryGiven.Concat(test.Memory))
        {
            if (!Has(block.Name, AddressSpace.Data))
            {
                if (!IsGiven(block.Name) || !test.NamesUsed.Any(name => name.Value == block.Name))
                    throw Missing(source, "variable", block.Name, AddressSpace.Data);
                if (block.Name == test.Call.Text)
                    throw source.Error($"a buffer cannot have the routine's name, `{block.Name}`");
            }
            else if (symbols[block.Name].Size is > 0 and var size
                && (block.Bytes.Length > size
                    || (size == 1 && block.Number is { Symbol: null, Number: > 0xFF or < -0x80 })))
            {
                throw source.Error(
                    $"this does not fit in `{block.Name}`, which has {size} byte{(size == 1 ? "" : "s")}");
            }
        }
    }

    List<(string Register, Stated<Operand> Value)> Values(Keys keys) =>
    [
        .. keys.Entries.Where(entry => entry.Key is not ("memory" or "stack")).Select(entry =>
            Flags.TryGetValue(entry.Key, out string? flag)
                ? (flag, new Stated<Operand>(new(entry.Value.Flag ? 1 : 0), entry.Value))
                : (entry.Key, new(Operand(entry.Value, IsByte(entry.Key)), entry.Value))),
    ];

    List<Stated<MemoryBlock>> Memory(Keys keys, bool isGiven) =>
    [
        .. keys.Within("memory").Entries.Select(entry => new Stated<MemoryBlock>(
            entry.Value.Content is long ? new(entry.Key, [], Operand(entry.Value, isByte: false))
            : isGiven && entry.Value.IsTable && entry.Value["size"] is { } size
                && entry.Value.WithOnly("size") is not null
                ? new(entry.Key, new byte[size.Number(1, RoutineCall.MostBufferBytes)])
            : new(entry.Key, contents.Given(entry.Value)),
            entry.Value)),
    ];

    /// <summary>A number, or in a string <c>name</c>, <c>name+2</c>, <c>$1F</c> or <c>'A'</c>.</summary>
    Operand Operand(TomlValue value, bool isByte)
    {
        if (value.Content is not string text)
            return new((int)(isByte ? value.Number(-0x80, 0xFF) : value.Number(-0x8000, 0xFFFF)));
        if (Number(text) is { } plain)
            return Operand(new(value.Key, (long)plain, value.Line), isByte);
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
