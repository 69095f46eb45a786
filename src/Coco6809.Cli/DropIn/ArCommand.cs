using System.Text;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Cli.DropIn;

/// <summary><c>coco ar</c> and <c>lwar</c>.</summary>
sealed class ArCommand(ArOptions options, Diagnostics diagnostics)
{
    /// <summary>lwar's exit code when there is no archive to list or unpack.</summary>
    const int MissingArchive = 2;

    readonly Dictionary<Fingerprint, DebugInfo> debug = [];
    readonly string archive = options.Archive;
    readonly List<string> files = options.Files;
    long? archiveLength;

    long ArchiveLength =>
        archiveLength ??= new FileInfo(SameFile.Resolve(archive)) is { Exists: true } file ? file.Length : -1;

    public static int Run(string tool, string[] args)
    {
        if (ArOptions.Syntax().Parse(tool, args, out int exitCode) is not { } arguments)
            return exitCode;
        var diagnostics = WarningOptions.Apply(arguments);
        if (ArOptions.Read(tool, arguments, diagnostics) is { } options)
        {
            if (options.Operation is "list" or "extract" && !Path.Exists(SameFile.Resolve(options.Archive)))
            {
                Messages.Error($"cannot read {options.Archive}: no such file", tool: tool);
                return MissingArchive;
            }
            new ArCommand(options, diagnostics).Perform(options.Operation);
        }
        Messages.Print(diagnostics.Items, tool);
        return diagnostics.HasErrors ? ToolSyntax.Failure : ExitCode.Success;
    }

    void Perform(string operation)
    {
        using var held = operation is "list" or "extract" ? null : new ReplacementLock(archive);
        bool isNew = operation == "create" || (operation is "add" or "replace" && !InputFile.Exists(archive));
        if ((isNew ? [] : Members(archive, InputFile.Read(archive))) is not { } members)
            return;
        if (operation == "list")
        {
            List(members);
            return;
        }
        if (!isNew)
            CollectDebugInfo(archive);
        if (operation == "extract")
        {
            Extract(members);
            return;
        }
        if (operation == "create" && new FileInfo(SameFile.Resolve(archive)) is { Exists: true, Length: > 0 })
            CheckWhatIsReplaced();
        var added = ReadFiles();
        if (operation == "replace")
            RemoveReplaced(members, added);
        if (!diagnostics.HasErrors)
            Save([.. members, .. added]);
    }

    void CheckWhatIsReplaced()
    {
        if (ObjectReader.IsObject(InputFile.Read(archive)))
            diagnostics.Error(new(archive, 0), "this is an object, and would be lost", "name the archive first");
        else if (files.Count == 0)
            diagnostics.Warn("empty-archive", new(archive, 0), "no files are named, so the archive is now empty");
    }

    /// <summary>As in lwar, only the named files replace members; those that -m brings in are just added.</summary>
    void RemoveReplaced(List<ArchiveMember> members, List<ArchiveMember> added)
    {
        var names = files.Select(file => Shortened(Archive.NameOf(file))).ToHashSet();
        members.RemoveAll(member => names.Contains(Shortened(member.Name)));
        foreach (string name in members.Select(member => member.Name).Intersect(added.Select(member => member.Name)))
        {
            diagnostics.Warn(
                "member-not-replaced",
                new(archive, 0),
                $"the old `{Archive.PathOf(name)}` stays before the merged one, and the linker will take the old",
                "make the archive anew with -c");
        }
    }

    static void List(List<ArchiveMember> members)
    {
        var text = new StringBuilder();
        foreach (var (name, bytes) in members)
            text.Append($"{Visible.Text(Archive.PathOf(name))}: {bytes.Length:x4} bytes\n");
        Messages.ToStandardOutput(text.ToString());
    }

    List<ArchiveMember> ReadFiles()
    {
        List<ArchiveMember> added = [];
        long size = 0;
        foreach (string file in files)
        {
            byte[] bytes = InputFile.Read(file);
            if (!options.Merge && IsTheArchive(file))
                diagnostics.Error(null, $"{file} is both an input and an output", "an archive cannot hold itself");
            if ((size += bytes.Length) > InputFile.DefaultLimit)
                throw TooLarge();
            CollectDebugInfo(file);
            if (options.Merge && Archive.IsArchive(bytes))
                added.AddRange(Members(file, bytes) ?? []);
            else
                added.Add(new(Shortened(Archive.NameOf(file)), bytes));
        }
        return added;
    }

    void Save(List<ArchiveMember> members)
    {
        byte[] bytes = Archive.Write(members);
        if (bytes.Length > InputFile.DefaultLimit)
            throw TooLarge();
        OutputFile.Write(archive, bytes);
        if (debug.Count == 0 && !InputFile.Exists(DebugFile.PathFor(archive)))
            return;
        var held = members.SelectMany(member => Archive.Contents(member.Bytes));
        DebugFile.SaveUnits(archive, UnitsOf(held));
    }

    HostFileException TooLarge() =>
        new($"cannot write {archive}: it would be larger than the limit of {InputFile.DefaultLimit >> 20} MB");

    void Extract(List<ArchiveMember> members)
    {
        var wanted = files.Select(file => Shortened(Archive.NameOf(file))).ToHashSet();
        foreach (string missing in wanted.Except(members.Select(member => Shortened(member.Name))))
            diagnostics.Warn("missing-member", new(archive, 0), $"there is no member `{Archive.PathOf(missing)}`");
        List<(string Path, ReadOnlyMemory<byte> Bytes)> outputs = [];
        foreach (var member in members.Where(member => wanted.Count == 0 || wanted.Contains(Shortened(member.Name))))
        {
            string name = Archive.PathOf(Shortened(member.Name));
            if (!System.Text.Unicode.Utf8.IsValid(Encoding.Latin1.GetBytes(Shortened(member.Name))))
            {
                diagnostics.Error(
                    new(archive, 0), $"the name of member `{name}` is not valid UTF-8, so it cannot be made");
                continue;
            }
            if (IsTheArchive(name))
            {
                diagnostics.Error(
                    new(archive, 0), $"member `{name}` would replace the archive", "extract it in another folder");
                continue;
            }
            if (ExtractionFolder.Resolve(".", name) is { } path
                && (debug.Count == 0 || ExtractionFolder.Resolve(".", DebugFile.PathFor(name)) is not null))
            {
                outputs.Add((path, member.Bytes));
                continue;
            }
            diagnostics.Error(
                new(archive, 0), $"member `{name}` would land outside this folder", "-n leaves its folders out");
        }
        foreach (var (path, bytes) in diagnostics.HasErrors ? [] : outputs)
        {
            ExtractionFolder.Create(Path.GetDirectoryName(path)!);
            OutputFile.Write(path, bytes.Span);
            if (debug.Count > 0 && UnitsOf(Archive.Contents(bytes)) is { Count: > 0 } units)
                DebugFile.SaveUnits(path, units);
        }
    }

    /// <summary>Following links is slow, and only a file of the archive's size can be the archive.</summary>
    bool IsTheArchive(string path) =>
        new FileInfo(path) is { Exists: true } file && (file.Length == ArchiveLength || file.LinkTarget is not null)
        && new SameFile(archive).Is(path);

    List<DebugUnit> UnitsOf(IEnumerable<ReadOnlyMemory<byte>> objects) =>
    [
        .. objects.Select(bytes => Fingerprint.Of(bytes.Span)).Distinct().Where(debug.ContainsKey)
            .Select(fingerprint => new DebugUnit(fingerprint, debug[fingerprint])),
    ];

    void CollectDebugInfo(string path)
    {
        if (DebugFile.LoadUnits(path, diagnostics) is not { } units)
            return;
        var held = Archive.Contents(InputFile.Read(path)).Select(bytes => Fingerprint.Of(bytes.Span)).ToHashSet();
        if (!held.IsSupersetOf(units.Keys))
            DebugFile.ReportStale(path, diagnostics);
        foreach (var (fingerprint, info) in units)
            debug[fingerprint] = info;
    }

    List<ArchiveMember>? Members(string path, byte[] bytes)
    {
        try
        {
            return Archive.Read(bytes);
        }
        catch (InvalidDataException damage)
        {
            diagnostics.Error(null, $"{path} is not a valid archive: {damage.Message}");
            return null;
        }
    }

    string Shortened(string name) => options.NoPaths ? name[(name.LastIndexOfAny(['/', '\\']) + 1)..] : name;
}
