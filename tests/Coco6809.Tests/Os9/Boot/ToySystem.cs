using Coco6809.Tests.Targets;

namespace Coco6809.Tests.Os9.Boot;

/// <summary>
/// A disk that the tests make, whose boot track has a tiny kernel and a driver. The kernel fills in Level 1's tables
/// for one device, calls the driver's Write, uses the Y that it gave, and locks up.
/// </summary>
sealed class ToySystem : IDisposable
{
    /// <summary>The line of the driver's source on which its Write starts.</summary>
    public const int WriteLine = 10;

    const string Kernel = "mod size,name,$C1,$81,start,0|name: fcs /REL/|start: lds #$1000|clr $FF03|andcc #$AF"
        // D.ModDir and its end, with the driver as the one entry.
        + "|leax size,pcr|stx $300|ldd #$300|std $26|ldd #$304|std $28"
        // D.Init, whose counts are one entry each; D.DevTbl; D.PolTbl.
        + "|ldd #$310|std $2A|ldd #$0101|std $31C|ldd #$320|std $60|ldd #$330|std $62"
        + "|stx $320|ldu #$800|stu $322|stx $324|stx $326|inc $328"
        + "|ldd #$FF68|std $330|ldd #$0080|std $332|ldd 9,x|leax d,x|stx $334|stu $336"
        + "|ldy #$900|jsr 6,x|lda ,y|fcb $14|emod|size: equ *";

    public ToySystem()
    {
        Scratch.Write("rel.asm", string.Join('\n', TargetProgram.Lines(Kernel)));
        WriteDriver("nop");
        Succeed("asm", "--format=os9", "-o", "rel", "rel.asm");
        Succeed("asm", "--format=os9", "-o", "toy", "toy.asm");
        byte[] rel = Scratch.Read("rel");
        Scratch.Write("track", [.. "OS"u8, 0x20, (byte)(rel[10] + 2), 0, 0, .. rel, .. Scratch.Read("toy")]);
        Scratch.Write("boot", [.. Module("One", 1), .. Module("Two", 1)]);
        Succeed("disk", "format", "-e", "-t35", "-ss", "toy.dsk");
        Succeed("disk", "gen", "-b=boot", "-t=track", "toy.dsk");
    }

    public Scratch Scratch { get; } = new();

    /// <summary>A driver that is only its name and some bytes.</summary>
    public byte[] Module(string name, int bytes)
    {
        Scratch.Write(
            "module.asm", $" mod size,name,$E1,$81,name,0\nname fcs /{name}/\n zmb {bytes}\n emod\nsize equ *\n");
        Succeed("asm", "--format=os9", "-o", "module", "module.asm");
        return Scratch.Read("module");
    }

    public void WriteDriver(string write) => Scratch.Write("toy.asm", string.Join('\n', TargetProgram.Lines(
        "mod size,name,$E1,$81,entry,storage|org 6|count: rmb 1|storage: equ .|name: fcs /Toy/|entry: lbra good"
        + $"|lbra good|lbra write|write: equ *|{write}|good: clrb|rts|emod|size: equ *")));

    /// <summary>Debugs the boot from reset, with the driver as it has last been written.</summary>
    public CocoResult Debug(string options, params string[] commands) => Scratch.Coco(
    [
        "debug", "--boot", "toy.dsk", "--from-reset", "--module", "toy.asm", "--batch", .. ShellWords.Split(options),
        .. commands.SelectMany(command => new[] { "-ex", command }),
    ]);

    public void Dispose() => Scratch.Dispose();

    void Succeed(params string[] arguments) =>
        Assert.True(Scratch.Coco(arguments) is var result && result.Status == 0, arguments[0]);
}
