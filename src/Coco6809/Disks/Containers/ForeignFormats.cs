namespace Coco6809.Disks.Containers;

/// <summary>Names the files that people take for disk images, and that cannot be read here.</summary>
static class ForeignFormats
{
    const string Convert = "; convert it to a raw or DMK image", Unpack = "; unpack it first";

    /// <summary>What the file is, to follow "it is"; null if its first bytes are no known signature.</summary>
    public static string? BySignature(ReadOnlySpan<byte> start) => start switch
    {
        _ when start.StartsWith("SDF1"u8) => "a CoCoSDC SDF image, which is not supported" + Convert,
        _ when start.StartsWith("HXCPICFE"u8) || start.StartsWith("HXCHFEV3"u8) =>
            "an HFE image, which is not supported" + Convert,
        _ when start.StartsWith("IMD "u8) => "an ImageDisk (IMD) image, which is not supported" + Convert,
        _ when start.StartsWith("MComprHD"u8) => "a MAME CHD image, which is not supported" + Convert,
        [(byte)'S', (byte)'C', (byte)'P', < 0x30, ..] => "an SCP flux image, which is not supported" + Convert,
        [(byte)'P', (byte)'K', 3, 4, ..] or [(byte)'P', (byte)'K', 5, 6, ..] => "a zip archive" + Unpack,
        [0x1F, 0x8B, 8, ..] => "a gzip file" + Unpack,
        [(byte)'7', (byte)'z', 0xBC, 0xAF, ..] => "a 7z archive" + Unpack,
        _ when start.StartsWith("Rar!\x1A"u8) => "a RAR archive" + Unpack,
        _ when start.StartsWith("RIFF"u8) && start[4..].IndexOf("WAVE"u8) == 4 =>
            "a WAV recording, such as of a cassette tape, not a disk",
        _ when IsCassette(start) => "a cassette tape (CAS), not a disk",
        _ when start.StartsWith("version https://git-lfs"u8) => "a Git LFS pointer; `git lfs pull` fetches the image",
        _ => null,
    };

    /// <summary>For an image that lacks the file system that is wanted. Says what it is, if that can be told.</summary>
    public static DiskException Refusal(DiskImage image, string otherwise)
    {
        string? kind = image.Container is DiskContainer.Raw or DiskContainer.Vhd ? BySignature(image.Read(0)) : null;
        kind ??= IsDragonDos(image) ? "a DragonDOS disk, which is not supported" : otherwise;
        return new(DiskError.WrongType, $"it is {kind}");
    }

    /// <summary>A leader of $55, then the sync byte and a block's type.</summary>
    static bool IsCassette(ReadOnlySpan<byte> start) =>
        start.IndexOfAnyExcept((byte)0x55) is > 0 and var end && start[end..] is [0x3C, 0 or 1 or 0xFF, ..];

    /// <summary>
    /// Sector 1 of track 20 ends with the counts of tracks and of sectors, and then their complements.
    /// </summary>
    static bool IsDragonDos(DiskImage image) => HasDragonShape(image, 18) || HasDragonShape(image, 36);

    static bool HasDragonShape(DiskImage image, int perCylinder) =>
        image.Read(20 * perCylinder) is [.., var tracks, var sectors, var notTracks, var notSectors]
        && sectors == perCylinder && (tracks ^ notTracks) == 0xFF && (sectors ^ notSectors) == 0xFF;
}
