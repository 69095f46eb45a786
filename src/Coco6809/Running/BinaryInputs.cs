using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Host;
using Coco6809.Running.Machine;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>Reads programs that are already built, and tells which target each is for.</summary>
static class BinaryInputs
{
    const int CartridgeStart = 0xC000, MostSideFiles = 500;

    /// <summary>
    /// A binary on a disk or a tape. Its debug info is in any side file beside the image, or here, that was written for
    /// the same bytes.
    /// </summary>
    /// <exception cref="HostFileException">The image cannot be read, or has no such binary.</exception>
    public static BuiltProgram? FromImage(string input, string image, TargetKind? asked, Diagnostics diagnostics)
    {
        GuestProgram found;
        try
        {
            found = GuestProgram.Read(input);
        }
        catch (MachineException failure)
        {
            throw new HostFileException(failure.Message, failure);
        }
        byte[] bytes = found.File ?? BinaryImages.Decb(
            found.Binary ?? throw new HostFileException($"{input} is a BASIC program; `coco emu {input}` runs it"));
        string[] folders = [Path.GetDirectoryName(Path.GetFullPath(image))!, Path.GetFullPath(".")];
        var debug = folders.Distinct().SelectMany(SideFiles)
            .Select(side => DebugFile.LoadUnits(side, new())?.GetValueOrDefault(Symbols.Fingerprint.Of(bytes)))
            .FirstOrDefault(each => each is not null);
        var program = new BuiltProgram(input, bytes, debug, [image]) { Disk = found.Source is null ? image : null };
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
}
