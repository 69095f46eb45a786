using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using CsCheck;

namespace Coco6809.Tests.Disks;

public class BasicModelTests
{
    const int Granule = 2304;

    /// <summary>Each step writes a file if it is not there, and else deletes or renames it.</summary>
    [Fact]
    public void A_disk_matches_the_model() => Gen
        .Select(Gen.Int[0, 11], Gen.OneOf(Gen.Int[0, 40_000], Gen.OneOf(0, 256, Granule, Granule + 1)))
        .Array[1, 60].Seeded().Sample(
            steps =>
            {
                var volume = new BasicVolume(DiskImage.Open(new BasicFormat().Create()));
                Dictionary<string, byte[]> model = [];
                foreach (var (number, size) in steps)
                {
                    Apply(volume, model, $"F{number}.DAT", size);
                    Assert.Null(volume.Overlap());
                    Assert.Equal(68 - model.Values.Sum(bytes => Granules(bytes.Length)), volume.FreeGranules);
                }
                Assert.Equal(model.Keys.Order(), volume.Entries().Select(entry => entry.Name).Order());
                Assert.All(model, file => Assert.Equal(file.Value, volume.ReadFile(volume.Find(file.Key)!)));
            },
            iter: 60,
            threads: 1);

    static int Granules(int size) => Math.Max((size + Granule - 1) / Granule, 1);

    static void Apply(BasicVolume volume, Dictionary<string, byte[]> model, string name, int size)
    {
        byte[] bytes = new byte[size];
        new Random(size).NextBytes(bytes);
        if (!model.Remove(name, out byte[]? old))
        {
            bool fits = Granules(size) <= volume.FreeGranules;
            var failure = Record.Exception(() => volume.WriteFile(name, bytes, BasicFileType.Data, false));
            Assert.Equal(fits ? null : DiskError.DiskFull, (failure as DiskException)?.Error);
            if (fits)
                model[name] = bytes;
        }
        else if (size % 2 == 0 && model.TryAdd($"F{size % 12}.DAT", old))
        {
            volume.Rename(volume.Find(name)!, $"F{size % 12}.DAT");
        }
        else
        {
            volume.Delete(volume.Find(name)!);
        }
    }
}
