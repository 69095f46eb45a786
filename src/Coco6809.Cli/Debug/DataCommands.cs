using Coco6809.Debugging.Sessions;
using Coco6809.Symbols;

namespace Coco6809.Cli.Debug;

/// <summary>The commands that show and change registers, variables and memory.</summary>
sealed class DataCommands(DebugSession session, Views views)
{
    const int BytesInRow = 16, MostUnits = 0x10000, LongestString = 200;

    Inspector Inspector => session.Inspector;

    public void Print(string text)
    {
        var (format, expression) = SplitFormat(text);
        if (AssignmentSign(expression) >= 0)
        {
            Set(expression);
            expression = expression[..AssignmentSign(expression)].Trim();
        }
        var value = Inspector.Evaluate(expression);
        views.Line($"{expression} = " + format switch
        {
            "" => Inspector.Describe(value),
            "d" when value.Type is not null => $"{TypedValues.NumberOf(value)}",
            "u" when value.Type is { IsNumber: true } => $"{value.Number & ((1L << 8 * value.Size) - 1)}",
            "x" when value.Type is { IsNumber: true } => $"${value.Number:X8}".Remove(1, 8 - 2 * value.Size),
            "x" => value.Size == 1 ? $"${value.Number:X2}" : $"${value.Number:X4}",
            "d" when value.Size == 1 => $"{(sbyte)value.Number}",
            "d" => value is { Address: null, Register: null } ? $"{value.Number}" : $"{(short)value.Number}",
            "u" => $"{value.Number}",
            "t" => value.Size == 1 ? $"%{value.Number:B8}" : $"%{value.Number:B16}",
            "c" => $"'{Inspector.Printable([(byte)value.Number])}'",
            _ => throw new DebuggerException($"`/{format}` is not one of /x, /d, /u, /t and /c"),
        });
    }

    public void Set(string text)
    {
        text = text.Split(' ', 2) is ["var" or "variable", var rest] && !rest.TrimStart().StartsWith('=') ? rest : text;
        int sign = AssignmentSign(text) is >= 0 and var found
            ? found
            : throw new DebuggerException("write `set TARGET = VALUE`");
        Inspector.Assign(Inspector.Evaluate(text[..sign]), Inspector.Evaluate(text[(sign + 1)..]).Number);
    }

    /// <summary>A variable's name stands for its address here, as it does in source.</summary>
    public void Examine(string text)
    {
        var (format, expression) = SplitFormat(text);
        string digits = string.Concat(format.TakeWhile(char.IsAsciiDigit)),
            letters = format[digits.Length..].Replace("x", "");
        var value = Inspector.Evaluate(expression);
        bool isVariable = value is { Address: not null, Type: null or { Kind: not TypeKind.Pointer } }
            && expression.All(Expression.IsNameCharacter);
        int address = Inspector.Reached(isVariable ? value.Address!.Value : value.Number, 0);
        int? count = digits == "" ? null : int.TryParse(digits, out int number) && number <= MostUnits
            ? number
            : throw new DebuggerException($"memory has only {MostUnits} bytes");
        switch (letters)
        {
            case "" or "b" or "c" or "cb": Dump(address, count ?? (isVariable ? value.Size : BytesInRow), 1); break;
            case "w" or "h": Dump(address, 2 * (count ?? BytesInRow / 2), 2); break;
            case "s": Strings(address, count ?? 1); break;
            case "i": Instructions(address, count ?? 1); break;
            default: throw new DebuggerException($"`/{format}` is not a count and one of b, w, s and i");
        }
    }

    public void Who(string text)
    {
        if (session.LastWriter(Inspector.PhysicalAddresses(Inspector.Evaluate(text))) is { } writer)
        {
            views.Line($"{text} was last written by {views.Describe(writer.Place)}{Views.Owner(writer.Thread)}, "
                + $"{writer.CyclesAgo} cycles ago");
            return;
        }
        bool isWhole = session.History.Checkpoints[0].Cycle == session.Target.FirstCycle;
        string when = isWhole ? "since the program started" : "in the history that is kept";
        views.Line($"Nothing has written {text} {when}.");
    }

    public void Registers() => views.Table(
        RegisterNames.Of(session.Target.Cpu.Model)
            .Select(name => new[] { name, Inspector.Describe(Inspector.Lookup("$" + name)) }));

    public void Variables() => Show([.. Inspector.Variables()]);

    public void Locals() => Show([.. Inspector.Locals()]);

    public void Structures()
    {
        var structures = Inspector.Structures.Where(each => each.Fields.Count > 0).ToList();
        if (structures.Count == 0)
            throw new DebuggerException("descriptors are shown at a stop in a driver or the kernel");
        foreach (var structure in structures)
        {
            views.Line($"{structure.Title} at ${structure.Address:X4}:");
            views.Table(
                Inspector.Fields(structure).Select(each => new[] { "  " + each.Name, Inspector.Describe(each.Value) }));
        }
    }

    static (string Format, string Expression) SplitFormat(string text) =>
        text is ['/', .. var rest] && rest.Split(' ', 2, StringSplitOptions.TrimEntries) is var parts
            ? (parts[0], parts.ElementAtOrDefault(1) ?? "")
            : ("", text);

    /// <summary>Where an <c>=</c> stands that is no part of a comparison or a character; -1 if nowhere.</summary>
    static int AssignmentSign(string text) => text.IndexOf('=') is > 0 and var at
        && text[at - 1] is not ('<' or '>' or '!' or '\'') && !text.AsSpan(at).StartsWith("==") ? at : -1;

    void Show(List<(string Name, Value Value)> variables)
    {
        if (variables.Count > 0)
            views.Table(variables.Select(each => new[] { each.Name, Inspector.Describe(each.Value) }));
        else
            views.Line("No variables are known here.");
    }

    void Dump(int address, int length, int unit)
    {
        foreach (var (row, bytes) in Inspector.Read(address, length).Chunk(BytesInRow).Index())
        {
            string hex = string.Join(' ', bytes.Chunk(unit).Select(Convert.ToHexString));
            views.Line($"${Inspector.Reached(address, row * BytesInRow):X4}  "
                + $"{hex.PadRight(BytesInRow * 2 + BytesInRow / unit - 1)}  {Inspector.Printable(bytes)}");
        }
    }

    void Strings(int address, int count)
    {
        for (int length; count-- > 0; address = Inspector.Reached(address, length))
        {
            (var text, length) = Inspector.StringAt(address, LongestString);
            views.Line($"${address:X4}  \"{Inspector.Printable(text)}\"");
        }
    }

    void Instructions(int address, int count)
    {
        List<string[]> rows = [];
        for (int length; count-- > 0; address = Inspector.Reached(address, length))
        {
            var instruction = Inspector.Disassemble(address);
            length = instruction.Length;
            rows.Add([
                $"{(address == session.Target.Cpu.Pc ? "=>" : "  ")} ${address:X4}", Inspector.NameOf(address) ?? "",
                Convert.ToHexString(Inspector.Read(address, length)), instruction.Text]);
        }
        views.Table(rows);
    }
}
