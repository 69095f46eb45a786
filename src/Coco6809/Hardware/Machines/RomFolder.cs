using System.IO.Hashing;
using Coco6809.Hardware.Board;
using Coco6809.Host;

namespace Coco6809.Hardware.Machines;

/// <summary>A folder of ROMs, among which Tandy's are known by their CRC-32, whatever their names.</summary>
sealed class RomFolder
{
    public const string Variable = "COCO_ROMS";

    const int MostFiles = 10_000;

    // The latest version comes first.
    static readonly uint[] ColorBasic = [0xD8F4D15E, 0x54368805, 0x6270955A, 0x00B50AAA];
    static readonly uint[] ExtendedBasic = [0xA82A6254, 0xE031D076, 0x6111A086];
    static readonly uint[] SuperBasic = [0xB4C88D6C, 0xFF050D80];
    static readonly uint[] DiskBasic = [0x0B9C5415, 0xB4F9968E];

    readonly Dictionary<uint, byte[]> roms = [];

    /// <exception cref="HostFileException">The folder cannot be listed.</exception>
    public RomFolder(string path)
    {
        // MAME keeps each machine's ROMs in a folder of their own.
        var nearby = new EnumerationOptions { RecurseSubdirectories = true, MaxRecursionDepth = 1 };
        try
        {
            foreach (var file in new DirectoryInfo(path).EnumerateFiles("*", nearby).Take(MostFiles))
                Add(file.ResolveLinkTarget(returnFinalTarget: true) as FileInfo ?? file);
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw new HostFileException($"cannot read the ROMs in {path}", failure);
        }
    }

    /// <summary>The newest model for which it has a ROM.</summary>
    public MachineModel Model =>
        Find(SuperBasic) is null && Find(ColorBasic) is not null ? MachineModel.Coco2 : MachineModel.Coco3;

    /// <summary>Null if there is none, or if the model's BASIC is too plain for it.</summary>
    public byte[]? DiskRom(MachineModel model) =>
        model == MachineModel.Coco3 || Find(ExtendedBasic) is not null ? Find(DiskBasic) : null;

    /// <exception cref="MachineException">The folder lacks it.</exception>
    public byte[] SystemRomFor(MachineModel model) => model == MachineModel.Coco3
        ? Find(SuperBasic) ?? throw Lacks("the CoCo 3's ROM (coco3.rom)")
        : SystemRom.Join(
        [
            .. new[] { Find(ExtendedBasic) }.OfType<byte[]>(),
            Find(ColorBasic) ?? throw Lacks("Color BASIC (such as bas13.rom)"),
        ]);

    static MachineException Lacks(string rom) => new($"no file in the folder has the checksum of {rom}");

    void Add(FileInfo file)
    {
        if (file is not { Exists: true, Length: 0x2000 or 0x8000 })
            return;
        byte[] bytes = InputFile.Read(file.FullName);
        roms[Crc32.HashToUInt32(bytes)] = bytes;
    }

    byte[]? Find(uint[] versions) => versions.Select(roms.GetValueOrDefault).FirstOrDefault(rom => rom is not null);
}
