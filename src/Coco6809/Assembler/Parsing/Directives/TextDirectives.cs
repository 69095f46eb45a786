using System.Text;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Assembler;

/// <summary>The directives that bring in files or text, or only speak to the user.</summary>
sealed class TextDirectives(
    Unit unit, SourceFiles files, CurrentLine line, LocationCounter counter, ExpressionReader expressions,
    SourceStack sources)
{
    readonly Scanner scanner = line.Scanner;
    readonly Reporter reporter = unit.Reporter;
    readonly Dictionary<string, byte[]> strings = [];

    public void Read(DirectiveKind kind)
    {
        switch (kind)
        {
            case DirectiveKind.Include:
                ReadInclude();
                return;
            case DirectiveKind.IncludeBinary:
                ReadBinaryInclude();
                return;
            case DirectiveKind.IncludeString:
                if (ReadTemplate() is var generated && scanner.Problem is null)
                    sources.Enter("INCLUDESTR", generated, null);
                return;
            case DirectiveKind.SetString:
                string name = Encoding.Latin1.GetString(scanner.Word('=').Span);
                scanner.Expect('=');
                strings[name] = ReadTemplate();
                return;
            case DirectiveKind.Error:
                reporter.Error(
                    line.Source,
                    scanner.AtEnd ? "the source stops here with `error`" : SourceText.ToText(scanner.Rest));
                break;
            case DirectiveKind.Warning:
                string listedText = "Error " + Encoding.Latin1.GetString(scanner.Rest);
                reporter.Warn(Warnings.User, line.Source, SourceText.ToText(scanner.Rest), listed: listedText);
                break;
        }
        scanner.SkipRest();
    }

    /// <summary>
    /// A quoted string with C's escapes, in which <c>%(name)</c> stands for what <c>setstr</c> gave that name.
    /// </summary>
    byte[] ReadTemplate()
    {
        if (scanner.Peek != '"')
            scanner.Expected("a string in double quotes");
        var rest = Strings.ReadDelimited(scanner, hasEscapes: true).Span;
        List<byte> text = [];
        while (rest.IndexOf("%("u8) is >= 0 and var start && rest[start..].IndexOf((byte)')') is >= 0 and var length)
        {
            text.AddRange(rest[..start]);
            text.AddRange(strings.GetValueOrDefault(Encoding.Latin1.GetString(rest.Slice(start + 2, length - 2)), []));
            rest = rest[(start + length + 1)..];
            if (text.Count > Limits.StringBytes)
            {
                scanner.Fail($"this string is over the limit of {Limits.StringBytes >> 20} MB");
                return [];
            }
        }
        return sources.Spend(text.Count) ? [.. text, .. rest] : [];
    }

    string ReadFileName(char stop)
    {
        Slice name;
        if (scanner.Peek is '"' or '\'')
        {
            int quote = scanner.Next(), start = scanner.Position;
            while (!scanner.AtEnd && scanner.Peek != quote)
                scanner.Position++;
            name = scanner.Since(start);
            scanner.Next();
        }
        else
        {
            name = scanner.Word(stop);
        }
        if (name.IsEmpty)
            scanner.Fail("expected the name of a file");
        return SourceText.ToText(name.Span);
    }

    SourceFiles.Found? FindFile(string name, List<string> dependencies)
    {
        if (scanner.Problem is not null)
            return null;
        try
        {
            var found = files.Find(name, line.Source.Frame.Folder);
            // lwasm lists a missing binary file as beside its source, but a missing include by its name alone.
            if (found is null && unit.Options.AllowMissingIncludes)
            {
                bool isBeside = dependencies == unit.BinaryPaths && !Path.IsPathRooted(name);
                found = new(isBeside ? $"{line.Source.Frame.Folder}/{name}" : name, []);
            }
            if (found is null)
            {
                string folders = string.Join(", ", [line.Source.Frame.Folder, .. unit.Options.IncludeFolders]);
                scanner.Fail(
                    $"cannot find `{name}`",
                    Path.IsPathRooted(name) ? null : $"looked in {folders}; add a folder with -I");
            }
            else if (found.Path is not null)
            {
                dependencies.Add(found.Path);
            }
            return found;
        }
        catch (HostFileException failure)
        {
            // Trying again at each later line could read the same 64 MB each time.
            scanner.Fail(failure.Message);
            reporter.GiveUp(line.Source, failure.Message);
            return null;
        }
    }

    void ReadInclude()
    {
        string name = ReadFileName(' ');
        if (FindFile(name, unit.SourcePaths) is not { } file)
        {
            // Everything that the file defines would now be reported as undefined.
            unit.HasMissingInclude = true;
            return;
        }
        var text = SourceStack.Decode(file.Bytes);
        if (SourceStack.Unreadable(text) is { } problem)
        {
            scanner.Fail($"{name}: {problem}");
            return;
        }
        sources.Enter(
            name,
            text,
            file.Path is null ? line.Source.Frame.Folder : SourceFiles.FolderOf(file.Path),
            path: file.Path);
    }

    void ReadBinaryInclude()
    {
        if (FindFile(ReadFileName(','), unit.BinaryPaths) is not { Bytes: var bytes })
            return;
        int start = scanner.Take(',') && !scanner.AtBreak && scanner.Peek != ','
            ? expressions.ReadKnown("the start") ?? 0
            : 0;
        long first = start < 0 ? (long)bytes.Length + start : start;
        long length = scanner.Take(',') && !scanner.AtBreak
            ? expressions.ReadKnown("the length") ?? 0
            : bytes.Length - first;
        if (unit.Options.AllowMissingIncludes && bytes.Length == 0)
            return;
        if (first < 0 || first > bytes.Length)
            scanner.Fail($"the start {start} is outside the file, which has {bytes.Length} bytes");
        else if (length < 0 || first + length > bytes.Length)
            scanner.Fail($"cannot take {length} bytes from offset {first} of a file that has {bytes.Length}");
        else
            counter.Add(new Literal(bytes.AsMemory((int)first, (int)length)));
    }
}
