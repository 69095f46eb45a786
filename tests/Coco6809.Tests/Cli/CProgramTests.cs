namespace Coco6809.Tests.Cli;

/// <summary>The tests that compile use the compiler that CMOC names. Without it they skip.</summary>
public sealed class CProgramTests : IDisposable
{
    const string Types = """
        #include <cmoc.h>

        enum Suit { CLUBS, HEARTS = 1 << 3, SPADES };
        typedef struct Node { char name[SPADES - 3]; struct Node *next; long weight; } Node;
        typedef union { unsigned word; unsigned char bytes[2]; } Both;
        struct Flags { int low : 3; unsigned char high : 2; int (*act)(int); };

        static unsigned long big = 4000000000UL;
        const int primes[] = { 2, 3, 5 };
        char title[] = "cards";
        int grid[2][sizeof(long) - 1];

        static int look(char small, long wide, Node *list)
        {
            static int calls = 6;
            unsigned char byte = 200;
            unsigned word = 60000;
            enum Suit suit = SPADES;
            Both both;
            struct Flags flags;
            both.word = 0x1234; flags.low = 2; flags.high = 1; flags.act = 0;
            grid[1][2] = -7;
            calls++;
            for (int i = 3; i < 4; i++)
            {
                int word = 5;
                calls += word - 5;
            }
            printf("%d %ld %u %u %d %u %d %d %lu %d %d %d %ld %d\n", small, wide, byte, word, suit, both.bytes[1],
                flags.high, calls, big, primes[2], title[4], grid[1][2], list->next->weight, list->next->name[2]);
            return 0;
        }

        int main(void)
        {
            Node last = { "last", 0, -100000 }, first = { "first", &last, 1 };
            return look(-5, -70000, &first);
        }
        """;

    readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, InlineData("os9", "-O0"), InlineData("os9", "-O2"), InlineData("decb", "-O0"), InlineData("decb", "-O2")]
    public void The_debugger_shows_what_the_program_prints(string target, string level)
    {
        NeedCompiler();
        scratch.Variables["CMOCFLAGS"] = level;
        scratch.Write("types.c", Types);
        string[] shown =
        [
            "small", "wide", "byte", "word", "suit", "both.bytes[1]", "flags.high", "calls", "big", "*(primes + 2)",
            "title[4]", "grid[1][2]", "list->next->weight", "list->next->name[2]",
        ];
        var run = scratch.Coco("run", "--check", "--target", target, "types.c");
        Assert.Equal((0, ""), (run.Status, run.Errors));
        string said = Debug(target, "types.c", ["break 29", "continue", .. shown.Select(each => $"print/d {each}")]);
        var values = said.TrimEnd().Split('\n')[^shown.Length..].Select(line => line.Split(" = ")[1]);
        Assert.Equal(run.Output.Trim().Split(' '), values);
    }

    [Fact]
    public void A_built_program_keeps_its_frames_and_types()
    {
        NeedCompiler();
        scratch.Write("types.c", Types);
        Assert.Equal(0, scratch.Coco("build", "-g", "types.c", "-o", "types").Status);
        string said = Debug(
            "os9", "types", ["break types.c:27", "continue", "info locals", "backtrace", "up", "print last"]);
        Assert.Matches(@"word +<unknown>\nsuit +SPADES\n", said);
        Assert.Matches(
            @"#0  look \(small=-5, wide=-70000, list=\$....\) at types.c:27\n#1  main \(\) at types.c:37", said);
        Assert.Contains("last = {name = \"last\", next = $0000, weight = -100000}", said);
    }

    [Fact]
    public void C_links_with_assembly_and_its_name_reaches_no_shell()
    {
        NeedCompiler();
        scratch.Write("a b;touch x.c", "int seven(void);\nint main() { return seven(); }\n");
        scratch.Write("seven.asm", " section code\n export _seven\n_seven ldd #7\n rts\n endsection\n");
        Assert.Equal(7, scratch.Coco("run", "a b;touch x.c", "seven.asm").Status);
        Assert.Equal(2, Directory.GetFileSystemEntries(scratch.Folder).Length);
    }

    [Theory]
    [InlineData("int main()\n{ return x; }", "t.c:2: error: undeclared identifier")]
    [InlineData("\n#include \"gone.h\"", "t.c:2: error: gone.h")]
    [InlineData("int main() {\nint a;\nif (a) return 1;\nreturn 0; }", "t.c:3: error: the branch depends on `a`")]
    public void A_mistake_is_named_at_its_line(string source, string message)
    {
        NeedCompiler();
        scratch.Write("t.c", source + "\n");
        var run = scratch.Coco("run", "--check", "t.c");
        Assert.NotEqual(0, run.Status);
        Assert.Contains(message, run.Errors);
    }

    [Theory]
    [InlineData("os9", "-DA=1", "name it in the CMOC environment variable")]
    [InlineData("os9", "-DA='b'", "which has a quote")]
    [InlineData("cart", "-DA=1", "C can be built for os9 and decb")]
    public void What_cannot_be_compiled_is_refused(string target, string flag, string message)
    {
        scratch.Variables["CMOC"] = scratch["absent"];
        scratch.Write("t.c", "int main() { return 0; }\n");
        var run = scratch.Coco("run", "--target", target, flag, "t.c");
        Assert.NotEqual(0, run.Status);
        Assert.Contains(message, run.Errors);
    }

    [Fact]
    public void Analysis_passes_over_C_and_refuses_it_alone()
    {
        scratch.Write("t.c", "int main() { return 0; }\n");
        scratch.Write("a.asm", " section code\n export _f\n_f rts\n endsection\n");
        Assert.Equal(new(0, "", ""), scratch.Coco("analyze", "t.c", "a.asm"));
        Assert.Contains("t.c: error: only assembly can be analyzed", scratch.Coco("analyze", "t.c").Errors);
    }

    static void NeedCompiler() =>
        Assert.SkipWhen(Environment.GetEnvironmentVariable("CMOC") is null or "", "CMOC names no compiler");

    string Debug(string target, string program, string[] commands)
    {
        var result = scratch.Coco(
            ["debug", "--target", target, program, "--batch", .. commands.SelectMany(each => new[] { "-ex", each })]);
        Assert.Equal("", result.Errors);
        return result.Output;
    }
}
