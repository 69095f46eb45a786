using System.CommandLine;
using System.Text;
using Coco6809.Assembler;
using Coco6809.Host;
using Coco6809.Isa;

namespace Coco6809.Cli;

/// <summary><c>coco disasm</c>.</summary>
static class DisasmCommand
{
    public static Command Create()
    {
        var input = new Argument<string>("FILE") { Description = "OS-9 modules, a Disk BASIC binary or a raw binary." };
        var output = Options.Text("--output", "FILE", "Write the source here, not to the standard output.", "-o");
        var format = Options.Choice(
            "--format",
            "What the file is. Default: what its bytes show.",
            ("os9", OutputFormat.Os9),
            ("decb", OutputFormat.Decb),
            ("raw", OutputFormat.Raw));
        var origin =
            Options.Value("--org", "ADDRESS", "Where a raw binary loads, such as 0x8000. Default: 0.", Address);
        var entries = Options.Values("--entry", "ADDRESS", "Code starts here too. May be repeated.", Address);
        var cpu = Options.Choice(
            "--cpu",
            "With 6809, the 6309's opcodes are data. Default: 6309.",
            Options.Cpus);
        var command = new Command("disasm", "Turn a binary into source that assembles back to the same bytes.")
        {
            input, output, format, origin, entries, cpu,
        };
        command.SetAction(parsed => Run(
            parsed.GetValue(input)!,
            parsed.GetValue(output),
            new(
                parsed.GetValue(format) ?? (parsed.GetValue(origin) is null ? null : OutputFormat.Raw),
                parsed.GetValue(origin) ?? 0,
                parsed.GetValue(entries),
                parsed.GetValue(cpu) ?? CpuModel.Hd6309)));
        return command;
    }

    static int Address(string text) =>
        Numbers.ReadDefinition(text, out bool isWhole) is >= 0 and <= ushort.MaxValue and var address && isWhole
            && text != ""
            ? address
            : throw new FormatException($"`{text}` is not an address from 0 to 0xFFFF");

    static int Run(string input, string? output, RecoveryOptions options)
    {
        if (new SameFile(input).Is(output))
        {
            Messages.Error($"{output} is the input, so it is not overwritten");
            return ExitCode.Usage;
        }
        try
        {
            string source = SourceRecovery.Recover(InputFile.Read(input, SourceRecovery.SizeLimit), options).Text;
            if (output is null)
                Messages.ToStandardOutput(source);
            else
                OutputFile.Write(output, Encoding.ASCII.GetBytes(source));
            return ExitCode.Success;
        }
        catch (InvalidDataException failure)
        {
            Messages.Error($"{input}: {failure.Message}", "--format raw takes any file");
            return ExitCode.Usage;
        }
    }
}
