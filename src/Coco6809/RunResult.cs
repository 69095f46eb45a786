using Coco6809.Running;

namespace Coco6809;

/// <summary>What a program that has exited left behind. In its text, the guest's CR is <c>\n</c>.</summary>
public sealed class RunResult
{
    readonly ScratchDisk disk;

    internal RunResult(Trial trial)
    {
        (Status, Cycles, disk) = (trial.Outcome.Status, trial.Outcome.Cycles, trial.Disk);
        (Output, Errors) = (GuestText.From(trial.Output), GuestText.From(trial.Errors));
        (OutputBytes, Screen) = (trial.Output, trial.ScreenText ?? "");
        Steps = (trial.Player?.Ends ?? [])
            .ConvertAll(end => new ProgramState(end.View, end.Cycles, end.ScreenText, end.Picture));
    }

    /// <summary>What it gave F$Exit.</summary>
    public int Status { get; }

    /// <summary>Standard output.</summary>
    public string Output { get; }

    /// <summary>Standard output, exactly.</summary>
    public byte[] OutputBytes { get; }

    /// <summary>The text on the machine's screen at the end. A booted system has it only in a run with steps.</summary>
    public string Screen { get; }

    /// <summary>How things stood at the end of each of <see cref="RunOptions.Steps"/>.</summary>
    public IReadOnlyList<ProgramState> Steps { get; }

    /// <summary>Standard error.</summary>
    public string Errors { get; }

    /// <summary>The program's own and its children's. A system call counts as its SWI2 and an RTI.</summary>
    public long Cycles { get; }

    /// <summary>The text of a file in the data directory; null if there is none.</summary>
    public string? ReadFile(string pathlist) => disk.Read(pathlist) is { } bytes ? GuestText.From(bytes) : null;

    /// <summary>The exact bytes of such a file.</summary>
    public byte[]? ReadBytes(string pathlist) => disk.Read(pathlist);
}
