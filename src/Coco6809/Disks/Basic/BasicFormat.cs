using System.Text;
using static Coco6809.Disks.Basic.BasicVolume;

namespace Coco6809.Disks.Basic;

/// <summary>Describes an empty Disk BASIC disk, or an HDB-DOS hard disk of several, and makes its raw image.</summary>
sealed record BasicFormat(int Tracks = 35, int Drives = 1)
{
    public const int MostDrives = 256;

    public string Label { get; init; } = "";

    /// <summary>The tracks before the directory are left for an OS-9 volume.</summary>
    public bool IsShared { get; init; }

    public byte[] Create()
    {
        const int TrackSize = TrackSectors * SectorSize;
        byte[] image = new byte[Drives * Tracks * TrackSize];
        image.AsSpan().Fill(0xFF);
        for (int drive = 0; drive < Drives; drive++)
        {
            var track = image.AsSpan((drive * Tracks + DirectoryTrack) * TrackSize, TrackSize);
            track[..(TableSector * SectorSize)].Clear();
            var table = track.Slice((TableSector - 1) * SectorSize, Math.Min(2 * (Tracks - 1), MostGranules));
            table[(IsShared ? 2 * DirectoryTrack : 0)..].Fill(FreeGranule);
            if (Label.Length > 0)
            {
                Encoding.Latin1.GetBytes(
                    Label[..Math.Min(Label.Length, SectorSize - 1)] + '\0', track[((LabelSector - 1) * SectorSize)..]);
            }
        }
        return image;
    }
}
