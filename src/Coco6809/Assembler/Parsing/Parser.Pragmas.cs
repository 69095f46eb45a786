using System.Text;
using Coco6809.Text;

namespace Coco6809.Assembler;

// Pragmas, and the checks of the testmode pragma.
sealed partial class Parser
{
    const Pragmas Hiding = Pragmas.NoList | Pragmas.NoListCode;

    static string? SuggestPragma(string name) =>
        NearMiss.Find(name, PragmaSetting.Names) is { } near ? $"did you mean `{near}`?" : null;

    void SetInitialPragmas()
    {
        pragmas = unit.Format == OutputFormat.Os9 ? Pragmas.DollarNotLocal : Pragmas.None;
        foreach (string list in unit.Options.Pragmas)
        {
            foreach (string name in list.Split(','))
            {
                if (PragmaSetting.Find(name) is { } setting)
                    pragmas = setting.ApplyTo(pragmas);
                else
                    reporter.Error(default, $"`{name}` is not a pragma", SuggestPragma(name));
            }
        }
    }

    PragmaSetting? FindPragma(ReadOnlySpan<byte> spelling, bool isStrict)
    {
        string name = SourceText.ToText(spelling);
        var setting = PragmaSetting.Find(name);
        if (setting is null && isStrict)
            scanner.Fail(
                name.Length == 0 ? "expected the name of a pragma" : $"`{name}` is not a pragma", SuggestPragma(name));
        return setting;
    }

    void ReadPragmas(DirectiveKind kind)
    {
        do
        {
            if (FindPragma(scanner.Word(',').Span, isStrict: kind == DirectiveKind.Pragma) is not { } setting)
                continue;
            if (kind is DirectiveKind.PushPragma or DirectiveKind.PopPragma)
                listed?.Pragmas |= setting.Flag & Hiding;
            if (kind == DirectiveKind.PushPragma)
                Pushed(setting.Flag).Push(pragmas.Has(setting.Flag));
            else if (kind != DirectiveKind.PopPragma)
                pragmas = setting.ApplyTo(pragmas);
            else if (Pushed(setting.Flag).TryPop(out bool wasOn))
                pragmas = (setting with { IsOn = wasOn }).ApplyTo(pragmas);
        }
        while (scanner.Take(','));
        if (kind != DirectiveKind.Pragma)
            scanner.SkipRest();
        listed?.Pragmas |= pragmas & (Hiding | Pragmas.ClearCycles);
        pragmas &= ~Pragmas.ClearCycles;
    }

    Stack<bool> Pushed(Pragmas flag) =>
        (Line.Frame.PushedPragmas ??= []).TryGetValue(flag, out var states)
            ? states
            : Line.Frame.PushedPragmas[flag] = [];

    /// <summary>
    /// What follows <c>;.</c> on the line: the bytes that it should give, or <c>E:</c> if it should fail.
    /// </summary>
    ReadOnlySpan<byte> TestExpectation()
    {
        var expected = Line.Span[(Line.Span.IndexOf(";."u8) + 2)..];
        return expected.IndexOfAny(" \t"u8) is >= 0 and var end ? expected[..end] : expected;
    }

    bool StartTest()
    {
        if (Line.Span.IndexOf(";."u8) < 0)
            return false;
        if (TestExpectation().StartsWith("E:"u8))
            Line.Frame.ExpectErrorAt(Line);
        return true;
    }

    void FinishTest()
    {
        var (line, tested) = (Line, statement);
        string expected = Encoding.Latin1.GetString(TestExpectation());
        unit.Statements.Add(new Deferred(emitter =>
        {
            string found = tested is null ? "" : Convert.ToHexString(emitter.CodeOf(tested));
            bool wantsError = expected.StartsWith("E:", StringComparison.Ordinal);
            if (wantsError && !line.Frame.TakeExpectedError(line))
                reporter.Error(line, "this line was expected to fail, but it assembles");
            else if (!wantsError && !found.Equals(expected, StringComparison.OrdinalIgnoreCase))
                reporter.Error(line, $"this line was expected to give {expected}, but it gives {found}");
        }));
    }
}
