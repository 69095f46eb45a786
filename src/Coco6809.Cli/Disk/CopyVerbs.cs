using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Transactions;
using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary><c>copy</c>, between any two kinds of location.</summary>
static class CopyVerbs
{
    public static void CopyOs9(VerbCall call)
    {
        var flags = call.Flags("b= l o= a= r");
        int? owner = flags.TryGetValue("o", out string? id)
            ? ToolShedNumber.Parse(id, 0, ushort.MaxValue, "the owner")
            : null;
        var changes = VerbCall.Options(RbfEditVerbs.AttributeOptions, [flags.GetValueOrDefault("a", "")]);
        CopyAll(call, flags, data => data with
        {
            Owner = owner ?? data.Owner,
            Attributes = changes.Count == 0
                ? data.Attributes
                : RbfEditVerbs.Changed(data.Attributes ?? default, changes),
        });
    }

    public static void CopyBasic(VerbCall call)
    {
        const string Names = BasicVerbs.TypeOptions + " l r t c";
        var flags = call.Flags(Names);
        CopyAll(call, flags, data =>
        {
            var (type, isAscii) = BasicVerbs.Changed(data.Type, data.IsAscii, call.Options(Names));
            byte[] bytes = flags.ContainsKey("c")
                ? BinaryImages.Decb(DecbReader.Consolidate(DecbReader.Read(data.Bytes)))
                : data.Bytes;
            return data with { Bytes = bytes, Type = type, IsAscii = isAscii };
        });
    }

    static void CopyAll(VerbCall call, Dictionary<string, string> flags, Func<FileData, FileData> adjust) =>
        ForEachPair(call, (source, target) => Copy(call, source, target, flags, adjust));

    /// <summary>Gives each source with the place that it is to be copied to.</summary>
    public static void ForEachPair(VerbCall call, Action<Location, Location> copy)
    {
        if (call.Operands.Count == 1)
            call.Diagnostics.Warn("nothing-to-copy", null, $"only {call.Operands[0]} is named, so nothing is copied");
        else
            call.WillChange([call.Operands[^1]]);
        if (call.Operands.Count == 1 || call.TryLocate(call.Operands[^1]) is not { } target)
            return;
        bool isDirectory = false;
        if (!call.Attempt($"{target}", () => isDirectory = target.IsDirectory))
            return;
        if (call.Operands.Count > 2 && !isDirectory)
            throw new UsageException($"to take several files, {target} must be a directory that exists");
        foreach (string text in call.Operands[..^1])
        {
            call.Attempt(text, () =>
            {
                var source = call.Workspace.Locate(text);
                if (source.IsDirectory)
                    throw new DiskException(DiskError.NotAccessible, "it is a directory; `dsave -e` copies those");
                copy(source, isDirectory ? target.Child(source.Name) : target);
            });
        }
    }

    public static void Copy(
        VerbCall call,
        Location source,
        Location target,
        Dictionary<string, string> flags,
        Func<FileData, FileData> adjust)
    {
        var data = adjust(source.Read());
        bool fromHost = source is HostLocation, toHost = target is HostLocation;
        if (flags.ContainsKey("t") && BasicProgram.IsTokenized(data.Bytes) && toHost)
            data = data with { Bytes = LineEnds.ToHost(BasicProgram.List(data.Bytes)) };
        else if (flags.ContainsKey("t") && !BasicProgram.IsTokenized(data.Bytes) && !toHost)
            data = Tokenized(data, text => call.Diagnostics.Warn("basic-text", null, $"{source}: {text}"));
        else if (flags.ContainsKey("l") && fromHost && !toHost)
            data = data with { Bytes = LineEnds.ToDisk(SourceText.Decode(data.Bytes).Span) };
        else if (flags.ContainsKey("l") && toHost && !fromHost)
            data = data with { Bytes = LineEnds.ToHost(data.Bytes) };
        call.Attempt($"{target}", () =>
        {
            // ToolShed writes over a host file without asking.
            if (target.Exists && !flags.ContainsKey("r") && !(toHost && !fromHost && call.IsAlias))
                throw new DiskException(DiskError.FileExists, "it already exists; -r replaces it");
            target.Write(data);
        });
    }

    static FileData Tokenized(FileData text, Action<string> warn)
    {
        List<string> warnings = [];
        byte[] tokens = BasicProgram.Tokenize(text.Bytes, warnings.Add);
        // Only now, because an error may name the same character.
        warnings.ForEach(warn);
        return text with { Bytes = tokens, Type = BasicFileType.Program, IsAscii = false };
    }
}
