using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Linker;

/// <summary>An object, or else an archive of further inputs.</summary>
/// <param name="Name">What the map calls it.</param>
sealed record LinkInput(string Name, ObjectFile? Object, IReadOnlyList<LinkInput>? Members = null)
{
    /// <summary>The file that it was read from, if any.</summary>
    public string? Path { get; init; }

    /// <summary>Reads an object or an archive with its debug info; null after an error.</summary>
    public static LinkInput? Load(string path, Diagnostics diagnostics)
    {
        byte[] bytes;
        try
        {
            bytes = InputFile.Read(path);
        }
        catch (HostFileException failure)
        {
            diagnostics.Error(null, failure.Message);
            return null;
        }
        var debug = DebugFile.LoadUnits(path, diagnostics);
        var unused = debug?.Keys.ToHashSet();
        var input = Read(path, path, bytes, diagnostics, DebugOf, 0);
        if (input is not null && unused is { Count: > 0 })
            DebugFile.ReportStale(path, diagnostics);
        return input is null ? null : input with { Path = path };

        DebugInfo? DebugOf(ReadOnlyMemory<byte> objectBytes)
        {
            if (debug is null)
                return null;
            var fingerprint = Fingerprint.Of(objectBytes.Span);
            unused!.Remove(fingerprint);
            return debug.GetValueOrDefault(fingerprint);
        }
    }

    /// <summary>Reads an object or an archive from memory; null after an error.</summary>
    public static LinkInput? Read(string name, ReadOnlyMemory<byte> bytes, Diagnostics diagnostics) =>
        Read(name, name, bytes, diagnostics, _ => null, 0);

    /// <summary>Loads what <c>-lNAME</c> or <c>-l:FILE</c> means; null after an error.</summary>
    public static LinkInput? FindLibrary(string spec, IReadOnlyList<string> folders, Diagnostics diagnostics)
    {
        if (LibraryPath(spec, folders) is { } path)
            return Load(path, diagnostics) is { } library ? library with { Name = spec } : null;
        string where = folders.Count == 0 ? "no folder is named with -L" : $"looked in {string.Join(", ", folders)}";
        diagnostics.Error(
            null,
            $"cannot find {LibraryFile(spec)} for -l{spec}: {where}",
            File.Exists(LibraryFile(spec)) ? "add -L. to search the current folder" : null);
        return null;
    }

    public static string? LibraryPath(string spec, IReadOnlyList<string> folders) =>
        PlacesOfLibrary(spec, folders).FirstOrDefault(InputFile.Exists);

    public static IEnumerable<string> PlacesOfLibrary(string spec, IReadOnlyList<string> folders) =>
        folders.Select(folder => System.IO.Path.Join(folder, LibraryFile(spec)));

    static string LibraryFile(string spec) => spec.StartsWith(':') ? spec[1..] : $"lib{spec}.a";

    static LinkInput? Read(
        string name,
        string shown,
        ReadOnlyMemory<byte> bytes,
        Diagnostics diagnostics,
        Func<ReadOnlyMemory<byte>, DebugInfo?> debugOf,
        int depth)
    {
        try
        {
            if (ObjectReader.IsObject(bytes.Span))
                return new(name, ObjectReader.Read(bytes) with { Debug = debugOf(bytes) });
            if (!Archive.IsArchive(bytes.Span))
            {
                return Refuse(
                    bytes.IsEmpty ? "it is empty" : "it is neither an object nor an archive", Advice(bytes.Span));
            }
            if (depth == Archive.DeepestNesting)
                return Refuse($"archives are nested more than {Archive.DeepestNesting} deep", "flatten them with -m");
            List<LinkInput> members = [];
            foreach (var (stored, contents) in Archive.Read(bytes).Where(member => !member.Bytes.IsEmpty))
            {
                string memberName = Archive.PathOf(stored);
                var member = Read(memberName, $"{shown}({memberName})", contents, diagnostics, debugOf, depth + 1);
                if (member is null)
                    return null;
                members.Add(member);
            }
            return new(name, null, members);
        }
        catch (InvalidDataException damage)
        {
            return Refuse(damage.Message, "the file is damaged; build it again");
        }

        LinkInput? Refuse(string reason, string hint)
        {
            diagnostics.Error(new(shown, 0), $"cannot link this file: {reason}", hint);
            return null;
        }
    }

    static string Advice(ReadOnlySpan<byte> bytes) => bytes.StartsWith("!<arch>"u8)
        ? "it was made with Unix ar; use `coco ar`"
        : "make objects with `coco asm --obj`";
}
