using Coco6809.Host;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Testing.Files;

/// <summary>Finds and reads <c>coco.toml</c>, which has a test file's keys for building.</summary>
static class ProjectFile
{
    public const int Version = 1;

    public static readonly string[] Names =
        ["version", .. BuildKeys.Names, "target", "level", "cpu", "machine", "output", "strict", "no_warn"];

    /// <summary>The path of the one in that folder or the nearest above it; null if there is none.</summary>
    public static string? PathFrom(string folder)
    {
        for (var at = new DirectoryInfo(folder); at is not null; at = at.Parent)
        {
            if (Path.Join(at.FullName, Project.FileName) is var path && File.Exists(path))
                return Path.GetRelativePath(".", path);
        }
        return null;
    }

    /// <summary>Null if there is none, or after an error.</summary>
    public static Project? Find(string folder, Diagnostics diagnostics) =>
        PathFrom(folder) is { } path ? Read(path, diagnostics) : null;

    /// <summary>Null after an error.</summary>
    public static Project? Read(string path, Diagnostics diagnostics)
    {
        TestFile? file = null;
        try
        {
            return Read(file = new(path));
        }
        catch (HostFileException failure)
        {
            diagnostics.Error(null, failure.Message);
        }
        catch (TestFileException mistake)
        {
            file!.Report(mistake, diagnostics);
        }
        return null;
    }

    static Project Read(TestFile file)
    {
        var root = TomlTree.Parse(file.Text);
        if (root["version"] is { } version && version.Number(1, long.MaxValue) != Version)
            throw version.Error($"this file is of version {version.Content}, and this `coco` reads version {Version}");
        var (keys, building) = (new Keys(root.WithOnly(Names)), new BuildKeys(file));
        if (keys.Items("build") is not [_, ..])
            throw new TestFileException(0, "there is nothing to build", "add a line such as build = [\"main.asm\"]");
        return new(file.Path, building.AddedTo(new([]), keys))
        {
            Modules = [.. building.Modules(keys)],
            Level = keys["level"] is { } level ? BuildKeys.Level(level) : null,
            Cpu = keys["cpu"] is { } cpu ? BuildKeys.Cpu(cpu) : null,
            Machine = keys["machine"] is { } machine ? BuildKeys.Machine(machine) : null,
            Output = keys["output"] is { } output ? file.Resolve(output) : null,
            Strict = keys["strict"]?.Flag ?? false,
            Silenced = [.. keys.Items("no_warn").Select(each => each.Text)],
        };
    }
}
