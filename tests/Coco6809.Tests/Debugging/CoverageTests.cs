using System.Text;
using Coco6809.Debugging.Coverage;
using Coco6809.Tests.Testing;

namespace Coco6809.Tests.Debugging;

public class CoverageTests
{
    [Fact]
    public void Lines_and_branches_are_summed_over_tests_and_builds()
    {
        using var project = new TestProject(
            "ldb #3|loop: decb|bne loop|lbeq ok|bmi ok|fcb 0", "cpu = [6809, 6309]|[[test]]|name = 'a'")
        {
            Coverage = new(),
        };
        project.Run();
        Assert.Equal(
            $"TN: SF:{project.Scratch["main.asm"]} FN:5,start FNDA:2,start FNF:1 FNH:1 "
            + "BRDA:7,0,0,4 BRDA:7,0,1,2 BRDA:8,0,0,2 BRDA:8,0,1,0 "
            + "BRDA:9,0,0,- BRDA:9,0,1,- "
            + "BRF:6 BRH:3 DA:5,2 DA:6,6 DA:7,6 DA:8,2 DA:9,0 DA:11,2 DA:12,2 LF:7 LH:6 end_of_record ",
            Encoding.UTF8.GetString(Lcov.Write(project.Coverage)).Replace('\n', ' '));
    }

    [Fact]
    public void A_macro_counts_for_its_own_lines_and_for_each_call()
    {
        using var project =
            new TestProject("twice: macro|nop|nop|endm|twice|twice", "[[test]]|name = 'a'") { Coverage = new() };
        project.Run();
        Assert.Equal(
            [(6, 2, 4), (7, 2, 4), (9, 1, 4), (10, 1, 4), (11, 1, 2), (12, 1, 20)],
            project.Coverage.Files().Single()
                .Value.Select(line => (line.Key, (int)line.Value.Runs, (int)line.Value.Cycles)));
    }

    [Fact]
    public void A_branch_counts_as_taken_when_the_cpu_takes_it()
    {
        string[] branches =
            ["bhi", "bls", "bcc", "bcs", "bne", "beq", "bvc", "bvs", "bpl", "bmi", "bge", "blt", "bgt", "ble"];
        string code = "bra ok|all: equ *|" + string.Concat(branches.Select(branch => $"{branch} *+3|nop|")) + "rts";
        string rows = string.Join(',', Enumerable.Range(0, 16).SelectMany(flags => Enumerable.Repeat(
            $"[{string.Join(',', Enumerable.Range(0, 4).Select(bit => (flags >> bit & 1) != 0 ? "true" : "false"))}]", 1
                + flags % 5)));
        using var project = new TestProject(
            code,
            $"[[test]]|name = 'a'|call = 'all'|rows = [{rows}]|"
            + "columns = ['given.carry', 'given.overflow', 'given.zero', 'given.negative']")
        {
            Coverage = new(),
        };
        Assert.All(project.Run(), result => Assert.True(result.Passed));
        var lines = project.Coverage.Files().Single().Value;
        Assert.All(Enumerable.Range(0, branches.Length), n =>
            Assert.Equal(lines[8 + 2 * n].Runs, lines[7 + 2 * n].Branches.Single().NotTaken));
    }
}
