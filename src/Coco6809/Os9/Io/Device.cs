using Coco6809.Formats;

namespace Coco6809.Os9.Io;

/// <summary>What the first name of a full pathlist stands for.</summary>
abstract class Device(string name)
{
    public string Name => name;

    /// <summary>The name that its descriptor gives.</summary>
    public abstract string FileManager { get; }

    /// <summary>The modes that it can be opened in.</summary>
    public abstract Os9Access Modes { get; }

    /// <summary>The option table that a new path starts with.</summary>
    public abstract byte[] DefaultOptions();
}

/// <summary>A device with no files on it.</summary>
sealed class CharacterDevice(
    string name, string fileManager, byte[] options, Func<StandardStreams, Os9Access, OpenPath> open)
    : Device(name)
{
    public static CharacterDevice Terminal { get; } =
        new("Term", "SCF", TerminalOptions.Defaults, (streams, mode) => streams.OpenTerminal(mode));

    public static CharacterDevice Pipe { get; } = new("Pipe", "PipeMan", [2], (_, mode) => new PipePath(mode));

    public static CharacterDevice Nil { get; } = new("Nil", "SCF", [0], (_, mode) => new NilPath(mode));

    public override string FileManager => fileManager;

    public override Os9Access Modes => Os9Access.Update;

    public override byte[] DefaultOptions() => [.. options];

    public OpenPath Open(StandardStreams streams, Os9Access mode) => open(streams, mode);
}
