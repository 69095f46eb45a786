using System.Buffers;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>Defines macros and expands their calls.</summary>
sealed class Macros(Unit unit, CurrentLine line, Labels labels, SourceStack sources)
{
    readonly Scanner scanner = line.Scanner;
    readonly NameTable<Macro> macros = new();
    readonly ArrayBufferWriter<byte> expansion = new();

    /// <summary>The macro whose body is being read.</summary>
    public Macro? Open { get; private set; }

    public IEnumerable<string> Names => macros.Entries().Select(macro => macro.ToString());

    public Macro? Find(Slice name) => macros.Find(name.Span);

    public void Start()
    {
        var name = line.TakeLabel("macro");
        // lwasm misses the flag if anything follows it, even a comment.
        bool isFolded = scanner.Take("noexpand") && scanner.AtEnd;
        scanner.SkipRest();
        line.Listed?.IsExpandedAway = true;
        if (macros.Find(name.Span) is { } earlier)
            scanner.Fail($"macro `{earlier}` is already defined at {earlier.Definition.Location}", marked: name);
        else if (!name.IsEmpty)
            macros.Add(Open = new(name, line.Source, isFolded));
        if (Open is not null)
            unit.Names?.Add(line.Source, name, Open, NameRole.Definition);
    }

    /// <summary>Handles a line of the open macro's body.</summary>
    public void PassOver(Directive? directive)
    {
        if (directive?.Kind == DirectiveKind.Macro)
        {
            scanner.Fail($"macro `{Open}` has no `endm` before this macro");
        }
        else if (directive?.Kind == DirectiveKind.EndMacro)
        {
            Open = null;
            labels.StartScope();
        }
    }

    public void Call(Macro macro, Slice name)
    {
        unit.Names?.Add(line.Source, name, macro, NameRole.Use);
        var call = new MacroCall(macro, scanner, line.Pragmas.Has(Pragmas.Asm09));
        expansion.ResetWrittenCount();
        if (!call.Expand(expansion, sources.Room))
            sources.Spend(Limits.TextBytes);
        // References to empty arguments take time although they leave no text.
        sources.Spend(Math.Max(macro.Length - expansion.WrittenCount, 0));
        sources.Enter(SourceText.ToText(name.Span), expansion.WrittenSpan.ToArray(), null, call);
        labels.StartScope();
    }

    public void WarnIfOpen()
    {
        if (Open is not null)
        {
            unit.Reporter.Warn(
                Warnings.UnbalancedBlock,
                Open.Definition,
                "this macro has no `endm`, so it takes in the rest of the source");
        }
    }
}
