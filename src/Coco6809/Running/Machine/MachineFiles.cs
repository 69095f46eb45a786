using Coco6809.Disks;
using Coco6809.Disks.Tapes;
using Coco6809.Hardware.Board;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Running.Machine;

/// <summary>Reads and writes a machine's files, so that each failure names its file.</summary>
static class MachineFiles
{
    /// <summary>Puts the name of a file or an option before the message of whatever goes wrong with it.</summary>
    public static T About<T>(string subject, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception failure) when (failure is MachineException or DiskException or InvalidDataException)
        {
            throw new MachineException($"{subject}: {failure.Message}");
        }
    }

    public static Tape ReadTape(string path)
    {
        byte[] file = InputFile.Read(path, Tape.SizeLimit);
        return Tape.IsWaveName(path) && !WaveFile.IsOne(file)
            ? throw new MachineException("it is not a WAV file")
            : Tape.Read(file);
    }

    /// <summary>Writes a file, or adds an error that says why not. A null path asks for nothing.</summary>
    public static void TryWrite(string? path, Func<ReadOnlySpan<byte>> contents, List<Diagnostic> errors)
    {
        if (path is not null)
            Try(path, () => OutputFile.Write(path, contents()), errors);
    }

    /// <summary>The same for any way of writing it.</summary>
    public static void Try(string path, Action write, List<Diagnostic> errors)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is HostFileException or DiskException)
        {
            string message = failure is DiskException ? $"cannot write {path}: {failure.Message}" : failure.Message;
            errors.Add(new(Severity.Error, null, message));
        }
    }

    /// <exception cref="MachineException">Writing one of the setup's files would destroy another.</exception>
    public static void RefuseClashes(MachineSetup setup)
    {
        string[] disks = [.. setup.Disks, .. setup.HardDisks, .. setup.DriveWireDisks];
        if (setup.WriteBack && FirstRepeated(disks, []) is { } twice)
            throw new MachineException($"{twice} is in two drives, so --write-back would lose one's changes");
        string? program = setup.Program is { } path ? GuestProgram.OnImage(path)?.Image ?? path : null;
        string[] inputs = [.. disks, .. setup.Roms, .. Given(setup.Cartridge, program, setup.Tape)];
        string[] outputs = Given(setup.Screenshot, setup.Audio, setup.SaveState, setup.RecordedTape, setup.Printer);
        if (FirstRepeated(outputs, inputs) is { } output)
            throw new MachineException($"{output} is named twice, and writing it would lose the other file");
    }

    static string[] Given(params string?[] paths) => [.. paths.OfType<string>()];

    static string? FirstRepeated(string[] paths, string[] others) => paths
        .Where((path, index) => paths.Skip(index + 1).Concat(others).Any(new SameFile(path).Is))
        .FirstOrDefault();
}
