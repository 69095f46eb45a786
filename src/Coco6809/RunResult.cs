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
    }

    /// <summary>What it gave F$Exit.</summary>
    public int Status { get; }

    /// <summary>Standard output.</summary>
    public string Output { get; }

    /// <summary>Standard error.</summary>
    public string Errors { get; }

    /// <summary>The program's own and its children's. A system call counts as its SWI2 and an RTI.</summary>
    public long Cycles { get; }

    /// <summary>The text of a file in the data directory; null if there is none.</summary>
    public string? ReadFile(string pathlist) => disk.Read(pathlist) is { } bytes ? GuestText.From(bytes) : null;
}
