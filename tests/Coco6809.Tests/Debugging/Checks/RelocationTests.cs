using Coco6809.Debugging.Checks;
using Coco6809.Os9;
using Coco6809.Running;
using Coco6809.Tests.Os9.Boot;

namespace Coco6809.Tests.Debugging.Checks;

public sealed class RelocationTests
{
    [Theory]
    [MemberData(nameof(CheckerTests.Systems), MemberType = typeof(CheckerTests))]
    public void Only_a_program_that_depends_on_its_address_differs(int level, bool boots)
    {
        using var real = boots ? new RealSystem(level) : null;
        (string? Message, int Places) Try(string code)
        {
            var settings = real?.Settings ?? new() { Level = level };
            var trials = new RelocationTrials(settings with { Input = new MemoryStream([7]) }, CheckKinds.All);
            return (trials.Run(Os9Program.Build(Os9Program.Source(code)), [])?.Message,
                trials.Placements.Distinct().Count());
        }

        Assert.Equal((null, 4), Try("leax ,u|ldy #1|clra|os9 I$Read|bcs exit|lda #1|os9 I$Write|ldb ,u|bra exit"));
        Assert.Contains("writes something else", Try("leax ok,pcr|stx ,u|leax ,u|ldy #2|lda #1|os9 I$Write").Message);
        Assert.Contains("exited with status", Try("tfr pc,d|tfr a,b|bra exit").Message);
        Assert.Contains("`name`", Try("ldx #name|ldy #2|lda #1|os9 I$Write").Message);
        // A real Level 2 always has the data at 0.
        Assert.Equal(boots && level == 2, Try("tfr dp,b|bra exit").Message is null);
    }

    [Fact]
    public void Trials_change_copies_of_the_files()
    {
        using var scratch = new Scratch();
        string folder = Path.GetDirectoryName(scratch.Write("kept", "text"))!;
        var trials = new RelocationTrials(new RunSettings { DataDirectory = folder }, CheckKinds.All);
        string code = "leax file,pcr|os9 I$Delete|bcs ok|tfr dp,b|bra exit|file: fcs /kept/";
        Assert.Contains("exited with status", trials.Run(Os9Program.Build(Os9Program.Source(code)), [])?.Message);
        Assert.True(File.Exists(scratch["kept"]));
    }
}
