using System.Text;
using Coco6809.Disks;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Transactions;
using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary>The commands that work on a file's bytes, wherever it is.</summary>
static class FileVerbs
{
    /// <summary>What is left of ToolShed's error 258 in an exit code.</summary>
    const int TooLargeToPad = 2;

    public static void Compare(VerbCall call)
    {
        call.Options("");
        if (call.Operands.Count % 2 != 0)
            throw new UsageException("name the files in pairs");
        List<byte[]> contents = [];
        call.ForEach(path => contents.Add(call.Workspace.Locate(path).Read().Bytes));
        for (int pair = 0; pair < contents.Count && call.ExitCode == 0; pair += 2)
        {
            var (first, second) = (contents[pair], contents[pair + 1]);
            int length = Math.Min(first.Length, second.Length), different = 0;
            call.Print("Differences\n");
            for (int i = 0; i < length; i++)
            {
                if (first[i] == second[i])
                    continue;
                call.Print(different++ == 0 ? "byte      #1 #2\n========= == ==\n" : "");
                call.Print($"{i:x8}  {first[i]:x2} {second[i]:x2}\n");
            }
            call.Print(
                $"{(different == 0 ? "None\n" : "")}Bytes compared:   {length:X8}\nBytes different:  {different:X8}\n");
            if (first.Length != second.Length)
                call.Print($"{call.Operands[first.Length > second.Length ? pair : pair + 1]} is longer\n");
        }
    }

    public static void ListOs9(VerbCall call)
    {
        call.Options("");
        call.ForEach(path =>
        {
            byte[] text = call.Workspace.Locate(path).Read().Bytes;
            PrintText(call, text is [.., not (13 or 10)] ? [.. text, 13] : text);
        });
    }

    /// <summary>A terminal is shown a file's control characters, not steered by them.</summary>
    public static void PrintText(VerbCall call, byte[] text)
    {
        byte[] lines = [.. text.Select(each => each == '\r' ? (byte)'\n' : each)];
        if (Console.IsOutputRedirected)
            call.Print(lines);
        else
            call.Print(string.Join('\n', Encoding.Latin1.GetString(lines).Split('\n').Select(Visible.Text)));
    }

    public static void Ident(VerbCall call)
    {
        bool isBrief = call.Flags("s").Count > 0;
        call.ForEach(path => ForEachModule(
            call, path, module => call.Print(isBrief ? IdentListing.Brief(module) : IdentListing.Full(module))));
    }

    public static void SplitModules(VerbCall call)
    {
        call.Options("");
        call.ForEach(path => ForEachModule(call, path, module =>
        {
            string name = IdentListing.NameOf(module);
            call.Print($"Busting module {Visible.Text(name)}...\n");
            new HostLocation(call.Workspace, ".").Child(name).Write(new(module.Bytes));
        }));
    }

    public static void Pad(VerbCall call)
    {
        var flags = call.Flags("b c=");
        byte filler = (byte)(flags.TryGetValue("c", out string? given) ? Number(given, byte.MaxValue, "-c") : 0xFF);
        int size = Number(call.Operands[0], DiskImage.SizeLimit, "the size");
        call.Operands.RemoveAt(0);
        call.WillChange(call.Operands);
        call.ForEach(path =>
        {
            var location = call.Workspace.Locate(path);
            if (location is HostLocation)
                call.Workspace.ClaimHostFile(path);
            var data = location.Read();
            if (data.Bytes.Length > size)
            {
                call.Fail($"{path}: it has {data.Bytes.Length} bytes, which is more than {size}", TooLargeToPad);
                return;
            }
            byte[] padded = new byte[size];
            padded.AsSpan().Fill(filler);
            data.Bytes.CopyTo(padded, flags.ContainsKey("b") ? size - data.Bytes.Length : 0);
            location.Write(data with { Bytes = padded, Modified = null });
        });
    }

    /// <summary>Here alone, a leading 0 means octal.</summary>
    static int Number(string text, int highest, string what) => ToolShedNumber.Parse(
        text is ['0', _, ..] and { Length: < 11 } && !text.AsSpan().ContainsAnyExceptInRange('0', '7')
            ? $"{Convert.ToInt32(text, 8)}"
            : text,
        0,
        highest,
        what);

    static void ForEachModule(VerbCall call, string path, Action<Os9Module> action)
    {
        var modules = IdentListing.Split(call.Workspace.Locate(path).Read().Bytes, out var rest);
        modules.ForEach(action);
        if (IdentListing.StatedSize(rest) is not null)
        {
            throw new DiskException(
                DiskError.EndOfFile, $"module {modules.Count + 1} is cut short, or its size is wrong");
        }
        if (modules.Count == 0)
            call.Diagnostics.Warn("not-a-module", null, $"{path} is not an OS-9 module");
    }
}
