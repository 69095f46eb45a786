using Coco6809.Os9;
using Coco6809.Tests.Debugging.Checks;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Os9;

/// <summary>
/// Each exits with the value that it is about, on the built-in kernel and on NitrOS-9 where a disk is given.
/// </summary>
public sealed class WaitingTests : IDisposable
{
    const string Fork = "leax child,pcr|ldd #0|ldy #0|os9 F$Fork|";
    const string Open = "leax file,pcr|lda #3|os9 I$Open|";
    const string Data = "|lbra exit|catch: rti|file: fcs 'file'|child: fcs 'child'";

    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    /// <summary>The parent locks so many bytes; its child gives up after five ticks, or exits with the byte.</summary>
    [Theory, MemberData(nameof(CheckerTests.Systems), MemberType = typeof(CheckerTests))]
    public void Locked_bytes_are_kept_from_other_processes(int level, bool boots)
    {
        static string Lock(uint count) =>
            $"lda #3|ldb #SS.Lock|ldx #{count >> 16}|ldu #{count & 0xFFFF}|os9 I$SetStt|lbcs exit|";
        int Read(string locking, int position) => Status(
            level, boots, Open + locking + Fork + "os9 F$Wait",
            Open + $"leay ,u|ldb #SS.Ticks|ldx #5|os9 I$SetStt|ldx #0|ldu #{position}|os9 I$Seek|leax ,y|ldy "
                + "#1|os9 I$Read"
            + "|bcs exit|ldb ,x");
        int[] found = [Read(Lock(4), 3), Read(Lock(4), 6), Read(Lock(uint.MaxValue), 6), Read(Lock(4) + Lock(0), 3)];
        Assert.Equal(level == 1 ? [208, 208, 208, 208] : [252, '6', 252, '3'], found);
    }

    [Theory, MemberData(nameof(CheckerTests.Systems), MemberType = typeof(CheckerTests))]
    public void A_signal_ends_a_wait_with_no_child_and_only_level_1_keeps_B(int level, bool boots)
    {
        const string Wait = "leax catch,pcr|os9 F$Icpt|" + Fork + "ldd #$5577|os9 F$Wait";
        const string Child = "ldx #3|os9 F$Sleep|ldd #$0082|os9 F$Send|ldx #0|os9 F$Sleep";
        Assert.Equal(
            (0, level == 1 ? 0x77 : 0),
            (Status(level, boots, Wait + "|tfr a,b", Child), Status(level, boots, Wait, Child)));
    }

    int Status(int level, bool boots, string parent, string child)
    {
        scratch.Write("file", "0123456789");
        using var real = boots ? new RealSystem(level) : null;
        var settings = (real?.Settings ?? new RunSettings { Level = level }) with { DataDirectory = scratch.Folder };
        return Os9Program.Status(parent + Data, settings, Os9Program.Module(child + Data, "child"));
    }
}
