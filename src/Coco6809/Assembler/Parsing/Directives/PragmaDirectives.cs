using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>Sets pragmas, from the command line and from the source.</summary>
sealed class PragmaDirectives(Unit unit, CurrentLine line)
{
    public const Pragmas Hiding = Pragmas.NoList | Pragmas.NoListCode;

    readonly Scanner scanner = line.Scanner;
    readonly Reporter reporter = unit.Reporter;

    public void SetInitial()
    {
        line.Pragmas = unit.Format == OutputFormat.Os9 ? Pragmas.DollarNotLocal : Pragmas.None;
        foreach (string list in unit.Options.Pragmas)
        {
            foreach (string name in list.Split(','))
            {
                if (PragmaSetting.Find(name) is { } setting)
                    line.Pragmas = setting.ApplyTo(line.Pragmas);
                else
                    reporter.Error(default, $"`{name}` is not a pragma", SuggestPragma(name));
            }
        }
    }

    public PragmaSetting? Find(Slice spelling, bool isStrict)
    {
        string name = SourceText.ToText(spelling.Span);
        var setting = PragmaSetting.Find(name);
        if (setting is null && isStrict)
            scanner.Fail(
                name.Length == 0 ? "expected the name of a pragma" : $"`{name}` is not a pragma",
                SuggestPragma(name),
                spelling);
        return setting;
    }

    public void Read(DirectiveKind kind)
    {
        do
        {
            if (Find(scanner.Word(','), isStrict: kind == DirectiveKind.Pragma) is not { } setting)
                continue;
            if (kind is DirectiveKind.PushPragma or DirectiveKind.PopPragma)
                line.Listed?.Pragmas |= setting.Flag & Hiding;
            if (kind == DirectiveKind.PushPragma)
                Pushed(setting.Flag).Push(line.Pragmas.Has(setting.Flag));
            else if (kind != DirectiveKind.PopPragma)
                line.Pragmas = setting.ApplyTo(line.Pragmas);
            else if (Pushed(setting.Flag).TryPop(out bool wasOn))
                line.Pragmas = (setting with { IsOn = wasOn }).ApplyTo(line.Pragmas);
        }
        while (scanner.Take(','));
        if (kind != DirectiveKind.Pragma)
            scanner.SkipRest();
        line.Listed?.Pragmas |= line.Pragmas & (Hiding | Pragmas.ClearCycles);
        line.Pragmas &= ~Pragmas.ClearCycles;
    }

    static string? SuggestPragma(string name) =>
        NearMiss.Find(name, PragmaSetting.Names) is { } near ? $"did you mean `{near}`?" : null;

    Stack<bool> Pushed(Pragmas flag) =>
        (line.Source.Frame.PushedPragmas ??= []).TryGetValue(flag, out var states)
            ? states
            : line.Source.Frame.PushedPragmas[flag] = [];
}
