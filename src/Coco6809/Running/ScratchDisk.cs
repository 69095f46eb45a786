using Coco6809.Disks;
using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Os9.Io;

namespace Coco6809.Running;

/// <summary>
/// The data directory of a test: a disk in memory, so that nothing that a test does can reach the host.
/// </summary>
sealed class ScratchDisk(Volume volume)
{
    public const int Sectors = 32_768;

    /// <summary>Whether it is a pathlist that leads down from the data directory.</summary>
    public static bool IsLegal(string path) =>
        path.Split('/').All(name => name.Length <= Names.LongestFileName && Names.IsLegal(name) && name[0] != '.');

    /// <summary>Makes the file, and the directories on the way to it.</summary>
    /// <exception cref="DiskException">The disk is full, or the name is taken.</exception>
    public void Write(string path, byte[] bytes)
    {
        string[] names = path.Split('/');
        int directory = volume.Root;
        foreach (string name in names[..^1])
            directory = volume.Find(directory, name)?.Sector
                ?? volume.Create(directory, name, Os9Access.Everyone | Os9Access.Directory, 0);
        volume.Write(volume.Create(directory, names[^1], Os9Access.Everyone, 0), 0, bytes);
        volume.Save();
    }

    /// <summary>Null if there is no such file, or the guest has damaged it past reading.</summary>
    public byte[]? Read(string path)
    {
        try
        {
            int? file = volume.Root;
            foreach (string name in path.Split('/'))
                file = file is { } directory ? volume.Find(directory, name)?.Sector : null;
            if (file is null)
                return null;
            byte[] bytes = new byte[Math.Min(volume.Size(file.Value), Sectors * Volume.SectorSize)];
            return bytes[..volume.Read(file.Value, 0, bytes)];
        }
        catch (DiskException)
        {
            return null;
        }
    }
}
