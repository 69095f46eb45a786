using System.Collections.ObjectModel;
using Coco6809.Running;
using Coco6809.Symbols;

namespace Coco6809;

/// <summary>
/// What a routine is called with. U and DP point to the process's data, and other registers hold arbitrary values.
/// A value may be signed or unsigned, but must fit in its register.
/// </summary>
public sealed class CallInput
{
    internal const string BufferAtX = "(x)", BufferAtY = "(y)";

    /// <summary>Accumulator A.</summary>
    public int? A { get; init; }

    /// <summary>Accumulator B.</summary>
    public int? B { get; init; }

    /// <summary>A and B together. Either of those, if also given, wins.</summary>
    public int? D { get; init; }

    /// <summary>Index register X.</summary>
    public int? X { get; init; }

    /// <summary>Index register Y.</summary>
    public int? Y { get; init; }

    /// <summary>In place of <see cref="X"/>: bytes that are copied to a buffer, which X then points to.</summary>
    public byte[]? AtX { get; init; }

    /// <summary>The same for Y.</summary>
    public byte[]? AtY { get; init; }

    /// <summary>Any register, flag or variable by name, such as <c>u</c>, <c>carry</c> or <c>score</c>.</summary>
    public IReadOnlyDictionary<string, int> Values { get; init; } = ReadOnlyDictionary<string, int>.Empty;

    /// <summary>Bytes for the program's variables, by name.</summary>
    public IReadOnlyDictionary<string, byte[]> Memory { get; init; } = ReadOnlyDictionary<string, byte[]>.Empty;

    internal RoutineCall ToCall(string symbol, TrialSubject subject, IReadOnlyList<InputRange> ranges)
    {
        List<(string, Operand)> registers = [];
        List<MemoryBlock> memory = [];
        ProgramSymbol Variable(string name) => subject.Symbols.GetValueOrDefault(name) is { IsVariable: true } found
            ? found
            : throw new CocoException($"the program has no variable `{name}`");
        void Give(string name, Operand value, int least, int most)
        {
            var register = ProgramView.Register(name, default);
            bool isByte = (register?.Size ?? Variable(name).Size) == 1;
            if (register?.Register is "s" or "pc")
                throw new ArgumentException($"`{name}` is the call's own to set");
            if (least > most || least < (isByte ? -0x80 : -0x8000) || most > (isByte ? 0xFF : 0xFFFF))
                throw new ArgumentOutOfRangeException(name, "a value does not fit in its register or variable");
            if (register is { Register: { } known })
                registers.Add((known, value));
            else
                memory.Add(new(name, [], value));
        }

        (string Name, int? Value)[] named = [("d", D), ("a", A), ("b", B), ("x", X), ("y", Y)];
        foreach (var (name, value) in named.Concat(Values.Select(each => (each.Key, (int?)each.Value))))
        {
            if (value is { } number)
                Give(name, new(number), number, number);
        }
        foreach (var range in ranges)
            Give(range.Name, new(0) { Range = range }, range.From, range.To);
        foreach (var (name, bytes) in Memory)
        {
            if (Variable(name) is { Space: AddressSpace.Data, Size: > 0 and var size } && bytes.Length > size)
                throw new ArgumentException($"{bytes.Length} bytes do not fit in `{name}`, which has {size}");
            memory.Add(new(name, bytes));
        }
        foreach (var (register, name, bytes) in new[] { ("x", BufferAtX, AtX), ("y", BufferAtY, AtY) })
        {
            if (bytes is null)
                continue;
            registers.Add((register, new(0, name)));
            memory.Add(new(name, bytes));
        }
        ArgumentOutOfRangeException.ThrowIfGreaterThan(
            memory.Sum(block => block.Bytes.Length), RoutineCall.MostBufferBytes, "input");
        return new(symbol) { Registers = registers, Memory = memory, Ranges = ranges };
    }
}
