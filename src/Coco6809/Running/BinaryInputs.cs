using Coco6809.Disks;
using Coco6809.Disks.Basic;
using Coco6809.Disks.Containers;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Host;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>Reads programs that are already built, and tells which target each is for.</summary>
static class BinaryInputs
{
    const int CartridgeStart = 0xC000, MostSideFiles = 500;

    /// <summary>The image and the file's name, if the input is of the form <c>game.dsk,GAME.BIN</c>.</summary>
    public static (string Image, string Name)? OnDisk(string input) =>
        input.LastIndexOf(',') is > 0 and var comma && !File.Exists(input) && File.Exists(input[..comma])
            ? (input[..comma], input[(comma + 1)..])
            : null;

    /// <summary>
    /// Its debug info is in any side file beside the image, or here, that was written for the same bytes.
    /// </summary>
    /// <exception cref="HostFileException">The image cannot be read, or has no such file.</exception>
    public static BuiltProgram? FromDisk(string image, string name, TargetKind? asked, Diagnostics diagnostics)
    {
        byte[] bytes = ReadFromDisk(image, name);
        string[] folders = [Path.GetDirectoryName(Path.GetFullPath(image))!, Path.GetFullPath(".")];
        var debug = folders.Distinct().SelectMany(SideFiles)
            .Select(side => DebugFile.LoadUnits(side, new())?.GetValueOrDefault(Symbols.Fingerprint.Of(bytes)))
            .FirstOrDefault(found => found is not null);
        var program = new BuiltProgram($"{image},{name}", bytes, debug, [image]) { Disk = image };
        return For(asked ?? TargetKind.Decb, program, diagnostics);
    }

    /// <summary>
    /// Whatever is not plainly of another kind goes to OS-9's loader, so that a damaged module gets OS-9's error.
    /// </summary>
    public static BuiltProgram? FromFile(BuiltProgram file, TargetKind? asked, Diagnostics diagnostics) =>
        For(asked ?? KindOf(file.Name, file.Bytes), file, diagnostics);

    /// <summary>The files of a folder that have a <c>.dbg</c> beside them, or had one made.</summary>
    public static IEnumerable<string> SideFiles(string folder) =>
        // These options pass over a folder that may not be listed.
        Directory.EnumerateFiles(folder, "*.dbg", new EnumerationOptions()).Order().Take(MostSideFiles)
            .Select(side => Path.GetRelativePath(".", side[..^".dbg".Length]));

    /// <summary>Finds where its bytes go. Null after an error.</summary>
    public static BuiltProgram? For(TargetKind target, BuiltProgram file, Diagnostics diagnostics)
    {
        var image = target switch
        {
            TargetKind.Os9 => null,
            _ when TextImageReader.Recognises(file.Bytes) => TextImageReader.Read(file.Name, file.Bytes, diagnostics),
            TargetKind.Cart => InCartridge(file),
            TargetKind.Bare when HasRomName(file.Name) && file.Bytes.Length <= 0x10000 =>
                new([new(0x10000 - file.Bytes.Length, file.Bytes)], 0),
            _ => Loadm(file, diagnostics),
        };
        if (target == TargetKind.Cart && image is not null && TextImageReader.Recognises(file.Bytes))
            file = file with { Bytes = BinaryImages.Absolute(image) };
        return image is null && target != TargetKind.Os9 ? null : file with { Target = target, Image = image };
    }

    static bool HasRomName(string path) => Path.GetExtension(path).ToLowerInvariant() is ".ccc" or ".rom";

    static TargetKind KindOf(string path, byte[] bytes) =>
        bytes is [0x87, 0xCD, ..] ? TargetKind.Os9
        : HasRomName(path) ? TargetKind.Cart
        : TextImageReader.Recognises(bytes) ? TargetKind.Decb
        : bytes is [0, ..] && (path.EndsWith(".bin", StringComparison.OrdinalIgnoreCase) || IsWholeLoadm(bytes))
            ? TargetKind.Decb
        : TargetKind.Os9;

    static bool IsWholeLoadm(byte[] bytes) => Loadm(new("", bytes, null, []), new()) is not null;

    static LoadImage? Loadm(BuiltProgram file, Diagnostics diagnostics)
    {
        try
        {
            return DecbReader.Read(file.Bytes);
        }
        catch (InvalidDataException damage)
        {
            diagnostics.Error(
                new(file.Name, 0),
                $"this is not a whole Disk BASIC binary: {damage.Message}",
                file.Bytes is [0x87, 0xCD, ..]
                    ? "it is an OS-9 module; leave --target out"
                    : "`coco asm --decb` makes one");
            return null;
        }
    }

    /// <summary>
    /// Each 16K is at $C000, or where its source says. A CoCo 3 has the second half of a ROM with no banks at $8000.
    /// </summary>
    static LoadImage InCartridge(BuiltProgram file)
    {
        const int Bank = MemoryMap.BankSize;
        int[] code =
        [
            .. from section in file.Debug?.Sections ?? []
               from line in section.Lines
               where section.Space == AddressSpace.Image && line.Kind == LineKind.Instruction
               select section.Address + line.Offset,
        ];
        int start = code.Length > 0 && code.Max() < CartridgeStart ? code.Min() & -Bank : CartridgeStart;
        bool hasLowHalf = start == CartridgeStart && code.Any(address => address is >= 0x8000 and < CartridgeStart);
        return new(
            [.. file.Bytes.Chunk(Bank)
                .Select((bank, index) => new ImageBlock(hasLowHalf && index == 1 ? 0x8000 : start, bank))],
            0);
    }

    static byte[] ReadFromDisk(string image, string name)
    {
        try
        {
            var volume = new BasicVolume(DiskImage.Open(InputFile.Read(image, DiskImage.SizeLimit)));
            if (volume.Fault() is { } fault)
                throw new HostFileException($"{image} is not a Disk BASIC disk: {fault}");
            name = name.Replace('/', '.');
            return (volume.Find(name) ?? volume.Find(name.ToUpperInvariant())
                ?? volume.Find($"{name.ToUpperInvariant()}.BIN"))
                is { } entry
                ? volume.ReadFile(entry)
                : throw new HostFileException($"{image} has no file {name}; `coco disk dir {image}` lists its files");
        }
        catch (DiskException failure)
        {
            throw new HostFileException($"cannot read {image},{name}: {failure.Message}", failure);
        }
    }
}
