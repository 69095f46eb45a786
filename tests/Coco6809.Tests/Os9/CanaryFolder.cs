using System.Text;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9;

namespace Coco6809.Tests.Os9;

/// <summary>A folder and an image for a guest, with links to files beside them that it must never reach.</summary>
sealed class CanaryFolder : IDisposable
{
    const string Secret = "the canary's secret";

    readonly Scratch scratch = new();
    readonly byte[] image, child = Os9Program.Module("ldx #2|os9 F$Sleep", "child");
    readonly string untouched;

    public CanaryFolder()
    {
        scratch.Write("canary", Secret);
        scratch.Write("outside/f", Secret);
        var volume = RbfFormat.HardDisk(200).Create();
        volume.Root.CreateDirectory("d").CreateFile("f", Os9Access.Everyone).Write(0, new byte[700]);
        volume.Root.CreateFile("child", Os9Access.Everyone).Write(0, child);
        image = volume.Image.ToBytes();
        untouched = Outside();
    }

    public string HostPath => scratch.Folder;

    /// <summary>Those settings, with the guest's files as they were at first.</summary>
    public RunSettings Renew(RunSettings settings)
    {
        if (Directory.Exists(scratch["mounted"]))
            Directory.Delete(scratch["mounted"], recursive: true);
        scratch.Write("mounted/data/d/f", "inside\rthe folder\r");
        scratch.Write("mounted/data/e/g", "");
        OutputFile.MakeExecutable(scratch.Write("mounted/data/child", child));
        (string, string)[] links =
            [("e/f", "../../../outside/f"), ("in", "d/f"), ("out", scratch["outside"]), ("self", "."), ("up", "..")];
        foreach (var (name, target) in OperatingSystem.IsWindows() ? [] : links)
            File.CreateSymbolicLink(scratch[$"mounted/data/{name}"], target);
        return settings with
        {
            DataDirectory = scratch["mounted/data"],
            Mounts = [new("d0", scratch.Write("mounted/disk.dsk", image))],
        };
    }

    /// <param name="memory">The guest's, where anything that it has read would be.</param>
    public void AssertUntouched(ReadOnlySpan<byte> memory)
    {
        Assert.True(memory.IndexOf(Encoding.ASCII.GetBytes(Secret)) < 0, "the guest has read a canary");
        Assert.Equal(untouched, Outside());
        Assert.Equal(2, Directory.GetFileSystemEntries(scratch["mounted"]).Length);
    }

    public void Dispose() => scratch.Dispose();

    string Outside() => string.Join('\n',
        from path in Directory.GetFileSystemEntries(scratch.Folder)
            .Concat(Directory.GetFileSystemEntries(scratch["outside"]))
        where path != scratch["mounted"]
        orderby path
        let entry = new FileInfo(path)
        select $"{path} {entry.LastWriteTimeUtc.Ticks} {entry.UnixFileMode} "
            + $"{(entry.Exists ? File.ReadAllText(path) : "")}");
}
