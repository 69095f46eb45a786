using System.Text.RegularExpressions;
using Coco6809.Testing.Files;

namespace Coco6809.Tests.Samples;

/// <summary>The sample is of version 1, and is never changed.</summary>
public class TestFileSampleTests
{
    static readonly string Sample = Repository.File("tests/Coco6809.Tests/Samples/tests-1/every-key.test.toml");

    [Fact]
    public void Its_tests_pass()
    {
        using var scratch = new Scratch();
        var (status, output, errors) = scratch.Coco("test", Sample);
        Assert.Equal((0, ""), (status, errors));
        Assert.EndsWith("1 skipped\n8 passed, 0 failed\n", output);
    }

    [Fact]
    public void The_tests_of_the_machines_sample_pass()
    {
        using var scratch = new Scratch();
        foreach (string path in Directory.GetFiles(Repository.File("tests/Coco6809.Tests/Samples/tests-1-machines")))
            File.Copy(path, scratch[Path.GetFileName(path)]);
        scratch.Write("blank.dsk", new byte[35 * 18 * 256]);
        var (status, output, errors) = scratch.Coco("test");
        Assert.Equal((0, ""), (status, errors));
        Assert.EndsWith("1 skipped\n1 passed, 0 failed\n", output);
    }

    /// <summary>A key that is added later belongs in a new sample beside it.</summary>
    [Fact]
    public void Every_key_is_in_a_sample()
    {
        string[] paths = Directory.GetFiles(
            Repository.File("tests/Coco6809.Tests/Samples"), "*.test.toml", SearchOption.AllDirectories);
        string text = string.Concat(paths.Select(File.ReadAllText));
        Assert.All(
            [.. Keys.OfFile, .. Keys.OfTest, .. RoutineReader.GivenKeys, .. HeaderFields.Names],
            key => Assert.Matches($@"\b{Regex.Escape(key)}( =|[.\]""])", text));
    }

    [Fact]
    public void A_later_version_is_refused_before_its_keys_are_read()
    {
        using var scratch = new Scratch();
        scratch.Write("a.test.toml", "novelty = 1\nversion = 99\n");
        var (status, _, errors) = scratch.Coco("test");
        Assert.Equal(125, status);
        Assert.StartsWith("a.test.toml:2: error: this file is of version 99", errors);
    }
}
