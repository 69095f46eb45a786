using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Disks.Transactions;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary><c>dsave</c>: prints the commands that copy a tree, and with <c>-e</c> carries them out.</summary>
/// <param name="excluded">The identities of the target and of its image, which may be inside the source.</param>
sealed class TreeCopy(VerbCall call, Dictionary<string, string> flags, object[] excluded)
{
    const int UsualBuffer = 32768;

    readonly string program = call.Workspace.PrefersBasic ? "decb" : "os9";
    readonly string copyOptions = CopyOptions(flags, call.Workspace.PrefersBasic);
    readonly HashSet<object> visited = [];

    bool Executes => flags.ContainsKey("e");

    public static void Run(VerbCall call)
    {
        var flags = call.Flags(call.Workspace.PrefersBasic ? "b= e l r t" : "b= e l r");
        var (sourceText, targetText) = call.Operands switch
        {
            [var only] => (".", only),
            [var first, var second] => (first, second),
            _ => throw new UsageException("name one source and one target"),
        };
        object[] excluded =
        [
            new HostLocation(call.Workspace, targetText).Identity,
            new HostLocation(call.Workspace, targetText.Split(',')[0]).Identity,
        ];
        var copy = new TreeCopy(call, flags, excluded);
        if (copy.Executes)
            call.WillChange([targetText]);
        if (call.TryLocate(sourceText) is { } source && call.TryLocate(targetText) is { } target)
            call.Attempt(sourceText, () => copy.Start(source, target));
    }

    static string CopyOptions(Dictionary<string, string> flags, bool isBasic)
    {
        string size = flags.GetValueOrDefault("b", $"{UsualBuffer}");
        int buffer = ToolShedNumber.Parse(size, 1, int.MaxValue, "-b");
        var given = "rlt".Where(letter => flags.ContainsKey($"{letter}")).Select(letter => $"-{letter}");
        return string.Join(' ', given) + (isBasic ? "" : $" -b={buffer}");
    }

    static string Quoted(Location location) => $"'{Visible.Text($"{location}").Replace("'", @"'\''")}'";

    void Start(Location source, Location target)
    {
        if (!source.IsDirectory)
        {
            var error = source.Exists ? DiskError.NotAccessible : DiskError.PathNotFound;
            throw new DiskException(error, "no such directory");
        }
        if (!Executes || call.Attempt($"{target}", target.MakeDirectory))
            SaveChildren(source, target, 0);
    }

    void SaveChildren(Location source, Location target, int depth)
    {
        if (!visited.Add(source.Identity))
            throw RbfVolume.Damaged("this directory is also reached by another path, or is inside itself");
        if (depth > RbfCheck.DeepestDirectory)
        {
            throw new DiskException(
                DiskError.BadPathName, $"directories may be nested at most {RbfCheck.DeepestDirectory} deep");
        }
        foreach (var child in source.Children().ToList())
        {
            if (child is BasicLocation { HasNoFile: true })
                call.Diagnostics.Warn("no-granules", null, $"{child} has no granules of its own, so it is left out");
            else
                call.Attempt($"{child}", () => Save(child, target.Child(child.Name), depth));
        }
    }

    void Save(Location source, Location target, int depth)
    {
        if (source is HostLocation && excluded.Contains(source.Identity))
            return;
        if (source.IsDirectory)
        {
            call.Print($"{program} makdir {Quoted(target)}\n");
            if (!Executes || call.Attempt($"{target}", target.MakeDirectory))
                SaveChildren(source, target, depth + 1);
            return;
        }
        call.Print($"{program} copy {Quoted(source)} {Quoted(target)} {copyOptions}\n");
        if (Executes)
            CopyVerbs.Copy(call, source, target, flags, data => data);
    }
}
