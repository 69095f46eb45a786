using System.Text;

namespace Coco6809.Assembler;

/// <summary>The <c>testmode</c> pragma: checks each line against its comment.</summary>
sealed class TestMode(Unit unit, CurrentLine line)
{
    readonly Reporter reporter = unit.Reporter;

    /// <summary>False if the line expects nothing.</summary>
    public bool Start()
    {
        if (line.Source.Span.IndexOf(";."u8) < 0)
            return false;
        if (TestExpectation().StartsWith("E:"u8))
            line.Source.Frame.ExpectErrorAt(line.Source);
        return true;
    }

    public void Finish()
    {
        var (source, tested) = (line.Source, line.Statement);
        string expected = Encoding.Latin1.GetString(TestExpectation());
        unit.Statements.Add(new Deferred(emitter =>
        {
            string found = tested is null ? "" : Convert.ToHexString(emitter.CodeOf(tested));
            bool wantsError = expected.StartsWith("E:", StringComparison.Ordinal);
            if (wantsError && !source.Frame.TakeExpectedError(source))
                reporter.Error(source, "this line was expected to fail, but it assembles");
            else if (!wantsError && !found.Equals(expected, StringComparison.OrdinalIgnoreCase))
                reporter.Error(source, $"this line was expected to give {expected}, but it gives {found}");
        }));
    }

    /// <summary>
    /// What follows <c>;.</c> on the line: the bytes that it should give, or <c>E:</c> if it should fail.
    /// </summary>
    ReadOnlySpan<byte> TestExpectation()
    {
        var expected = line.Source.Span[(line.Source.Span.IndexOf(";."u8) + 2)..];
        return expected.IndexOfAny(" \t"u8) is >= 0 and var end ? expected[..end] : expected;
    }
}
