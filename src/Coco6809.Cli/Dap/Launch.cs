using System.Text;
using Coco6809.Debugging.Checks;
using Coco6809.Debugging.Sessions;
using Coco6809.Isa;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Cli.Dap;

/// <summary>Turns the arguments of a <c>launch</c> request into a session.</summary>
static class Launch
{
    /// <exception cref="DebuggerException">The program cannot be built or is refused.</exception>
    public static DebugSession Start(Arguments arguments, Connection connection)
    {
        if (arguments.Text("cwd") is { } folder)
            Directory.SetCurrentDirectory(
                Directory.Exists(folder) ? folder : throw new DebuggerException($"there is no folder {folder}"));
        var settings = Settings(arguments, connection);
        if (arguments.Texts("program") is not [_, ..] inputs)
            throw new DebuggerException("`program` must be given");
        var request = new BuildRequest(inputs)
        {
            IncludeFolders = arguments.Texts("includeDirs"),
            Defines = arguments.Texts("defines"),
            Cpu = settings.Cpu,
        };
        var diagnostics = new Diagnostics();
        var launcher = new DebugLauncher(settings, new(settings)) { SymbolFiles = arguments.Texts("symbols") };
        var checker = arguments.Flag("check") == true ? Checkers.For(launcher.Sources, CheckKinds.All) : null;
        var session = launcher.BuildAndStart(request, arguments.Texts("modules"), checker, diagnostics);
        foreach (var diagnostic in diagnostics.Items)
            connection.Output("stderr", DiagnosticText.Format(diagnostic));
        return session ?? throw new DebuggerException(launcher.Refusal is { } refused
            ? $"{launcher.Subject}: {refused.Message} (OS-9 error {refused.Status})"
            : DiagnosticText.Format(diagnostics.Items.First(item => item.Severity == Severity.Error)).Split('\n')[0]);
    }

    static RunSettings Settings(Arguments arguments, Connection connection)
    {
        int? level = arguments.Word("level") is { } word ? Options.Choose(word, Options.Levels) : null;
        CpuModel? cpu = arguments.Word("cpu") is { } chip ? Options.Choose(chip, Options.Cpus) : null;
        var disk = arguments.Text("boot") is { Length: > 0 } path
            ? BootDisk.Open(path, BootCache.DefaultFolder, null, cpu, level)
            : null;
        return RunSettings.On(disk, level, cpu) with
        {
            Arguments = arguments.Texts("args"),
            DataDirectory = ".",
            ExecutionDirectory = arguments.Text("execDir"),
            Mounts = Array.ConvertAll(arguments.Texts("mounts"), Run.SystemOptions.ParseMount),
            Input = new MemoryStream(Encoding.UTF8.GetBytes(arguments.Text("stdin") ?? "")),
            Output = new OutputEvents(connection, "stdout"),
            Errors = new OutputEvents(connection, "stderr"),
            Notice = text => connection.Output("console", text + "\n"),
        };
    }

    /// <summary>Sends what the guest writes to the client, whenever it is flushed.</summary>
    sealed class OutputEvents(Connection connection, string category) : MemoryStream
    {
        public override void Flush()
        {
            if (Length > 0)
                connection.Output(category, SourceText.ToText(GetBuffer().AsSpan(0, (int)Length)));
            SetLength(0);
        }
    }
}
