using System.Text;
using Coco6809.Assembler;
using Coco6809.Cli.DropIn;
using Coco6809.Linker;
using Coco6809.Tests.Fuzzing;
using Coco6809.Tests.Linker;
using Coco6809.Text;

namespace Coco6809.Tests.Cli;

/// <summary>The options are applied to inputs in memory, so no file is read or written.</summary>
public class ToolArgumentFuzzTests
{
    [Fact]
    public void Any_lwasm_command_line_is_obeyed_or_refused() => Fuzz(
        "lwasm-arguments",
        "-9 -fos9 --format obj -o x -I inc -DK=0x10 -D J=-$7 --pragma=cd,nolist -l -t4 -sm --no-warn=ifp1 -g -- a.s",
        AsmArguments.Syntax(),
        (arguments, diagnostics) =>
        {
            var request = new AsmArguments(arguments, diagnostics);
            var options = request.Options with { ReadFile = _ => null };
            byte[] source = [.. " ifdef K\nk\trmb K&$FFF\n fdb J\n endc\n use os9.d"u8];
            Assembly.Assemble("a.s", source, options, diagnostics).Output?.Reports?.Listing(request.Listing);
        });

    [Fact]
    public void Any_lwlink_command_line_is_obeyed_or_refused()
    {
        var request = LinkRow.Request("raw", LinkRow.Start + " jmp v; section bss;v rmb 1");
        Fuzz(
            "lwlink-arguments",
            "-b -f os9 -e __start --entry=0FF --section-base=code=4000 --sysroot=/r -L=/lib -lc -oprog --strict a.o",
            LinkOptions.Syntax(),
            (arguments, diagnostics) =>
            {
                var options = new LinkOptions(arguments, diagnostics);
                var chosen = request with { Format = options.Format, SectionBases = options.SectionBases };
                Linking.Link(chosen with { Entry = options.Entry, OutputName = options.Output }, diagnostics)?.Map();
            });
    }

    [Fact]
    public void Any_lwar_command_line_is_obeyed_or_refused() => Fuzz(
        "lwar-arguments",
        "-c -rmn --list --strict --no-warn empty-archive lib.a -- a.o -x",
        ArOptions.Syntax(),
        (arguments, diagnostics) =>
        {
            var options = ArOptions.Read("lwar", arguments, diagnostics);
            Assert.Equal(options is null, diagnostics.HasErrors);
            if (options is not null)
                Assert.Equal(arguments.Operands, options.Files.Prepend(options.Archive));
        });

    static void Fuzz(string name, string sample, ToolSyntax syntax, Action<ToolArguments, Diagnostics> obey) =>
        new Fuzzer(name, sample) { Words = ["--", "-P", "--depend", "raw", "srec", "lwex"], Runs = 500 }.Run(bytes =>
        {
            var arguments = new ToolArguments([], []);
            if (syntax.Scan(Encoding.UTF8.GetString(bytes).TrimEnd('\n').Split(' '), arguments) is { } problem)
                return problem;
            var diagnostics = WarningOptions.Apply(arguments);
            obey(arguments, diagnostics);
            return diagnostics.Items is [var first, ..] ? first.Message : null;
        });
}
