namespace Coco6809.Disks.Basic;

enum BasicFileType : byte
{
    Program,
    Data,
    MachineLanguage,
    Text,
}

/// <summary>An entry of a Disk BASIC directory.</summary>
/// <param name="Slot">Its place in the directory.</param>
/// <param name="LastSectorBytes">How much of the file's last sector is used.</param>
sealed record BasicEntry(
    int Slot, string Stem, string Extension, BasicFileType Type, bool IsAscii, int FirstGranule, int LastSectorBytes)
{
    public string Name => Extension.Length == 0 ? Stem : $"{Stem}.{Extension}";

    /// <summary>Its name has no letter or digit, as in <c>========</c>.</summary>
    public bool IsOrnament => !Name.Any(char.IsAsciiLetterOrDigit);
}
