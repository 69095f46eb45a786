namespace Coco6809.Assembler;

/// <summary>Raw output: every statement end to end, whatever its address, with zeros for reserved room.</summary>
static class RawImage
{
    public static byte[] Write(Unit unit)
    {
        if (!unit.HasGaps)
            return unit.Code.ToArray();
        int first = FirstWritten(unit), size = 0;
        for (int i = first; i < unit.Statements.Count; i++)
            size += unit.Statements[i].Size;
        byte[] bytes = new byte[size];
        for (int i = first, at = 0; i < unit.Statements.Count; at += unit.Statements[i++].Size)
            unit.CodeOf(unit.Statements[i]).CopyTo(bytes.AsMemory(at));
        return bytes;
    }

    /// <summary>
    /// Warns of code that should follow earlier code in memory, but is at another distance from it in the file. An
    /// <c>org</c> that goes back starts a bank or an overlay, and is meant.
    /// </summary>
    public static void WarnOfMovedCode(Unit unit)
    {
        // Each is an address that the file's first byte would need to have, for some of its code to be in place.
        HashSet<int> starts = [];
        int start = 0, end = int.MaxValue;
        for (int i = FirstWritten(unit), offset = 0; i < unit.Statements.Count; offset += unit.Statements[i++].Size)
        {
            var statement = unit.Statements[i];
            if (statement.CodeLength == 0)
                continue;
            int address = unit.Evaluator.Simplify(statement.Address).Offset;
            if ((address - offset != start || starts.Count == 0) && starts.Add(address - offset) && address >= end)
            {
                unit.Reporter.Warn(
                    Warnings.MovedCode,
                    statement.Line,
                    $"this is assembled for ${address:X4}, but its place in the raw file is ${start + offset:X4}",
                    address - offset < start
                        ? "an `rmb` under another `org` is written as zeros; put variables before all the code"
                        : "raw output does not fill the gap before an `org`; pad it with `zmb`, or use --format=abs");
            }
            (start, end) = (address - offset, address + statement.Size);
        }
    }

    /// <summary>What comes before the last <c>org</c> that no code precedes is left out.</summary>
    static int FirstWritten(Unit unit)
    {
        int firstCode = unit.Statements.FindIndex(statement => statement.CodeLength > 0);
        return unit.Origins.FindLast(origin => firstCode < 0 || origin <= firstCode);
    }
}
