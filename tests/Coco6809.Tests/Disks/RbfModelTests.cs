using Coco6809.Disks;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using CsCheck;

namespace Coco6809.Tests.Disks;

/// <summary>Random operations on a volume small enough to fill, against a dictionary of files.</summary>
public class RbfModelTests
{
    static readonly string[] Folders = ["", "", "A", "A/B", "c"];
    static readonly string[] Names = ["A", "a", "B", "c", "file.txt", "twenty.nine.characters.long.x"];

    static readonly Gen<Step> AnyStep = Gen.Select(
        Gen.Enum<Operation>(),
        AnyOf(Folders),
        AnyOf(Names),
        AnyOf(Names),
        Gen.OneOf(Gen.Int[0, 600], Gen.Int[0, 12_000]),
        Gen.OneOf(Gen.Int[1, 600], Gen.Int[1, 20_000]),
        (operation, folder, name, other, offset, length) => new Step(operation, folder, name, other, offset, length));

    enum Operation { Create, CreateAndWrite, MakeDirectory, Write, Append, SetSize, Trim, Delete, Rename }

    [Theory]
    [InlineData(1, 256)]
    [InlineData(4, 256)]
    [InlineData(2, 512)]
    public void A_volume_matches_the_model_and_stays_consistent(int clusterSize, int sectorSize) =>
        AnyStep.Array[1, 120].Seeded().Sample(
            steps =>
            {
                var volume = (RbfFormat.HardDisk(203, sectorSize) with { ClusterSize = clusterSize }).Create();
                var model = new Dictionary<string, byte[]?>(StringComparer.OrdinalIgnoreCase) { [""] = null };
                foreach (var step in steps)
                {
                    Apply(step, volume, model);
                    var check = new RbfCheck(volume);
                    Assert.Null(check.Fault);
                    Assert.Empty(check.Unclaimed);
                    Assert.Equal(model.Count, check.Files + check.Directories);
                }
                var reopened = RbfVolume.Mount(DiskImage.Open(volume.Image.ToBytes()));
                foreach (var (path, contents) in model)
                    Assert.Equal(contents, reopened.Find(path) is { IsDirectory: false } file ? file.ReadAll() : null);
            },
            iter: 60,
            threads: 1);

    static Gen<string> AnyOf(string[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    static void Apply(Step step, RbfVolume volume, Dictionary<string, byte[]?> model)
    {
        if (model.GetValueOrDefault(step.Folder, []) is not null)
            return;
        string path = step.PathOf(step.Name);
        var expected = ExpectedError(step, model);
        try
        {
            Perform(step, volume.Find(step.Folder)!, model, path);
            Assert.Null(expected);
        }
        catch (DiskException failure) when (failure.Error == DiskError.DiskFull)
        {
            int wanted = (step.Offset + step.Length) / volume.SectorSize + 2 * volume.Header.ClusterSize + 2;
            Assert.InRange(volume.Map.FreeSectors, 0, wanted);
        }
        catch (DiskException failure)
        {
            Assert.Equal(expected, failure.Error);
        }
    }

    static DiskError? ExpectedError(Step step, Dictionary<string, byte[]?> model)
    {
        string path = step.PathOf(step.Name);
        return step.Operation switch
        {
            <= Operation.MakeDirectory => model.ContainsKey(path) ? DiskError.FileExists : null,
            Operation.Delete or Operation.Rename when !model.ContainsKey(path) => DiskError.PathNotFound,
            Operation.Delete when Inside(model, path).Any() => DiskError.DirectoryNotEmpty,
            Operation.Rename when model.ContainsKey(step.PathOf(step.Other))
                && !step.Other.Equals(step.Name, StringComparison.OrdinalIgnoreCase) => DiskError.FileExists,
            _ => null,
        };
    }

    static void Perform(Step step, RbfFile folder, Dictionary<string, byte[]?> model, string path)
    {
        switch (step.Operation)
        {
            case Operation.Create or Operation.CreateAndWrite:
                var created = folder.CreateFile(step.Name, Os9Access.Read);
                model[path] = [];
                if (step.Operation == Operation.CreateAndWrite)
                    model[path] = Change(step, created, []);
                break;
            case Operation.MakeDirectory:
                folder.CreateDirectory(step.Name);
                model[path] = null;
                break;
            case Operation.Delete:
                folder.Delete(step.Name);
                model.Remove(path);
                break;
            case Operation.Rename:
                folder.Rename(step.Name, step.Other);
                foreach (string old in Inside(model, path).Append(path).ToArray())
                {
                    model.Remove(old, out byte[]? contents);
                    model[step.PathOf(step.Other) + old[path.Length..]] = contents;
                }
                break;
            case var _ when model.GetValueOrDefault(path) is { } before:
                model[path] = Change(step, folder.Find(step.Name)!, before);
                break;
        }
    }

    static byte[] Change(Step step, RbfFile file, byte[] before)
    {
        byte[] after = [.. before];
        if (step.Operation == Operation.Trim)
        {
            file.Trim();
        }
        else if (step.Operation == Operation.SetSize)
        {
            file.SetSize(step.Offset);
            Array.Resize(ref after, step.Offset);
        }
        else
        {
            byte[] data = new byte[step.Length];
            new Random(step.Length).NextBytes(data);
            int offset = step.Operation == Operation.Write ? step.Offset : before.Length;
            file.Write(offset, data);
            Array.Resize(ref after, Math.Max(after.Length, offset + data.Length));
            data.CopyTo(after, offset);
        }
        return after;
    }

    static IEnumerable<string> Inside(Dictionary<string, byte[]?> model, string path) =>
        model.Keys.Where(key => key.StartsWith(path + "/", StringComparison.OrdinalIgnoreCase));

    sealed record Step(Operation Operation, string Folder, string Name, string Other, int Offset, int Length)
    {
        public string PathOf(string name) => Folder == "" ? name : $"{Folder}/{name}";
    }
}
