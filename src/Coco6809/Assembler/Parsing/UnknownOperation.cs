using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>Says why a word in the operation field means nothing there.</summary>
static class UnknownOperation
{
    public static void Reject(Slice name, Mnemonic? mnemonic, CurrentLine line, Macros macros, Reporter reporter)
    {
        var scanner = line.Scanner;
        string text = SourceText.ToText(name.Span);
        if (mnemonic?.First is { } opcode && mnemonic.Needs == Pragmas.None)
        {
            var (has, lacks) = line.Pragmas.Has(Pragmas.Only6809) ? ("6309", "6809") : ("6809", "6309");
            scanner.Fail(
                $"`{opcode.Mnemonic}` is a {has} instruction, and this is {lacks} code",
                $"use `pragma {has}`, or `--cpu {has}` to run it",
                name);
        }
        else if (mnemonic is not null)
        {
            var needs = mnemonic.Idiom?.Needs ?? mnemonic.Needs;
            string pragma =
                PragmaSetting.Names.First(each => PragmaSetting.Find(each) == new PragmaSetting(needs, true));
            scanner.Fail($"`{text}` is not an instruction here", $"it comes with `pragma {pragma}`", name);
        }
        else if (Habits.OfOperation(text, line.Source) is { } habit)
        {
            scanner.Fail($"`{text}` is not an instruction, a directive or a macro", habit, name);
            if (Keywords.Find(line.Label.Span) is not null)
                line.Label = default;
        }
        else if (!line.Label.IsEmpty && Keywords.Find(line.Label.Span) is not null
            && line.Source.Span.StartsWith(line.Label.Span))
        {
            scanner.Fail(
                $"`{text}` is not an instruction", "a word in the first column is a label; indent the line", name);
            line.Label = default;
        }
        else
        {
            var names = Keywords.Names.Concat(macros.Names);
            string? near = reporter.WantsSuggestion() ? NearMiss.Find(text, names) : null;
            scanner.Fail(
                $"`{text}` is not an instruction, a directive or a macro",
                near is null ? null : $"did you mean `{near}`?",
                name);
        }
    }
}
