using System.Text;
using Coco6809.Formats;
using Coco6809.Linker;
using Coco6809.Symbols;
using Coco6809.Tests.Fuzzing;
using Coco6809.Text;

namespace Coco6809.Tests.Linker;

public class LinkerFuzzTests
{
    const string Sources =
        LinkRow.Start + " lbsr f; lda <v; ldb <v,x; ldx #m; jsr m; leax v,pcr; sta v; fcb k,~k,f/k; extdep g;m rts"
        + "; import f,k,g; section bss; rmb 300;v rmb 2; section __os9;stack equ 9;type equ 1; fcn \"Hi\""
        + "| export f,k; section code;f bra l@;l@ fdb f*2,-f,f%7,f&k; section n,constant;k equ 5"
        + "| export g,f; section data;g fcb 1;f equ 700";

    static readonly string[] Scripts =
    [
        "define basesympat s_%s\ndefine lensympat l_%s\nsection code load 000D\nsection data\nsection *,bss load 0\n"
            + "entry __start\n",
        "# top down\nsectopt code padafter 1,FF\nsectopt none padafter 2\nsection code high 10000\nsection none\n"
            + "section *,!bss\nsection * load $20\npad 400\nstacksize 9\nentry 0x10\n",
    ];

    static readonly LinkInput[] Objects = [.. LinkRow.Request("os9", Sources, debug: true).Inputs];

    static readonly byte[][] Files = [.. Objects.Select(input => ObjectWriter.Write(input.Object!))];

    [Fact]
    public void Any_object_is_linked_and_listed_or_refused() => new Fuzzer("object", Files).Run(bytes =>
    {
        var diagnostics = new Diagnostics();
        if (LinkInput.Read("x.o", bytes, diagnostics) is not { Object: { } file } input)
            return diagnostics.Items is [var first, ..] ? first.Message : null;
        ObjectListing.Write(file);
        // With the debug info of the sample, which no longer fits it.
        var debug = bytes.Length % 2 == 0 ? Objects[0].Object!.Debug : null;
        return Link(new([input with { Object = file with { Debug = debug } }, .. Objects]), bytes.Sum(each => each));
    });

    [Fact]
    public void Any_archive_is_searched_or_refused()
    {
        byte[] inner = Archive.Write([new("c.o", Files[2]), new("empty", default)]);
        byte[] outer = Archive.Write([new("lib/b.o", Files[1]), new("inner.a", inner)]);
        new Fuzzer("archive", inner, outer) { Words = ["LWAR1V", "LWOBJ16\0"] }.Run(bytes =>
        {
            var diagnostics = new Diagnostics();
            Assert.InRange(Archive.Contents(bytes).Sum(file => file.Length), 0, bytes.Length);
            return LinkInput.Read("x.a", bytes, diagnostics) is { } library
                ? Link(new([Objects[0]]) { Libraries = [library] }, bytes.Sum(each => each))
                : diagnostics.Items[0].Message;
        });
    }

    [Fact]
    public void Any_script_is_followed_or_refused() =>
        new Fuzzer("script", Scripts) { Words = ["bss", "__os9", "n", "%s", "f", "k"] }.Run(bytes =>
        {
            var diagnostics = new Diagnostics();
            return ScriptParser.Parse("x.scr", bytes, diagnostics) is { } script
                ? Link(new(Objects) { Script = script }, bytes.Sum(each => each))
                : diagnostics.Items[0].Message;
        });

    [Fact]
    public void Any_debug_info_is_merged_or_refused()
    {
        byte[] json = DebugEncoding.Write([new(Fingerprint.Of(Files[0]), Objects[0].Object!.Debug!)]);
        string[] words = ["null", "true", "\\ud800", "\\u0000", "constant", "reserved", "macro", "local"];
        new Fuzzer("debug-info", Encoding.UTF8.GetString(json)) { Words = words, Runs = 2000 }.Run(bytes =>
        {
            try
            {
                var debug = DebugEncoding.Read(bytes).FirstOrDefault()?.Debug;
                var first = Objects[0] with { Object = Objects[0].Object! with { Debug = debug } };
                return Link(new([first, .. Objects[1..]]), (int)LinkFormat.Os9);
            }
            catch (InvalidDataException refusal)
            {
                return refusal.Message;
            }
        });
    }

    static string Link(LinkRequest request, int formatChoice)
    {
        var formats = Enum.GetValues<LinkFormat>();
        var diagnostics = new Diagnostics();
        var result = Linking.Link(request with { Format = formats[formatChoice % formats.Length] }, diagnostics);
        Assert.Equal(result is null, diagnostics.HasErrors);
        foreach (var message in diagnostics.Items)
            Assert.DoesNotContain('\e', DiagnosticText.Format(message));
        if (result is not null)
        {
            result.Map();
            DebugEncoding.Read(DebugEncoding.Write([new(Fingerprint.Of(result.Bytes), result.Debug)]));
        }
        var words = diagnostics.Items.Select(item => item.Name?.Replace("-", "") ?? item.Message);
        return string.Join(' ', words.Distinct());
    }
}
