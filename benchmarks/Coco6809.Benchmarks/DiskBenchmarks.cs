using BenchmarkDotNet.Attributes;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Disks.Transactions;

namespace Coco6809.Benchmarks;

/// <summary>Copying 3,000 bytes onto an image file, from opening it to the last write.</summary>
[MemoryDiagnoser]
public class DiskBenchmarks
{
    readonly byte[] contents = new byte[3000];
    string folder = null!;

    [GlobalSetup]
    public void SetUp()
    {
        folder = Directory.CreateTempSubdirectory("coco-bench-").FullName;
        Make("floppy", new(new DiskGeometry(40, 2)));
        Make("hard", RbfFormat.HardDisk(524_288));
    }

    [GlobalCleanup]
    public void CleanUp() => Directory.Delete(folder, recursive: true);

    [Benchmark(Baseline = true)]
    public void OntoAFloppy() => Copy("floppy");

    [Benchmark]
    public void Onto128Megabytes() => Copy("hard");

    void Make(string name, RbfFormat format) =>
        File.WriteAllBytes(Path.Join(folder, name), (format with { IsFullSize = true }).Create().Image.Bytes);

    void Copy(string image)
    {
        string target = $"{Path.Join(folder, image)},file";
        // Sectors that stay the same would not be written.
        Array.Fill(contents, (byte)(contents[0] + 1));
        using var workspace = new Workspace(prefersBasic: false);
        workspace.Claim([target]);
        workspace.Locate(target).Write(new(contents));
        workspace.Commit();
    }
}
