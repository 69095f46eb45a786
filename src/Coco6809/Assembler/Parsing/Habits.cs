using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>
/// Recognises the ways of other assemblers in a line that has gone wrong, and says what to write here.
/// </summary>
static class Habits
{
    /// <summary>For a word in the operation field that means nothing. Null if it shows no habit.</summary>
    public static string? OfOperation(string word, in SourceLine line)
    {
        var fields = LineFields.Of(line.Span);
        var label = line.Span[fields.Label];
        if (OfDirective(word.ToLowerInvariant()) is { } known)
            return known;
        if (Keywords.Find(label) is not null && fields.Label.Start.Value > 0 && Scanner.IsDigit(line.Span[0]))
        {
            return "a number that starts a line is a line number, as in EDTASM, not a label; "
                + "one space or tab after it comes the label, so put two before an instruction";
        }
        if (line.Span[fields.Operation] is [(byte)'.', .. var undotted] && Keywords.Find(undotted) is Directive)
            return $"the dot is the habit of ASxxxx and GNU as; write `{word[1..]}`";
        if (word.StartsWith("//", StringComparison.Ordinal) || word.StartsWith("/*", StringComparison.Ordinal))
            return "comments in C's style are not read; start a comment with `;` or `*`";
        if (label.IsEmpty && Keywords.Find(line.Span[fields.Operand]) is not null)
            return "a label must start in the first column, or end in a colon";
        return null;
    }

    /// <summary>For an operand that could not be read past <paramref name="at"/>. Null if it shows no habit.</summary>
    public static string? OfOperand(in SourceLine line, int at)
    {
        var fields = LineFields.Of(line.Span);
        var operand = line.Span[fields.Operand];
        var rest = line.Span[at..];
        var kind = (Keywords.Find(line.Span[fields.Operation]) as Directive)?.Kind;
        if (at <= fields.Operand.Start.Value)
            return kind == DirectiveKind.Macro && !operand.IsEmpty ? "the name comes first here: `NAME macro`" : null;
        if (rest is [(byte)' ' or (byte)'\t', ..] && ",+-*/&|(#["u8.Contains(line.Span[at - 1]))
            return "a space ends the operand; remove it, or use `pragma newsource`, which allows spaces";
        if (kind is DirectiveKind.Bytes && operand.Contains((byte)'"'))
            return "strings among bytes are asm6809's habit; write the string with `fcc`, on a line of its own";
        if (kind is DirectiveKind.String && rest is [(byte)',', ..])
            return "`fcc` takes one string; put bytes in an `fcb` after it, or use `pragma m80ext`";
        if (operand is [(byte)'#', (byte)'<' or (byte)'>', _, ..])
            return "`#<` and `#>` are the 6502's habit; write `#value&$FF` or `#value>>8`";
        if (operand is [>= (byte)'0' and <= (byte)'9', (byte)'f' or (byte)'F'])
            return "numbered labels are asm6809's habit; use a local label such as `skip@`, or `!` with `<` and `>`";
        return rest switch
        {
            [(byte)'=', ..] => "compare with `==`",
            [(byte)'(', ..] => "there are no functions here; for a high or low byte write `value>>8` or `value&$FF`",
            _ => null,
        };
    }

    static string? OfDirective(string word) => word switch
    {
        "psect" or "vsect" or "csect" =>
            $"`{word}` belongs to Microware's rma; write `section code` or `section bss`, and assemble with --obj",
        "ifc" or "ifnc" or "exit" or "exitm" => "it is from Motorola's ASM09, and comes with `pragma asm09`",
        "cond" => "`cond` belongs to EDTASM; write `ifne`",
        "put" => "`put` belongs to asm6809; write `org` for where code loads and `phase` for where it runs",
        "fcv" or "fci" => $"`{word}` belongs to asm6809; write the screen codes with `fcb`",
        "rept" or "endr" or "repeat" or "while" or "endw" or "dup" or "rpt" =>
            "other assemblers have loops; here, use `fill`, or a macro that calls itself",
        "elsif" or "elseif" or "elif" => "other assemblers have that; write `else`, and a new `if` with its own `endc`",
        _ => Equivalent(word) is { } ours ? $"that is another assembler's name for `{ours}`" : null,
    };

    static string? Equivalent(string word) => word switch
    {
        "db" or "defb" or "dc.b" or "byte" or "dfb" => "fcb",
        "dw" or "defw" or "dc.w" or "word" => "fdb",
        "ds" or "defs" or "ds.b" or "res" or ".res" or ".space" => "rmb",
        "ds.w" => "rmd",
        "rzb" => "zmb",
        "defm" or "ascii" or "text" or ".string" => "fcc",
        "incbin" or ".incbin" or "binary" => "includebin",
        "direct" => "setdp",
        "global" or ".global" or "public" or "xdef" => "export",
        "ext" or "xref" or "extrn" => "import",
        "mend" or "endmacro" or ".endmacro" => "endm",
        "title" or ".title" => "ttl",
        "fail" or "err" => "error",
        _ => null,
    };
}
