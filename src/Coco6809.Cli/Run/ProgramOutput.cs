using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Running;
using Coco6809.Text;

namespace Coco6809.Cli.Run;

/// <summary>Writes a built program to a file.</summary>
static class ProgramOutput
{
    /// <summary>Adds an error for each output that is also one of the run's inputs.</summary>
    public static void RefuseClashes(IEnumerable<string> outputs, IEnumerable<string> inputs, Diagnostics diagnostics)
    {
        foreach (string written in outputs.Where(path => inputs.Any(new SameFile(path).Is)))
            diagnostics.Error(null, $"{written} is both an input and an output", "name another output");
    }

    public static void Write(BuiltProgram program, string path, bool withDebugInfo)
    {
        if (withDebugInfo && program.Debug is { } debug)
            DebugFile.Save(path, program.Bytes, debug);
        OutputFile.Write(path, program.Bytes);
        if (program.Target == TargetKind.Os9)
            OutputFile.MakeExecutable(path);
    }
}
