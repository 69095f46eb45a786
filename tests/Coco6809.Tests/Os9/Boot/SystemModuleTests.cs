using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;
using Coco6809.Os9.Boot;

namespace Coco6809.Tests.Os9.Boot;

/// <summary>What needs a boot but no NitrOS-9.</summary>
public sealed class SystemModuleTests : IDisposable
{
    const string Program = " mod size,name,$11,$81,start,256\nname fcs /p/\nstart clrb\n os9 6\n emod\nsize equ *\n";

    readonly ToySystem toy = new();

    public void Dispose() => toy.Dispose();

    [Fact]
    public void A_boot_is_debugged_from_reset_into_the_driver_that_was_given()
    {
        toy.WriteDriver("ldb #42|stb count,u|ldu #0|bsr inner|bra good|inner: rts");
        string output = toy.Debug(
            "", "break inner", "continue", "print/d count", "backtrace", "info devices", "info irqs", "x/2b $10000",
                "finish",
            "finish", "reverse-continue").Output;
        Assert.StartsWith("At reset", output);
        Assert.Contains("count = 42\n#0  inner at toy.asm:15\n#1  write at toy.asm:13\n#2  REL+$", output);
        Assert.Matches(
            @"Toy +Toy +Toy +\$\w+ +\$0800 +1\n.*\n\$FF68 +\$00 +\$80 +0 +\$0800 +entry at toy.asm:6\n\$10000  ",
            output);
        Assert.EndsWith("Breakpoint 1, inner at toy.asm:15, in the system\n   15 | inner: rts\n", output);
    }

    [Theory]
    [InlineData("entry-stack", "pshs a|rts", 1, "pshs a|puls a,pc")]
    [InlineData("entry-register", "nop|ldy #0", 1, "ldx #0")]
    [InlineData("stray-write", "clr count+1,u", 0, "clr count,u|clr $FF60")]
    [InlineData("system-unset", "leas -1,s|tst ,s+|beq good", 2, "clr ,-s|tst ,s+|beq good")]
    [InlineData("masked-interrupts", "orcc #$50|rts", 1, "pshs cc|orcc #$50|puls cc,pc")]
    public void A_fault_of_the_driver_is_named_and_its_twin_passes(
        string check, string faulty, int line, string correct)
    {
        toy.WriteDriver(faulty);
        Assert.Matches($@"^toy\.asm:{ToySystem.WriteLine + line}: warning: .*\[{check}\]",
            toy.Debug("--check --max-cycles 9000000", "continue").Errors);
        toy.WriteDriver(correct);
        var result = toy.Debug("--check", "continue");
        Assert.Equal(("", true), (result.Errors, result.Output.Contains("locked the CPU up")));
    }

    [Fact]
    public void A_boot_that_fails_names_the_given_module_that_ran_last_and_the_debugger_stops_there()
    {
        toy.WriteDriver("bsr inner|inner: nop|fcb $14");
        toy.Scratch.Write("p.asm", Program);
        byte[] before = toy.Scratch.Read("toy.dsk");
        string[] arguments = ["--boot", "toy.dsk", "--module", "toy.asm", "p.asm"];
        var result = toy.Scratch.Coco(["run", .. arguments]);
        Assert.Equal(126, result.Status);
        Assert.Matches(
            @"^toy.asm:12: error: crashed: the system did not boot(?s:.*)`Toy` ran last(?s:.*)write +toy.asm:10\n +REL",
            result.Errors);
        Assert.Contains("at fault, inner at toy.asm:12", toy.Scratch.Coco(["debug", "--batch", .. arguments]).Output);
        Assert.Equal(before, toy.Scratch.Read("toy.dsk"));
    }

    [Fact]
    public void A_module_takes_its_namesakes_place_in_the_boot_file_and_a_full_disk_makes_room()
    {
        toy.Scratch.Write("filler", new byte[146_000]);
        Assert.Equal(0, toy.Scratch.Coco("disk", "copy", "filler", "toy.dsk,").Status);
        List<string> notices = [];
        var copy = new BootModules(DiskImage.Open(toy.Scratch.Read("toy.dsk")), level: 1)
            .With(BootPart.In([.. toy.Module("Three", 1), .. toy.Module("ONE", 20_000)]), notices.Add);
        Assert.Equal(["ONE", "Two", "Three"], new BootModules(copy, level: 1).File.Select(part => part.Module.Name));
        Assert.Contains("lacks `filler`", Assert.Single(notices));
        Assert.Null(RbfVolume.Mount(copy).Find("filler"));
    }

    [Fact]
    public void A_module_that_cannot_be_used_is_not_taken_in_silence()
    {
        toy.Scratch.Write("p.asm", Program);
        Assert.Contains("`Toy` is a driver, which only --boot DISK can use",
            toy.Scratch.Coco("run", "--module", "toy.asm", "p.asm").Errors);
        toy.WriteDriver("zmb 5000");
        var result = toy.Scratch.Coco("run", "--boot", "toy.dsk", "--module", "toy.asm", "p.asm");
        Assert.Equal(125, result.Status);
        Assert.Contains("bytes too long", result.Errors);
    }
}
