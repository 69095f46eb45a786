using System.Text;
using System.Text.Json;
using Coco6809.Debugging.Checks;
using Coco6809.Testing;
using Coco6809.Testing.Files;
using CsCheck;

namespace Coco6809.Tests.Testing;

public class TestFileTests
{
    [Theory]
    [InlineData("((){9999}){9999}", true)]
    [InlineData("(a?)\\1{2000000000}", true)]
    [InlineData("(?x)() {2000000000}", true)]
    [InlineData("(?x)(() {9999}) {9999}", true)]
    [InlineData("((){9999})(?#note){9999}", true)]
    [InlineData("(a?)(\\1{9999}){9999}", true)]
    [InlineData("(a{9999}) b{9999}", false)]
    [InlineData("(a){9999}(b){9999}[(]c{9999}\\)", false)]
    public void A_pattern_may_not_count_without_end(string pattern, bool isRefused)
    {
        using var project = new TestProject("nop", $"[[test]]|name = 'a'|stdout.matches = '{pattern}'");
        Assert.Equal(isRefused, project.Build().Contains("more than the limit of 1000000 times"));
    }

    const string Test = "[[test]]|name = 'a'|";

    [Theory]
    [InlineData(Test + "stdot = ''", 4, "did you mean `stdout`?")]
    [InlineData("bild = ''|" + Test, 2, "did you mean `build`?")]
    [InlineData(Test + "status = true", 4, "`status` must be a whole number, but is true or false")]
    [InlineData(Test + "status = 256", 4, "from 0 to 255")]
    [InlineData(Test + "args = 'a b'", 4, "must be a list")]
    [InlineData(Test + "stdout = 'a'|stdout = 'b'", 5, "given twice")]
    [InlineData(Test + "stdout = \"a", 4, "this is not TOML")]
    [InlineData(Test + "stdout = \u201Ca\u201D", 4, "a curly quote")]
    [InlineData(Test + "stdout.contain = 'a'", 4, "did you mean `contains`?")]
    [InlineData(Test + "stdout = {}", 4, "expects nothing")]
    [InlineData(Test + "stdout.matches = '('", 4, "not a regular expression: Invalid pattern at offset 1")]
    [InlineData(Test + "stdin.bytes = '1'", 4, "pairs of hex digits")]
    [InlineData(Test + "files.'../x' = ''", 4, "not the name of a file in the scratch folder")]
    [InlineData(Test + "files.'/tmp/x' = ''", 4, "not the name of a file in the scratch folder")]
    [InlineData(Test + "files.'a\\..\\x' = ''", 4, "not the name of a file in the scratch folder")]
    [InlineData(Test + "files.notes.txt = ''", 4, "files.\"notes.txt\"")]
    [InlineData(Test + "checks.unsett = false", 4, "did you mean `unset`?")]
    [InlineData(Test + "level = []", 4, "would test nothing")]
    [InlineData(Test + "build = 'absent.asm'", 4, "there is no file")]
    [InlineData(Test + "expect.a = 1", 4, "needs `call`")]
    [InlineData(Test + "call = 'strt'", 4, "did you mean `start`?")]
    [InlineData(Test + "call = 'start'|given.a = 256", 5, "from -128 to 255")]
    [InlineData(Test + "call = 'start'|given.memory.total = 1", 5, "no variable `total`")]
    [InlineData(Test + "columns = ['stdin']|rows = [|['a', 'b']]", 6, "has 2 values, but there are 1")]
    [InlineData(Test + "columns = ['stdn']|rows = [['a']]", 5, "did you mean `stdin`?")]
    [InlineData(Test + Test, 4, "line 2 is also called `a`")]
    [InlineData("[test]|name = 'a'", 2, "double brackets")]
    [InlineData("[[test]]|status = 0", 2, "needs a `name`")]
    [InlineData("version = 2|new = 1", 2, "reads version 1")]
    public void A_mistake_is_told_with_its_line(string toml, int line, string message)
    {
        using var project = new TestProject("nop", toml);
        string errors = project.Build();
        Assert.Contains($"main.test.toml:{line}: error: ", errors);
        Assert.Contains(message, errors);
    }

    [Fact]
    public void Deep_nesting_is_refused()
    {
        using var project = new TestProject("nop", Test + "args = " + new string('[', 100_000));
        Assert.Contains("this is not TOML", project.Build());
    }

    [Fact]
    public void Any_damage_to_a_file_gives_tests_or_a_message()
    {
        string whole = File.ReadAllText(Repository.File("examples/wordcount/wc.test.toml"));
        whole = whole[whole.IndexOf("level", StringComparison.Ordinal)..];
        using var project = new TestProject("divide10: nop|count: rts", "");
        Gen.Select(Gen.Int[0, whole.Length - 9], Gen.Int[0, 8], Gen.String[Gen.Char["[]{}=.,\"'\n#1a -"], 0, 3])
            .Seeded().Sample(
            (at, length, text) =>
            {
                project.Scratch.Write("main.test.toml", "build = 'main.asm'\n"
                    + whole.Remove(at, length).Insert(at, text));
                Assert.True(project.Build().Length > 0 || project.Plan.Cases.Count > 0);
            },
            iter: 300, threads: 1);
    }

    [Theory]
    [InlineData("utf-8", "\n"), InlineData("utf-8", "\r\n"), InlineData("utf-16", "\r\n"), InlineData("utf-16BE", "\r")]
    public void An_update_keeps_all_but_the_value_however_the_file_was_saved(string encodingName, string lineEnd)
    {
        const string Layout =
            "build = 'main.asm' # é😀\n\n[[test]]\nname = 'a'\nstdin = \"x\\n\\\"\\u001B\"\nstdout   = OLD1 # why\n"
            + "[[test]]\nname = 'b'\ncolumns = ['stdin', 'stdout']\nrows = [\n  [\"p\\nq\\n\", OLD2],\n"
            + "  [{ bytes = 'FF' }, OLD3],\n"
            + "  ['A', { bytes = OLD4 }],\n]\n";
        var encoding = Encoding.GetEncoding(encodingName);
        byte[] Saved(params string[] values) =>
        [
            .. encoding.GetPreamble(),
            .. encoding.GetBytes(
                values.Index().Aggregate(Layout, (text, value) => text.Replace($"OLD{value.Index + 1}", value.Item))
                    .Replace("\n", lineEnd)),
        ];
        using var project = new TestProject(TestProject.Cat, "");
        project.Scratch.Write("main.test.toml", Saved("'😀'", "'''\nold\n'''", "''", "[1]"));
        var results = project.Run();
        Assert.Single(Updater.Apply(project.Plan.Cases, results));
        Assert.Equal(
            Saved("\"x\\n\\\"\\u001B\"", "\"\"\"\np\nq\n\"\"\"", "{ bytes = \"FF\" }", "\"41\""),
            project.Scratch.Read("main.test.toml"));
        Assert.All(project.Run(), result => Assert.True(result.Passed));
    }

    [Theory]
    [InlineData(Test + "stdout = ''|rows = [{ stdin = 'a' }, { stdin = 'b' }]")]
    [InlineData(Test + "stdout = ''|rows = [{ stdin = 'a' }, { stdin = '' }]")]
    [InlineData(Test + "stdout = ''|stdin = 'a'|status = 1")]
    [InlineData(Test + "stdout.file = 'main.asm'")]
    public void An_update_leaves_what_is_in_doubt(string toml)
    {
        using var project = new TestProject(TestProject.Cat, toml);
        var results = project.Run();
        Assert.Contains(results, result => result.Failed);
        Assert.Empty(Updater.Apply(project.Plan.Cases, results));
    }

    [Fact]
    public void The_schema_has_the_keys_that_are_read()
    {
        using var schema = JsonDocument.Parse(File.ReadAllText(Repository.File("schemas/test.schema.json")));
        JsonElement At(string path) =>
            path.Split('/').Aggregate(schema.RootElement, (element, name) => element.GetProperty(name));
        void Same(string[] keys, string path) =>
            Assert.Equal(keys.Order(), At(path).EnumerateObject().Select(each => each.Name).Order());
        Same(Keys.OfFile, "properties");
        Same(Keys.OfTest, "definitions/test/properties");
        Same(Keys.OfRow, "definitions/row/properties");
        Same(StepReader.Names, "definitions/step/properties");
        Same(HeaderFields.Names, "properties/header/properties");
        Same(RoutineReader.GivenKeys, "properties/given/properties");
        Same(RoutineReader.ExpectKeys, "properties/expect/properties");
        Assert.Equal(
            CheckNames.All,
            At("properties/checks/anyOf")[1].GetProperty("propertyNames").GetProperty("enum").EnumerateArray()
                .Select(each => each.GetString()));
    }
}
