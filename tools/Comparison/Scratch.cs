using System.Diagnostics;

namespace Coco6809.Comparison;

/// <summary>A temporary folder in which programs run. It is also their home, and holds coco's cache.</summary>
sealed class Scratch : IDisposable
{
    readonly DirectoryInfo root = Directory.CreateTempSubdirectory("coco-compare-");

    public string this[string name] => Path.Join(root.FullName, name);

    public Child Try(string program, string[] arguments, string? folder = null, int seconds = 120) => Child.Run(
        new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = folder ?? root.FullName,
            Environment = { ["HOME"] = root.FullName, ["COCO_CACHE"] = this["cache"] },
        },
        seconds);

    /// <summary>Runs a program that must succeed.</summary>
    public Child Run(string program, string[] arguments, string? folder = null)
    {
        var child = Try(program, arguments, folder);
        return child.Status == 0 ? child : throw new ComparisonException(
            $"{program} {string.Join(' ', arguments.Take(20))} exited with {child.Status}\n"
            + child.Errors[..Math.Min(child.Errors.Length, 1000)]);
    }

    /// <summary>Reads a file, if it was written, and deletes it: as in a clean build, the next one is new.</summary>
    public string Take(string name)
    {
        string hex = File.Exists(this[name]) ? Convert.ToHexString(File.ReadAllBytes(this[name])) : "none";
        File.Delete(this[name]);
        return hex;
    }

    public void Clear()
    {
        root.Delete(recursive: true);
        root.Create();
    }

    public void Dispose() => root.Delete(recursive: true);
}
