using System.Text;
using System.Text.Json;
using Coco6809.Cli;
using Coco6809.Cli.Help;
using Coco6809.Cli.Run;
using Coco6809.Debugging;
using Coco6809.Os9;
using Coco6809.Tests.Fuzzing;

namespace Coco6809.Tests.Cli;

public class VerifyFuzzTests
{
    [Fact]
    public void Any_file_gets_a_row_and_a_record_for_each_module()
    {
        byte[] prints = Os9Program.Module("leax t,pcr|ldy #9|lda #1|os9 I$WritLn|bra ok|t: fcc /Some text, to print/");
        byte[] table = Os9Program.Module("fcb 1,2,3", "table", 0x40);
        byte[][] samples = [prints, [.. table, .. Os9Program.Module("l: bra l", "spins"), .. prints]];
        new Fuzzer("verify", samples) { Mend = ModuleSeals.Mend, Runs = 300 }.Run(bytes =>
        {
            var settings = new RunSettings { Level = 1 + (bytes.Length & 1), MaxCycles = 20_000 };
            var file = VerifyCommand.Verify("m", bytes, null, settings);
            using var json = JsonDocument.Parse(VerifyReport.Json([file]));
            Assert.NotEmpty(file.Modules);
            Assert.Equal(file.Modules.Count, json.RootElement.GetProperty("modules").GetArrayLength());
            Assert.Equal(1 + file.Modules.Count, VerifyReport.Table([file]).Count(char.IsControl));
            return string.Concat(file.Modules.Where(module => module.Failed)
                .Select(module => OutcomeText.Format(module.Outcome!, file.Sources, file.Path, false)));
        });
    }

    /// <summary>It is only parsed, so no file is read.</summary>
    [Fact]
    public void Any_command_line_is_understood_or_refused() =>
        new Fuzzer("verify-arguments", "--json --level 1 --cpu=6309 --machine coco3 --max-cycles 1_000 --timeout 0.5 m")
        {
            Words = ["--", "--boot", "-h"],
            Runs = 300,
        }.Run(bytes =>
        {
            string[] args = ["verify", .. Encoding.UTF8.GetString(bytes).TrimEnd('\n').Split(' ')];
            var parsed = Commands.Parse(args);
            string? mistake = UsageMistakes.Find(parsed, args);
            Assert.True(parsed.Errors.Count == 0 || mistake is [_, ..]);
            return mistake;
        });
}
