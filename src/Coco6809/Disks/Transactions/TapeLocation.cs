using Coco6809.Disks.Tapes;

namespace Coco6809.Disks.Transactions;

/// <summary>
/// A tape, or the first file of a name on it. A tape may hold a name twice, and files only go on its end.
/// </summary>
sealed class TapeLocation(OpenTape tape, string name) : Location
{
    public OpenTape Tape => tape;

    public override string Name => name;

    public override bool Exists => IsDirectory || Find() is not null;

    public override bool IsDirectory => name == "";

    public override object Identity => tape;

    public TapeFile File => IsDirectory ? throw IsADirectory() : Find() ?? throw NotFound();

    public override Location Child(string name) => new TapeLocation(tape, Path.GetFileNameWithoutExtension(name));

    public override IEnumerable<Location> Children() =>
        TapeFile.Find(tape.Signal).Select(file => new TapeLocation(tape, file.Name));

    public override FileData Read()
    {
        var file = File;
        return new(file.SoundBytes) { Type = file.Type, IsAscii = file.IsAscii };
    }

    public override void Write(FileData data) =>
        Append(new(name, data.Type, data.Bytes) { IsAscii = data.IsAscii, HasGaps = data.IsAscii });

    /// <summary>Adds a file under this name. As on a CoCo, only eight characters of it are kept.</summary>
    public void Append(TapeFile file)
    {
        if (IsDirectory || !name.All(character => character is >= ' ' and <= '~'))
            throw new DiskException(DiskError.BadPathName, "a name on a tape is 1 to 8 ASCII characters");
        tape.Append(file with { Name = name });
    }

    public override void MakeDirectory()
    {
        if (!IsDirectory)
            throw new DiskException(DiskError.NotAccessible, "a tape has no directories");
    }

    public override string ToString() => $"{tape.Path},{name}";

    TapeFile? Find() => TapeFile.Find(tape.Signal).Find(file => file.Name.Equals(
        name[..Math.Min(name.Length, TapeFile.NameLength)].TrimEnd(), StringComparison.OrdinalIgnoreCase));
}
