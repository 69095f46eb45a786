using Coco6809.Cpu;
using Coco6809.Debugging.Sessions;
using Coco6809.Isa;
using Coco6809.Running;
using Coco6809.Testing.Files;

namespace Coco6809.Testing;

/// <summary>
/// Holds registers and variables against an <c>expect</c>. It is quick enough for each call of a range.
/// </summary>
/// <param name="routine">For a routine, whose other registers must be preserved.</param>
sealed class StateJudge(ExpectedState state, ExpectedReturn? routine = null)
{
    static readonly string[] Whole = ["a", "b", "x", "y", "u", "s", "dp", "e", "f", "v"];

    /// <summary>Those that the test expects a value in, or lets change.</summary>
    readonly string[] free =
    [
        .. state.Registers.Select(each => each.Register).Concat(routine?.MayChange ?? [])
            .SelectMany(register => register switch { "d" => ["a", "b"], "w" => ["e", "f"], _ => new[] { register } })
            .Where(Whole.Contains),
    ];

    /// <param name="harness">Null for a step, whose formulas are over the view itself.</param>
    public IEnumerable<Mismatch> Mismatches(ProgramView view, RoutineHarness? harness = null)
    {
        for (int index = 0; index < state.Registers.Count; index++)
        {
            var (register, (operand, source)) = state.Registers[index];
            if (Register(register, operand, source, view, harness) is { } wrong)
                yield return wrong;
        }
        if (harness is not null && !IsPreserved(harness.Before, view.Registers))
        {
            foreach (var lost in Lost(harness.Before, view.Registers))
                yield return lost;
        }
        for (int index = 0; index < state.Memory.Count; index++)
        {
            if (Memory(state.Memory[index], view, harness) is { } wrong)
                yield return wrong;
        }
    }

    static long? Wanted(Operand operand, ProgramView view, RoutineHarness? harness) =>
        operand.Formula is not { } formula ? view.Value(operand)
        : harness is null ? formula.Evaluate(view)
        : harness.Predicted(formula);

    static Mismatch Undefined(Operand operand, TomlValue source) =>
        new(source.Line, $"`{operand.Formula!.Text}` divides by zero");

    static string Meaning(Operand operand, TomlValue source) => operand.Formula is { } formula
        ? $", which is `{formula.Text}`"
        : operand.Symbol is null ? "" : $", which is {source.Content}";

    static Mismatch? Register(
        string register, Operand operand, TomlValue source, ProgramView view, RoutineHarness? harness)
    {
        if (Wanted(operand, view, harness) is not { } wanted)
            return Undefined(operand, source);
        var found = Read(register, view.Registers);
        bool isFlag = register.Contains('.');
        int expected = isFlag ? wanted == 0 ? 0 : 1 : (int)wanted & (found.Size == 1 ? 0xFF : 0xFFFF);
        return found.Number == expected ? null : new(source.Line, isFlag
            ? $"the {source.Key} flag is {(expected == 0 ? "set" : "clear")}"
            : $"{register.ToUpperInvariant()} is {Shown(found)}, not {Shown(found with { Number = expected })}"
                + Meaning(operand, source))
        {
            Register = register,
        };
    }

    static Mismatch? Memory(Stated<MemoryBlock> stated, ProgramView view, RoutineHarness? harness)
    {
        var ((name, expected, number), source) = stated;
        if (number is { } operand)
        {
            if (Wanted(operand, view, harness) is not { } wanted)
                return Undefined(operand, source);
            expected = view.BytesOf(name, (int)wanted);
        }
        byte[] found = view.Read(name, expected.Length);
        if (found.AsSpan().CommonPrefixLength(expected) is var same && same == expected.Length)
            return null;
        static string Number(byte[] bytes) =>
            $"${Convert.ToHexString(bytes)} ({bytes.Aggregate(0L, (all, one) => all << 8 | one)})";
        return new(source.Line, $"the memory at `{name}` differs"
            + (number is null ? "" : $": it is {Number(found)}, not {Number(expected)}{Meaning(number.Value, source)}"))
        {
            Detail = number is not null ? ""
                : source.Content is string text && text != GuestText.From(found)
                    ? Diff.OfText(text, GuestText.From(found))
                : Diff.OfBytes(expected, found),
            Address = view.PhysicalAddress(view.AddressOf(name) + same),
        };
    }

    static Value Read(string register, Registers registers) =>
        RegisterNames.Read(register, registers, CpuModel.Hd6309)!.Value;

    static string Shown(Value value) =>
        $"${value.Number.ToString(value.Size == 1 ? "X2" : "X4", null)} ({value.Number})";

    bool IsPreserved(Registers before, Registers after)
    {
        foreach (string register in free)
            (before, after) = (RegisterNames.With(before, register, 0), RegisterNames.With(after, register, 0));
        return before with { Pc = after.Pc, Cc = after.Cc, Md = after.Md } == after;
    }

    IEnumerable<Mismatch> Lost(Registers before, Registers after) =>
        from register in Whole.Except(free)
        where Read(register, before) != Read(register, after)
        select new Mismatch(
            routine!.Call.Line,
            $"{register.ToUpperInvariant()} is not preserved: it was {Shown(Read(register, before))}, "
            + $"and is {Shown(Read(register, after))}; if that is meant, add \"{register}\" to `changes`")
        {
            Register = register,
        };
}
