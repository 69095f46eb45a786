using System.CommandLine;
using Coco6809.Disks.Tapes;
using Coco6809.Isa;
using Coco6809.Running;
using Coco6809.Running.Machine;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary><c>coco build</c>: builds as <c>run</c> does, and writes the program.</summary>
sealed class BuildCommand
{
    readonly ProjectOptions program = new();
    readonly Option<CpuModel?> cpu = Options.Choice("--cpu", "Default: 6809.", Options.Cpus);
    readonly Option<string> output = Options.Text(
        "-o", "FILE", "Where to write it. Default: the first input's name, with .bin, .ccc or no extension.",
            "--output");
    readonly Option<bool> debugInfo = Options.Flag("-g", "Write its debug info too, in FILE.dbg.");

    public static Command Create()
    {
        var build = new BuildCommand();
        var command = new Command("build", "Build a program, and write its file.");
        build.program.AddTo(command);
        foreach (var option in build.program.All.Concat([build.cpu, build.output, build.debugInfo]))
            command.Add(option);
        command.SetAction(build.Run);
        return command;
    }

    /// <summary>In the project's folder, or with no project file in the current one.</summary>
    static string UsualPath(Project project, BuiltProgram built) => Path.Join(
        Path.GetDirectoryName(project.Path),
        Path.GetFileNameWithoutExtension(project.Build.Inputs[0])
            + built.Target switch { TargetKind.Os9 => "", TargetKind.Cart => ".ccc", _ => ".bin" });

    static bool NamesMedium(string path) => GuestProgram.OnImage(path) is not null || Tape.IsTapeName(path)
        || Path.GetExtension(path).ToUpperInvariant() is ".DSK" or ".VHD" or ".DMK" or ".JVC" or ".VDK";

    int Run(ParseResult parsed)
    {
        var diagnostics = program.Build.Diagnostics(parsed);
        string? path = Build(parsed, diagnostics);
        Messages.Print(diagnostics.Items);
        if (path is not null)
            Messages.ToStandardOutput($"wrote {Visible.Text(path)}\n");
        return path is null ? ExitCode.Usage : ExitCode.Success;
    }

    /// <summary>The path that was written; null after an error.</summary>
    string? Build(ParseResult parsed, Diagnostics diagnostics)
    {
        if (program.Find(parsed, diagnostics) is not { } project)
            return null;
        var request = program.Build.Request(parsed, project.Build, parsed.GetValue(cpu) ?? project.Cpu ?? default);
        if (ProgramBuilder.Build(request, diagnostics) is not { } built)
            return null;
        string path = parsed.GetValue(output) ?? project.Output ?? UsualPath(project, built);
        ProgramOutput.RefuseClashes([path],
            [.. built.Files, .. project.Modules, .. project.Path == "" ? [] : new[] { project.Path }], diagnostics);
        if (NamesMedium(path))
        {
            diagnostics.Error(
                null, $"{path} names a disk image or a tape", "build a file, and put it there with `coco disk copy`");
        }
        if (diagnostics.HasErrors)
            return null;
        ProgramOutput.Write(built, path, parsed.GetValue(debugInfo));
        return path;
    }
}
