using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Tapes;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Host;

namespace Coco6809.Running.Machine;

/// <summary>
/// What <c>--load</c> names: machine language or BASIC, in a file of its own, on a tape or on a disk.
/// </summary>
/// <param name="Basic">Tokenized lines, if it is not a <paramref name="Binary"/>.</param>
sealed record GuestProgram(LoadImage? Binary, byte[]? Basic)
{
    const int SizeLimit = 4 << 20;

    /// <summary>The tape that it is on, and the half-cycle after it, from which the program may load more.</summary>
    public (Tape Tape, int End)? Source { get; init; }

    /// <summary>The bytes of a binary that is on a disk.</summary>
    public byte[]? File { get; init; }

    /// <summary>The image and the file of <c>games.dsk,GAME.BIN</c>; null for any other path.</summary>
    public static (string Image, string Name)? OnImage(string path) =>
        !InputFile.Exists(path) && path.LastIndexOf(',') is > 0 and var comma && InputFile.Exists(path[..comma])
            ? (path[..comma], path[(comma + 1)..])
            : null;

    /// <summary>Of a tape with no name after it, the first program.</summary>
    public static GuestProgram Read(string path) => MachineFiles.About(path, () => OnImage(path) switch
    {
        var (tape, name) when Tape.IsTapeName(tape) => FromTape(MachineFiles.ReadTape(tape), name),
        var (image, name) => FromDisk(ImageFile.Read(image), name),
        _ when Tape.IsTapeName(path) => FromTape(MachineFiles.ReadTape(path), ""),
        _ when path.EndsWith(".bas", StringComparison.OrdinalIgnoreCase) => FromBasic(InputFile.Read(path, SizeLimit)),
        _ => new(ProgramLauncher.Parse(InputFile.Read(path, SizeLimit)), null),
    });

    static GuestProgram FromTape(Tape tape, string name)
    {
        var file = TapeFile.Find(tape).Find(each => each.Type is BasicFileType.Program or BasicFileType.MachineLanguage
                && (name == "" || each.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))
            ?? throw new MachineException($"there is no {(name == "" ? "" : "such ")}program on the tape");
        var program = file.Type == BasicFileType.MachineLanguage ? new(file.ToImage(), null)
            : file.IsAscii ? FromBasic(file.SoundBytes)
            : new(null, file.SoundBytes);
        return program with { Source = (tape, file.End) };
    }

    static GuestProgram FromDisk(DiskImage image, string name)
    {
        var volume = new BasicVolume(image);
        var entry = (volume.Fault() is { } fault ? throw new MachineException(fault) : volume.Find(name))
            ?? throw new MachineException("there is no such file on the disk");
        byte[] bytes = volume.ReadFile(entry);
        // Makefiles often leave a binary with the default type, which is that of BASIC.
        return entry.Type == BasicFileType.Program && bytes is not [0, ..]
            ? FromBasic(bytes)
            : new(ProgramLauncher.Parse(bytes), null) { File = bytes };
    }

    static GuestProgram FromBasic(byte[] file) => new(null, BasicProgram.Lines(file));
}
