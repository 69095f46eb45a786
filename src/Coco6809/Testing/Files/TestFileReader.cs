using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Testing.Files;

/// <summary>Finds the tests and rows of a file.</summary>
static class TestFileReader
{
    public const int Version = 1;
    public const int MostErrors = 20;

    /// <summary>Those that could be read. The first mistake in each of the others is reported.</summary>
    public static List<TestSpec> Read(TestFile file, Diagnostics diagnostics)
    {
        List<TestSpec> specs = [];
        Dictionary<string, int> lines = [];
        var project = new Lazy<Project?>(() => ProjectFile.Find(file.Folder, diagnostics));
        var reader = new SpecReader(file, () => project.Value);
        void Attempt(Action read)
        {
            try
            {
                if (diagnostics.ErrorCount < MostErrors)
                    read();
            }
            catch (TestFileException mistake)
            {
                file.Report(mistake, diagnostics);
            }
        }

        void Add(string name, params TomlValue[] layers)
        {
            if (!lines.TryAdd(name, layers[0].Line))
                throw layers[0].Error($"the test at line {lines[name]} is also called `{name}`");
            specs.Add(reader.Read(name, layers[0].Line, new(layers)));
        }

        Attempt(() =>
        {
            var root = TomlTree.Parse(file.Text, (line, reason) => diagnostics.Warn(
                "not-toml", new(file.Path, line), $"this is not TOML 1.0: {reason}",
                "it is understood here, but other tools may refuse it", file.LineText(line)));
            foreach (var test in Tests(root))
            {
                Attempt(() =>
                {
                    string name = NameOf(test.WithOnly(Keys.OfTest));
                    if (test["rows"] is null && test["columns"] is null)
                        Add(name, test, root);
                    foreach (var (index, row) in Rows(test).Index())
                        Add(row["name"] is { } own ? $"{name}: {own.Text}" : $"{name} #{index + 1}", row, test, root);
                });
            }
        });
        return specs;
    }

    static List<TomlValue> Tests(TomlValue root)
    {
        if (root["version"] is { } version && version.Number(1, long.MaxValue) != Version)
            throw version.Error($"this file is of version {version.Content}, and this `coco` reads version {Version}");
        if (root["name"] is { } name)
            throw name.Error("`name` belongs to a test", "put a line `[[test]]` before it");
        return root.WithOnly(Keys.OfFile)["test"] switch
        {
            { IsTable: true } test => throw test.Error("a test starts with `[[test]]`, in double brackets"),
            { List: [_, ..] tests } => tests,
            _ => throw new TestFileException(0, "this file has no tests", "start each with a line `[[test]]`"),
        };
    }

    static string NameOf(TomlValue test) =>
        test["name"]?.Text is { Length: > 0 } name ? name : throw test.Error("this test needs a `name`");

    static IEnumerable<TomlValue> Rows(TomlValue test)
    {
        if (test["rows"] is not { } rows)
            return test["columns"] is { } alone ? throw alone.Error("`columns` needs `rows`") : [];
        if (rows.List.Count == 0)
            throw rows.Error("there are no rows, so this would test nothing");
        string[][]? columns =
            test["columns"]?.List.Select(column => column.Text.Split('.', Depth(column.Text))).ToArray();
        return rows.List.Select(row => (row.IsTable ? row : Labelled(row, columns)).WithOnly(Keys.OfRow));
    }

    /// <summary>The name of a file may have dots of its own.</summary>
    static int Depth(string column) => column.StartsWith("files", StringComparison.Ordinal) ? 2 : 3;

    static TomlValue Labelled(TomlValue row, string[][]? columns)
    {
        if (columns is null)
            throw row.Error("a row must be a table, unless the test has `columns`");
        if (row.List.Count != columns.Length)
            throw row.Error($"this row has {row.List.Count} values, but there are {columns.Length} columns");
        var table = TomlValue.NewTable("columns", row.Line);
        foreach (var (names, cell) in columns.Zip(row.List))
            TomlTree.Set(table, names, new(names[^1], cell.Content, cell.Line, cell.Span));
        return table;
    }
}
