using System.Text;
using Coco6809.Debugging.Sessions;
using Coco6809.Host;

namespace Coco6809.Cli.Debug;

/// <summary>The commands that search and save memory, and the one that calls a routine.</summary>
sealed class MemoryCommands(DebugSession session, Views views)
{
    const int MostShown = 100;

    Inspector Inspector => session.Inspector;

    /// <summary>As in gdb, the end is the last address that is searched.</summary>
    public void Find(string text)
    {
        int? size = text.StartsWith("/b", StringComparison.Ordinal) ? 1 : text is ['/', 'w' or 'h', ..] ? 2 : null;
        if (Printf.SplitAtCommas(size is null ? text : text[2..]) is not [var first, var last, _, ..] parts)
            throw new DebuggerException("write `find START, END, VALUE...` or `find START, +LENGTH, VALUE...`");
        int start = AddressOf(first);
        byte[] memory =
            Read(start, last is ['+', .. var length] ? start + Inspector.Evaluate(length).Number : AddressOf(last) + 1);
        byte[] pattern = [.. parts[2..].SelectMany(part => BytesOf(part, size))];
        int count = 0;
        for (int at =
            0; pattern.Length > 0 && memory.AsSpan(at).IndexOf(pattern) is >= 0 and var found; at += found + 1)
        {
            if (count++ < MostShown)
                views.Line($"${start + at + found:X4}  {Inspector.NameOf(start + at + found)}".TrimEnd());
        }
        views.Line(count == 0 ? "Pattern not found." : $"{count} {(count == 1 ? "pattern" : "patterns")} found.");
    }

    /// <summary>As in gdb, the end is the first address that is not saved.</summary>
    public void Dump(string text)
    {
        var words =
            text.Split(' ', StringSplitOptions.RemoveEmptyEntries).SkipWhile(word => word is "binary" or "memory");
        if (words.ToArray() is not [var path, var first, var last])
            throw new DebuggerException("write `dump FILE START END`");
        var sources = session.Sources.Images.SelectMany(session.Sources.Lines).Select(line => line.Location.File);
        if (sources.Distinct().Concat(session.InputFiles).Any(new SameFile(path).Is))
            throw new DebuggerException($"{path} is one of this run's inputs; name another file");
        byte[] bytes = Read(AddressOf(first), AddressOf(last));
        OutputFile.Write(path, bytes);
        views.Line($"Saved {bytes.Length} bytes in {path}.");
    }

    public void Call(string text)
    {
        string[] parts = text.Split('(', 2, StringSplitOptions.TrimEntries);
        int routine = Inspector.Evaluate(parts[0]).Number & 0xFFFF;
        var given =
            (parts is [_, [.. var inner, ')']] && inner.Trim() != "" ? Printf.SplitAtCommas(inner) : []).Select(each =>
            each.Split('=', 2, StringSplitOptions.TrimEntries) is [var name, var value]
            && RegisterNames.Read(name, default, session.Target.Cpu.Model) is { } register
                ? (Register: register, Inspector.Evaluate(value).Number)
                : throw new DebuggerException($"give `{each}` in a register, as in `call {parts[0]}(d=1, x=&buffer)`"))
                    .ToList();
        long before = session.Cycles;
        var (stop, result) = session.Call(routine, () =>
            given.ForEach(each => Inspector.Assign(each.Register, each.Number)));
        if (result is { } registers)
            views.Line(
                $"It returned after {session.Cycles - before} cycles: {registers.Describe(session.Target.Cpu.Model)}");
        else
            views.Stop(stop);
    }

    /// <summary>A variable's name stands for its address, as in <c>x</c>.</summary>
    int AddressOf(string text) => Inspector.Evaluate(text) is var value
        && value.Address is { } address && text.All(Expression.IsNameCharacter) ? address : value.Number;

    byte[] Read(int start, int end) => start < 0 || end < start || (start <= 0xFFFF && end > 0x10000)
        || end > Math.Max(session.Target.Map.PhysicalSize, 0x10000)
        ? throw new DebuggerException(
            $"${start:X4} to ${end - 1:X4} is not a range of CPU addresses, nor of physical ones")
        : Inspector.Read(start, end - start);

    byte[] BytesOf(string text, int? size)
    {
        if (Printf.Unquoted(text) is { } quoted)
            return Encoding.Latin1.GetBytes(quoted);
        int number = Inspector.Evaluate(text).Number;
        return (size ?? (number is >= -0x80 and <= 0xFF ? 1 : 2)) == 1
            ? [(byte)number]
            : [(byte)(number >> 8), (byte)number];
    }
}
