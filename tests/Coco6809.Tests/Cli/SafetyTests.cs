using System.Diagnostics;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Cli;

/// <summary>Command lines and signals that must not cost the user a file.</summary>
public sealed class SafetyTests : IDisposable
{
    /// <summary>Makes the file <c>made</c>, prints a byte and waits for one.</summary>
    const string Holder = "leax file,pcr|ldd #$020B|os9 I$Create|ldy #4|leax file,pcr|os9 I$Write|lbcs exit|os9 I$Close"
        + "|lda #1|ldy #1|os9 I$Write|clra|leax ,u|os9 I$Read|bra ok|file: fcc /made/|fcb 13";

    readonly Scratch scratch = new() { Variables = { ["COCO"] = Scratch.Program } };
    readonly byte[] image = new RbfFormat(new DiskGeometry(35, 1)).Create().Image.ToBytes();

    public SafetyTests()
    {
        scratch.Write("p.asm", Os9Program.Source("ldb #7|bra exit"));
        scratch.Write("m", Os9Program.Module("nop", "m"));
        scratch.Write("w.dsk", image);
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("run p.asm --mount /w=w.dsk --report w.dsk")]
    [InlineData("run p.asm --boot w.dsk -o ./w.dsk")]
    [InlineData("run p.asm --module w.dsk --coverage w.dsk")]
    [InlineData("test --boot w.dsk --junit w.dsk")]
    [InlineData("ar -c w.dsk m w.dsk")]
    [InlineData("disk --decb hdbconv w.dsk w.dsk")]
    public void An_output_may_not_be_an_input(string command)
    {
        var result = scratch.Coco(command.Split(' '));
        Assert.NotEqual(0, result.Status);
        Assert.Contains("both an input and an output", result.Errors);
        Assert.Equal(image, scratch.Read("w.dsk"));
    }

    [Theory]
    [InlineData("disk format -q w.dsk")]
    [InlineData("disk --decb dskini w.dsk")]
    [InlineData("disk copy m w.dsk,")]
    [InlineData("disk copy -r m w.dsk")]
    [InlineData("disk padrom 64K w.dsk")]
    [InlineData("ar -c w.dsk m")]
    [InlineData("run p.asm -o w.dsk")]
    public void A_read_only_file_is_not_written(string command)
    {
        var file = new FileInfo(scratch["w.dsk"]) { IsReadOnly = true };
        var result = scratch.Coco(command.Split(' '));
        file.IsReadOnly = false;
        Assert.Contains("is read-only", result.Errors);
        Assert.Equal(image, scratch.Read("w.dsk"));
    }

    [Theory]
    [InlineData("run --mount /h=. p.asm", 7)]
    [InlineData("run -I --check=x p.asm", 7)]
    [InlineData("run -I -h:x p.asm", 7)]
    [InlineData("run -I --level=9 p.asm", 7)]
    public void A_value_is_not_taken_for_an_option(string command, int status) =>
        Assert.Equal(status, scratch.Coco(command.Split(' ')).Status);

    [Theory, InlineData("pear\napple\n"), InlineData("two words\n")]
    public void Data_that_is_given_as_a_source_draws_a_hint(string text)
    {
        scratch.Write("s.asm", " section code\n export __start\n__start clrb\n os9 6\n");
        scratch.Write("words.txt", text);
        Assert.Contains("put its name after `--`", scratch.Coco("run", "s.asm", "words.txt").Errors);
    }

    [Theory]
    [InlineData("\"$COCO\" asm --format=os9 p.asm -o $n")]
    [InlineData("\"$COCO\" disk format -q $n")]
    [InlineData("\"$COCO\" aliases $n")]
    [InlineData("mkdir $n; \"$COCO\" test")]
    [InlineData("\"$COCO\" new $n/demo")]
    [InlineData("\"$COCO\" run p.asm --report $n")]
    [InlineData("cp p.asm $n.asm; \"$COCO\" run $n.asm")]
    [InlineData("mkdir in; cp m in/$n; \"$COCO\" disk dsave -e in out")]
    [InlineData("mkdir $n; cp p.asm $n; cd $n; \"$COCO\" run p.asm")]
    public void A_name_that_is_not_utf8_is_named_as_such(string script)
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "only Linux has such names");
        var result = scratch.Run(
            "/bin/sh", ["-c", $"n=$(printf 'caf\\351'); ({script}); s=$?; rm -rf $n $n.asm in; exit $s"]);
        Assert.NotEqual(0, result.Status);
        Assert.Contains("not valid UTF-8", result.Errors);
        Assert.Equal(3, Directory.GetFileSystemEntries(scratch.Folder).Length);
    }

    [Fact]
    public void Standard_output_is_written_where_it_stands()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no /dev/stdout");
        scratch.Write("f", "second\n");
        scratch.Coco("disk", "copy", "f", "w.dsk,");
        scratch.Run("/bin/sh", ["-c", "echo first > log; \"$COCO\" os9 copy w.dsk,f /dev/stdout >> log"]);
        Assert.Equal("first\nsecond\n"u8, scratch.Read("log"));
    }

    [Fact]
    public void What_a_guest_makes_obeys_the_umask()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no umask");
        scratch.Write("mk", Os9Program.Module(
            "leax dn,pcr|ldb #$BF|os9 I$MakDir|leax fn,pcr|ldd #$023F|os9 I$Create|bra ok|dn: fcs /D/|fn: fcs /f/"));
        var result = scratch.Run("/bin/sh", ["-c", "umask 027; \"$COCO\" run mk; ls -ld D f | cut -c1-10 | sort"]);
        Assert.Equal(["-rwxr-x---", "drwxr-x---"], result.Output.Split('\n')[..2].Order(StringComparer.Ordinal));
    }

    [Theory]
    [InlineData("run", "HUP")]
    [InlineData("run", "TERM")]
    [InlineData("debug -ex continue", "HUP")]
    [InlineData("debug -ex continue", "TERM")]
    [InlineData("debug -ex continue -ex quit", null)]
    public void A_booted_guests_file_reaches_the_host_however_the_run_ends(string command, string? signal)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "this needs Unix's signals");
        scratch.Write("hold", Os9Program.Module(Holder));
        string[] words = [.. command.Split(' ').Take(1), "hold", "--boot", RealSystem.DiskPath(2)];
        var start = new ProcessStartInfo(
            Scratch.Program,
            command == "run" ? words : [.. words, "-ex", "break I$Read", .. command.Split(' ')[1..], .. Say(signal)])
        {
            WorkingDirectory = scratch.Folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        using var process = Process.Start(start)!;
        if (signal is not null)
        {
            while (command != "run" && process.StandardOutput.ReadLine() is { } line && !line.Contains("4242"))
                continue;
            if (command == "run")
                process.StandardOutput.Read();
            scratch.Run("/bin/sh", ["-c", $"kill -{signal} {process.Id}"]);
        }
        Assert.True(process.WaitForExit(TimeSpan.FromMinutes(1)));
        Assert.Equal("made"u8, scratch.Read("made"));

        static string[] Say(string? signal) => signal is null ? [] : ["-ex", "print 4242"];
    }
}
