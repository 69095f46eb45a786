using System.Diagnostics;
using Coco6809.Formats;

namespace Coco6809.Tests.Cli;

/// <summary>The commands when the host lets them down.</summary>
public sealed class HostFailureTests : IDisposable
{
    readonly Scratch scratch = new();

    public HostFailureTests()
    {
        scratch.Write("a.s", " zmb 60000\n");
        scratch.Write("a.o", ObjectWriter.Write(new([new("code", default, 60000, new byte[60000], [], [], [])])));
        scratch.Write("out", "old");
        scratch.Variables["COCO"] = Scratch.Program;
        // Otherwise the .NET host keeps its code in a file, to which the limit on size applies.
        scratch.Variables["DOTNET_EnableWriteXorExecute"] = "0";
    }

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("asm a.s -o out", 1)]
    [InlineData("disk format -e -l8000 out", 214)]
    public void A_write_that_runs_out_of_room_leaves_the_old_file(string command, int status)
    {
        var result = Shell($"ulimit -f 8; \"$COCO\" {command}");
        Assert.Equal(status, result.Status);
        Assert.EndsWith("error: cannot write out: the file would be larger than the system allows", FirstLine(result));
        Assert.Equal("old"u8, scratch.Read("out"));
        Assert.Equal(["a.o", "a.s", "out"], Names());
    }

    [Theory]
    [InlineData("objdump a.o >/dev/full", 1)]
    [InlineData("disk dump a.o >/dev/full", 214)]
    [InlineData("link -r a.o -o /dev/full", 1)]
    public void A_full_device_is_named_once(string command, int status)
    {
        Assert.SkipUnless(File.Exists("/dev/full"), "this system has no /dev/full");
        var result = Shell($"\"$COCO\" {command}");
        Assert.Equal(status, result.Status);
        Assert.Matches("^coco [a-z ]+: error: cannot write [^\n]*: No space left on device\n$", result.Errors);
    }

    /// <summary>Not /dev/null, which a fault here would replace if the tests were run by root.</summary>
    [Fact]
    public void A_link_to_a_device_is_written_through()
    {
        var result = Shell("ln -s /dev/stdout link; \"$COCO\" asm -r a.s -o link | wc -c");
        Assert.Equal(("60000", ""), (result.Output.Trim(), result.Errors));
    }

    [Fact]
    public void A_link_in_a_linked_folder_leads_where_the_system_takes_it()
    {
        Shell("mkdir -p real/sub; ln -s real/sub sub; ln -s ../out sub/link; \"$COCO\" asm -r a.s -o sub/link");
        Assert.Equal("old"u8, scratch.Read("out"));
        Assert.Equal(60000, scratch.Read("real/out").Length);
    }

    [Theory]
    [InlineData("new demo", 125)]
    [InlineData("test", 125)]
    [InlineData("run hello.asm", 125)]
    [InlineData("ar -c lib.a", 1)]
    public void A_deleted_current_folder_is_named(string command, int status)
    {
        var result = Shell($"mkdir gone; cd gone; rmdir ../gone; exec \"$COCO\" {command}");
        Assert.Equal(status, result.Status);
        Assert.Contains("the current folder has been deleted", result.Errors);
    }

    [Fact]
    public void A_closed_pipe_and_no_home_are_no_reason_to_fail()
    {
        var result = Shell("unset HOME; { \"$COCO\" asm -r -l a.s -o out; echo $? >&2; } | true");
        Assert.Equal(("0\n", 60000), (result.Errors, scratch.Read("out").Length));
    }

    [Fact]
    public void A_read_only_folder_is_left_as_it_was()
    {
        Assert.SkipWhen(Environment.IsPrivilegedProcess, "this user may write in any folder");
        var result = Shell("chmod a-w .; \"$COCO\" ar -c out a.o; status=$?; chmod u+w .; exit $status");
        Assert.Equal((1, "coco ar: error: cannot write out: permission denied"), (result.Status, FirstLine(result)));
        Assert.Equal(["a.o", "a.s", "out"], Names());
    }

    [Fact]
    public void A_signal_between_files_leaves_only_whole_ones()
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows has no SIGTERM");
        const int Members = 20_000, Size = 1000;
        byte[] contents = new byte[Size];
        var members = Enumerable.Range(0, Members).Select(number => new ArchiveMember($"x/{number}", contents));
        scratch.Write("x.a", Archive.Write(members));
        var start = new ProcessStartInfo(Scratch.Program, "ar -x x.a") { WorkingDirectory = scratch.Folder };
        using var process = Process.Start(start)!;
        while (!File.Exists(scratch["x/10"]) && !process.HasExited)
            Thread.Sleep(1);
        Shell($"kill -TERM {process.Id}");
        process.WaitForExit();
        var files = new DirectoryInfo(scratch["x"]).GetFiles();
        Assert.SkipWhen(files.Length == Members && process.ExitCode == 0, "the signal came too late");
        Assert.Equal(128 + 15, process.ExitCode);
        Assert.All(files, file => Assert.True(file.Length == Size && file.Name[0] != '.', file.Name));
    }

    static string FirstLine(CocoResult result) => result.Errors.Split('\n')[0];

    IEnumerable<string?> Names() => Directory.GetFileSystemEntries(scratch.Folder).Select(Path.GetFileName).Order();

    CocoResult Shell(string script)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "this needs a Unix shell");
        return scratch.Run("/bin/sh", ["-c", script]);
    }
}
