using Coco6809.Disks;
using Coco6809.Disks.Transactions;
using Coco6809.Formats;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary>The commands that change files on an OS-9 disk.</summary>
static class RbfEditVerbs
{
    public const string AttributeOptions = "npr npw npe nr nw ne ns pr pw pe r w e s";

    /// <summary>The exit code of ToolShed's <c>del</c> for a directory.</summary>
    const int NotAFile = 192;

    public static Os9Access Changed(Os9Access attributes, IEnumerable<(string Name, string Value)> options)
    {
        foreach (var (name, _) in options)
        {
            var bit = name.TrimStart('n') switch
            {
                "r" => Os9Access.Read,
                "w" => Os9Access.Write,
                "e" => Os9Access.Execute,
                "s" => Os9Access.SingleUser,
                "pr" => Os9Access.PublicRead,
                "pw" => Os9Access.PublicWrite,
                "pe" => Os9Access.PublicExecute,
                _ => Os9Access.None,
            };
            attributes = name[0] == 'n' ? attributes & ~bit : attributes | bit;
        }
        return attributes;
    }

    public static void Attr(VerbCall call)
    {
        var options = call.Options(AttributeOptions + " q");
        if (options.Exists(option => option.Name != "q"))
            call.WillChange(call.Operands);
        call.ForEach(path =>
        {
            var location = OnImage(call, path);
            var (file, attributes) = (location.File, Changed(location.File.Attributes, options));
            if (attributes != file.Attributes)
                location.Writable.Open(file.Sector).Attributes = attributes;
            if (!options.Contains(("q", "")))
                call.Print($"{RbfListVerbs.Letters(attributes)}\n\n");
        });
    }

    public static void MakeDirectory(VerbCall call)
    {
        call.Options("");
        call.WillChange(call.Operands);
        call.ForEach(path =>
        {
            var location = call.Workspace.Locate(path);
            if (location is not HostLocation && location.IsDirectory)
                call.Diagnostics.Warn("directory-exists", null, $"{path} already exists");
            location.MakeDirectory();
        });
    }

    public static void Delete(VerbCall call)
    {
        call.Options("");
        call.WillChange(call.Operands);
        call.ForEach(path =>
        {
            var location = OnImage(call, path);
            if (location.IsDirectory)
                call.Fail($"{path}: it is a directory; `deldir` deletes those", NotAFile);
            else
                location.Parent.Delete(location.Name);
        });
    }

    public static void DeleteDirectory(VerbCall call)
    {
        bool isQuiet = call.Flags("q").Count > 0;
        call.WillChange(call.Operands);
        call.ForEach(path =>
        {
            var location = OnImage(call, path);
            var (parent, directory) = (location.Parent, location.File);
            if (!directory.IsDirectory || !location.Name.AsSpan().ContainsAnyExcept('.'))
                throw new DiskException(DiskError.NotAccessible, "name a directory, by its own name");
            if (isQuiet || Confirm(call, location))
                parent.DeleteTree(location.Name);
        });
    }

    public static void Rename(VerbCall call)
    {
        call.Options("");
        if (call.Operands is not [var path, var name])
            throw new UsageException("name one file, and then its new name");
        call.WillChange([path]);
        call.Attempt(path, () =>
        {
            var location = OnImage(call, path);
            location.Parent.Rename(location.Name, name);
        });
    }

    static RbfLocation OnImage(VerbCall call, string path) => path.Contains(',')
        ? call.Workspace.LocateOnRbf(path)
        : throw new DiskException(DiskError.BadPathName, "name a file on an image, as IMAGE,FILE");

    static bool Confirm(VerbCall call, RbfLocation directory)
    {
        while (true)
        {
            call.Print($"\nDeleting directory: {Visible.Text($"{directory}")}\n");
            call.Print("List directory, delete directory, or quit? (l/d/q) ");
            call.Flush();
            string answer = Console.In.ReadLine()?.Trim().ToLowerInvariant()
                ?? throw new DiskException(DiskError.EndOfFile, "there is no answer; -q deletes without asking");
            if (answer is "d" or "q")
                return answer == "d";
            if (answer == "l")
                RbfListVerbs.PrintDirectory(call, directory, $"{directory}", [], []);
        }
    }
}
