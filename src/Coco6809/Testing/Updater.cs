using System.Text;
using System.Text.Unicode;
using Coco6809.Host;
using Coco6809.Running;
using Coco6809.Testing.Files;
using Coco6809.Testing.Reports;

namespace Coco6809.Testing;

/// <summary>Accepts what tests printed, by replacing each expected value where it stands and nothing else.</summary>
static class Updater
{
    /// <summary>
    /// A value is replaced only if every case that shares it has run, ended as expected and found the same. Returns
    /// the paths written.
    /// </summary>
    /// <param name="all">The cases of the files, those that were not chosen too.</param>
    /// <param name="tell">Told of each value that is left alone for that reason.</param>
    /// <exception cref="HostFileException">A file cannot be written.</exception>
    public static List<string> Apply(
        IReadOnlyList<TestCase> all, IReadOnlyList<CaseResult> results, Action<string>? tell = null)
    {
        var users = all.Where(test => test.Variation.Skip is null)
            .SelectMany(test => test.Spec.Contents.Select(each => each.Source)
                .Concat(test.Spec.Pictures.Select(each => each.Source)).Append(test.Spec.Cycles?.Source))
            .OfType<TomlValue>().CountBy(source => source).ToDictionary();
        var isAgreed = results.Where(result => result.EndedWell)
            .SelectMany(result => result.Mismatches.Where(each => each.Update is not null)
                .Select(each => (result.Case, each.Update!.Value.Source, each.Update.Value.Found)))
            .GroupBy(each => each.Source)
            .ToLookup(
                same => same.Count() == users[same.Key]
                    && same.All(each => each.Found.AsSpan().SequenceEqual(same.First().Found)),
                same => same.First());
        foreach (var (test, source, _) in isAgreed[false])
        {
            tell?.Invoke($"{test.Spec.File.Path}:{source.Line}: `{source.Key}` is not updated, because the tests that "
                + "share it did not all find the same; give each its own, as with `rows`");
        }
        var agreed = isAgreed[true]
            .ToLookup(each => each.Case.Spec.Pictures.Any(picture => picture.Source == each.Source));
        List<string> written = [];
        foreach (var (test, source, picture) in agreed[true])
        {
            string path = test.Spec.Pictures.First(each => each.Source == source).Path;
            if (!PictureFiles.MayWrite(path, test))
            {
                throw new HostFileException($"{test.Spec.File.Path}:{source.Line}: will not write {path}, "
                    + "which is no picture in the test's folder");
            }
            OutputFile.Write(path, picture);
            written.Add(path);
        }
        foreach (var file in agreed[false].GroupBy(each => each.Case.Spec.File))
        {
            file.Key.Rewrite(file.Select(each => (SpanOf(each.Source), Literal(each.Source, each.Found, file.Key))));
            written.Add(file.Key.Path);
        }
        return written;
    }

    static Range SpanOf(TomlValue old) => (old.IsTable ? old["bytes"]! : old).Span;

    /// <summary>In the form that the old value has, unless the bytes are no text.</summary>
    static string Literal(TomlValue old, byte[] found, TestFile file)
    {
        if (old.Content is long)
            return Encoding.UTF8.GetString(found);
        string hex = $"\"{BitConverter.ToString(found).Replace('-', ' ')}\"";
        if (old.IsTable)
            return hex;
        if (!Utf8.IsValid(found))
            return $"{{ bytes = {hex} }}";
        bool isBlock = file.Text.AsSpan(old.Span) is ['"', '"', '"', ..] or ['\'', '\'', '\'', ..];
        var text = new StringBuilder(isBlock ? "\"\"\"\n" : "\"");
        foreach (char character in GuestText.From(found))
        {
            text.Append(character switch
            {
                '\n' => isBlock ? "\n" : @"\n",
                '\t' => @"\t",
                '"' or '\\' => $"\\{character}",
                _ when char.IsControl(character) || character >= '\uFFFD' => $"\\u{(int)character:X4}",
                _ => $"{character}",
            });
        }
        return text.Append(isBlock ? "\"\"\"" : "\"").ToString();
    }
}
