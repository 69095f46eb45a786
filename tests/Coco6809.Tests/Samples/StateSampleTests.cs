using System.IO.Compression;

namespace Coco6809.Tests.Samples;

/// <summary>
/// Each version saved these as it booted Hardware/Programs/boot.asm, with `kept keys` to type: the CoCo 2 in the middle
/// of
/// a sector, and the CoCo 3 after it had written one and while it was typing. They are never made again.
/// </summary>
public sealed class StateSampleTests : IDisposable
{
    readonly Scratch scratch = new();

    public StateSampleTests()
    {
        string samples = Repository.File("tests/Coco6809.Tests/Samples");
        foreach (string path in Directory.GetDirectories(samples, "state-*").SelectMany(Directory.GetFiles))
        {
            using var packed = new GZipStream(File.OpenRead(path), CompressionMode.Decompress);
            using var file = File.Create(scratch[Path.GetFileNameWithoutExtension(path)]);
            packed.CopyTo(file);
        }
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("coco2")]
    [InlineData("coco3", "--cpu", "6309", "--ram", "128")]
    [InlineData("coco2-v2")]
    [InlineData("coco3-v2", "--cpu", "6309", "--ram", "128", "--drivewire", "other.dsk")]
    public void The_machine_goes_on_from_where_it_was(string machine, params string[] options)
    {
        scratch.Write("other.dsk", scratch.Read("boot.dsk"));
        const int Source = 3 * 18 + 4, Copy = 4 * 18 + 5;
        var (status, screen, errors) = Resume(machine, ["--write-back", "--until", "KEYS", .. options]);
        Assert.Equal((0, "BOOTED\nCOPIED KEPT KEYS", ""), (status, screen.TrimEnd(), errors));
        Assert.Equal(Enumerable.Repeat<byte>(Source, 256), scratch.Read("boot.dsk").Skip(Copy * 256).Take(256));
    }

    [Fact]
    public void A_later_version_is_refused()
    {
        byte[] state = scratch.Read("coco2.state");
        state[16] = 99;
        scratch.Write("coco2.state", state);
        var (status, _, errors) = Resume("coco2", []);
        Assert.Equal(125, status);
        Assert.Contains("coco2.state: the state is of version 99, and this `coco` reads up to version", errors);
    }

    CocoResult Resume(string machine, string[] options) => scratch.Coco(
    [
        "emu", "--headless", "--machine", machine[..5], "--disk", "boot.dsk", "--load-state", $"{machine}.state",
        "--seconds", "5", "--screen-text", .. options,
    ]);
}
