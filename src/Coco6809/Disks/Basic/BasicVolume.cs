using System.Text;
using Coco6809.Disks.Containers;
using Coco6809.Disks.Rbf;

namespace Coco6809.Disks.Basic;

/// <summary>A Disk BASIC file system. Every failure is a <see cref="DiskException"/>, and changes nothing.</summary>
sealed class BasicVolume
{
    public const int SectorSize = 256, TrackSectors = 18, GranuleSectors = 9;
    public const int GranuleSize = GranuleSectors * SectorSize;
    public const int StandardGranules = 68, MostGranules = 156;
    public const int DirectoryTrack = 17, TableSector = 2, LabelSector = 17, EntrySectors = 9;
    public const byte FreeGranule = 0xFF;

    /// <summary>The length of each drive of an HDB-DOS hard disk.</summary>
    public const int DriveSectors = 35 * TrackSectors;

    const int FirstEntrySector = 3, Slots = 72, EntrySize = 32, EntriesPerSector = SectorSize / EntrySize;
    const int StemLength = 8, ExtensionLength = 3;
    const byte LastGranule = 0xC0, Deleted = 0x00, NeverUsed = 0xFF;

    /// <summary>No chain ends with a byte from here on, even a damaged one.</summary>
    const byte ReservedGranules = 0xE0;

    readonly DiskImage image;
    readonly int start;
    readonly bool usesSideZero;

    /// <summary>Granules that this object has freed. They are used last, so that a replaced file stays whole.</summary>
    readonly HashSet<int> freed = [];

    /// <param name="start">The logical sector at which the drive starts, on a hard disk.</param>
    public BasicVolume(DiskImage image, int start = 0)
    {
        (this.image, this.start) = (image, start);
        // Disk BASIC knows one side. Only a header, or an OS-9 volume on the same disk, can say that there are two.
        usesSideZero = start == 0 && (image.Container is not (DiskContainer.Raw or DiskContainer.Vhd)
            || RbfHeader.TryRead(image.Read(0)) is { Sides: 2, SectorsPerTrack: TrackSectors });
    }

    /// <summary>How many granules may be handed out; the disk does not record it.</summary>
    public int Granules { get; init; } = StandardGranules;

    public int FreeGranules => Table()[..Granules].Count(FreeGranule);

    /// <summary>HDB-DOS's name for the disk; empty if it has none.</summary>
    public string Label => Read(DirectoryTrack, LabelSector) is var sector && sector[0] != NeverUsed
        ? Encoding.Latin1.GetString(sector[..Math.Max(sector.IndexOfAny((byte)0, NeverUsed), 0)])
        : "";

    /// <summary>Why this is not a Disk BASIC disk, or null if it may be one.</summary>
    public string? Fault()
    {
        int last = Logical(DirectoryTrack, FirstEntrySector);
        if (last < 0 || last >= image.StoredSectors || image.Read(last).Length != SectorSize)
            return $"it has no track {DirectoryTrack}";
        var table = Table()[..StandardGranules];
        List<byte> impossible = [];
        foreach (byte link in table)
        {
            if (link is (>= MostGranules and < LastGranule) or (> LastGranule + GranuleSectors and < FreeGranule))
                impossible.Add(link);
        }
        // A few bad links are damage, which is reported with the file that they belong to. But on an OS-9 disk, any
        // file may lie on this track and happen to look much like a table.
        // One byte, such as $FC, may also stand in every granule that is kept for another use.
        bool areReserved = impossible.Count == 0 || (impossible.TrueForAll(link => link == impossible[0])
            && (Entries() is var entries && entries.Count == 0
                ? table.Contains(FreeGranule) : entries.Exists(HasGranules)));
        bool isTable = start == 0 && RbfVolume.IsOn(image)
            ? areReserved && table[0] != FreeGranule && HasOnlySoundFiles()
            : impossible.Count <= StandardGranules / 8 || (areReserved && HasOnlySoundFiles());
        return isTable && table.ContainsAnyInRange(LastGranule, FreeGranule)
            ? null
            : $"track {DirectoryTrack} holds no granule table";
    }

    public List<BasicEntry> Entries()
    {
        List<BasicEntry> entries = [];
        for (int slot = 0; slot < Slots && Slot(slot) is var bytes && bytes[0] != NeverUsed; slot++)
        {
            if (bytes[0] == Deleted)
                continue;
            string stem = Text(bytes[..StemLength]), extension = Text(bytes.Slice(StemLength, ExtensionLength));
            var (type, isAscii) = ((BasicFileType)bytes[11], bytes[12] != 0);
            entries.Add(new(slot, stem, extension, type, isAscii, bytes[13], BigEndian.Read(bytes[14..16])));
        }
        return entries;
    }

    /// <summary>The file of exactly that name, or else of that name in any letter case.</summary>
    public BasicEntry? Find(string name)
    {
        var entries = Entries();
        string wanted = name.Replace('/', '.').TrimEnd('.');
        return entries.Find(entry => entry.Name == name)
            ?? entries.Find(entry => entry.Name.Equals(wanted, StringComparison.OrdinalIgnoreCase));
    }

    /// <summary>
    /// False for a title or a rule that was put in the directory for its looks. Its first granule is not in use, or it
    /// has no letter or digit in its name and borrows another file's.
    /// </summary>
    public bool HasGranules(BasicEntry entry) => entry.FirstGranule < MostGranules
        && Logical(Locate(entry.FirstGranule, 0).Track, 1) is var first
        && (entry.FirstGranule < Granules || (first >= 0 && first < image.StoredSectors))
        && Table()[entry.FirstGranule] is < MostGranules or (>= LastGranule and < ReservedGranules)
        && !(entry.IsOrnament && Entries().Exists(other => !other.IsOrnament && Uses(other, entry.FirstGranule)));

    /// <summary>A file's granules in order, with the bytes used in each.</summary>
    public List<(int Granule, int Bytes)> Chain(BasicEntry entry)
    {
        var table = Table();
        List<(int, int)> chain = [];
        for (int granule = entry.FirstGranule; ; granule = table[granule])
        {
            if (granule >= MostGranules || table[granule] == FreeGranule)
                throw RbfVolume.Damaged($"{entry.Name} leads to granule {granule}, which is free or does not exist");
            if (chain.Count == MostGranules)
                throw RbfVolume.Damaged($"the granules of {entry.Name} go round in a loop");
            if (table[granule] < LastGranule)
            {
                chain.Add((granule, GranuleSize));
                continue;
            }
            int sectors = table[granule] - LastGranule;
            if (sectors > GranuleSectors || entry.LastSectorBytes > SectorSize)
                throw RbfVolume.Damaged($"{entry.Name} ends with more bytes than a granule holds");
            chain.Add((granule, sectors == 0 ? 0 : (sectors - 1) * SectorSize + entry.LastSectorBytes));
            return chain;
        }
    }

    /// <summary>The first reason why a write could destroy data, or why one file may be wrong; null if none.</summary>
    public string? Overlap(BasicEntry? only = null)
    {
        var owners = new BasicEntry?[MostGranules];
        // A file with a real name and no granules may have lost them, and a write could then cover its data.
        foreach (var entry in Entries().Where(entry => HasGranules(entry) || (only is null && !entry.IsOrnament)))
        {
            try
            {
                foreach (var (granule, _) in Chain(entry))
                {
                    if (owners[granule] is { } other && (only is null || only == other || only == entry))
                        return $"{other.Name} and {entry.Name} both claim granule {granule}";
                    owners[granule] ??= entry;
                }
            }
            catch (DiskException) when (only is not null)
            {
                // Another file's damage is no reason to withhold this one.
            }
        }
        return null;
    }

    public byte[] ReadFile(BasicEntry entry)
    {
        List<byte> bytes = [];
        foreach (var (granule, used) in Chain(entry))
        {
            for (int i = 0; i * SectorSize < used; i++)
            {
                var (track, sector) = Locate(granule, i);
                bytes.AddRange(Read(track, sector)[..Math.Min(SectorSize, used - i * SectorSize)]);
            }
        }
        return [.. bytes];
    }

    public void WriteFile(string name, ReadOnlySpan<byte> contents, BasicFileType type, bool isAscii)
    {
        var (stem, extension) = SplitName(name);
        if (Find(name) is not null)
            throw new DiskException(DiskError.FileExists, "it already exists");
        int slot = Enumerable.Range(0, Slots).FirstOrDefault(each => Slot(each)[0] is Deleted or NeverUsed, -1);
        if (slot < 0)
            throw new DiskException(DiskError.DiskFull, $"the directory is full: it holds {Slots} files");
        int sectors = Math.Max((contents.Length + SectorSize - 1) / SectorSize, 1);
        int[] chain = ChooseGranules((sectors + GranuleSectors - 1) / GranuleSectors);
        byte[] table = [.. Table()];
        for (int i = 0; i < sectors; i++)
        {
            var (index, within) = Math.DivRem(i, GranuleSectors);
            var (track, sector) = Locate(chain[index], within);
            Write(track, sector, contents[(i * SectorSize)..]);
            table[chain[index]] = (byte)(index + 1 < chain.Length ? chain[index + 1] : LastGranule + within + 1);
        }
        Write(DirectoryTrack, TableSector, table);
        // What follows the end of the directory may be anything.
        if (Slot(slot)[0] == NeverUsed && slot + 1 < Slots)
            WriteSlot(slot + 1, [NeverUsed]);
        WriteSlot(slot, new byte[EntrySize]);
        Update(new(slot, stem, extension, type, isAscii, chain[0], contents.Length - (sectors - 1) * SectorSize));
    }

    public void Delete(BasicEntry entry)
    {
        byte[] table = [.. Table()];
        foreach (var (granule, _) in HasGranules(entry) ? Chain(entry) : [])
        {
            table[granule] = FreeGranule;
            freed.Add(granule);
        }
        Write(DirectoryTrack, TableSector, table);
        WriteSlot(entry.Slot, [Deleted]);
    }

    public void Rename(BasicEntry entry, string name)
    {
        var (stem, extension) = SplitName(name);
        if (Find(name) is { } other && other.Slot != entry.Slot)
            throw new DiskException(DiskError.FileExists, $"`{name}` already exists");
        Update(entry with { Stem = stem, Extension = extension });
    }

    public void Update(BasicEntry entry) => WriteSlot(entry.Slot,
    [
        .. Encoding.Latin1.GetBytes(entry.Stem.PadRight(StemLength) + entry.Extension.PadRight(ExtensionLength)),
        (byte)entry.Type, (byte)(entry.IsAscii ? 0xFF : 0), (byte)entry.FirstGranule,
        (byte)(entry.LastSectorBytes >> 8), (byte)entry.LastSectorBytes,
    ]);

    static (string Stem, string Extension) SplitName(string name)
    {
        string[] parts = name.Split(['.', '/']);
        if (parts is [{ Length: > 0 and <= StemLength }, ..] and ([_] or [_, { Length: <= ExtensionLength }])
            && !name.AsSpan().ContainsAnyExceptInRange(' ', '~') && !name.Contains(':')
            && parts.All(part => part.Trim() == part))
        {
            return (parts[0], parts.ElementAtOrDefault(1) ?? "");
        }
        throw new DiskException(
            DiskError.BadPathName,
            $"`{name}` cannot be a file's name: Disk BASIC allows 8 ASCII characters, a dot and 3 more");
    }

    bool HasOnlySoundFiles()
    {
        try
        {
            var entries = Entries();
            var files = entries.FindAll(HasGranules);
            return (files.Count > 0 || entries.Count == 0) && files.TrueForAll(
                file => file.Type <= BasicFileType.Text && Chain(file).Count > 0 && Overlap(file) is null);
        }
        catch (DiskException)
        {
            return false;
        }
    }

    bool Uses(BasicEntry entry, int wanted)
    {
        var table = Table();
        for (int granule = entry.FirstGranule, count = 0; granule < MostGranules && count < MostGranules; count++)
        {
            if (granule == wanted)
                return true;
            granule = table[granule];
        }
        return false;
    }

    static string Text(ReadOnlySpan<byte> field) => Encoding.Latin1.GetString(field).TrimEnd(' ', '\0');

    static (int Track, int Sector) Locate(int granule, int index) =>
        (granule / 2 + (granule / 2 >= DirectoryTrack ? 1 : 0), 1 + granule % 2 * GranuleSectors + index);

    /// <summary>Those nearest the directory come first, to keep the head's travel short.</summary>
    int[] ChooseGranules(int count)
    {
        byte[] table = [.. Table()];
        // An ornament would become a second name of the file that got its granule.
        var named = Entries().Select(entry => entry.FirstGranule).ToHashSet();
        int[] free =
        [
            .. Enumerable.Range(0, Granules).Where(granule => table[granule] == FreeGranule)
                .OrderBy(granule => named.Contains(granule) ? 2 : freed.Contains(granule) ? 1 : 0)
                .ThenBy(granule => Math.Abs(2 * (Locate(granule, 0).Track - DirectoryTrack) - 1)),
        ];
        return free.Length >= count
            ? free[..count]
            : throw new DiskException(
                DiskError.DiskFull, $"the disk is full: {count} granules are needed, and {free.Length} are free");
    }

    public ReadOnlySpan<byte> Table() => Read(DirectoryTrack, TableSector);

    ReadOnlySpan<byte> Slot(int slot) =>
        Read(DirectoryTrack, FirstEntrySector + slot / EntriesPerSector)
            .Slice(slot % EntriesPerSector * EntrySize, EntrySize);

    void WriteSlot(int slot, ReadOnlySpan<byte> bytes)
    {
        int sector = FirstEntrySector + slot / EntriesPerSector;
        byte[] entries = [.. Read(DirectoryTrack, sector)];
        bytes.CopyTo(entries.AsSpan(slot % EntriesPerSector * EntrySize));
        Write(DirectoryTrack, sector, entries);
    }

    public int Logical(int track, int sector) =>
        usesSideZero ? image.Geometry.LogicalNumber(track, 0, sector) : start + track * TrackSectors + sector - 1;

    ReadOnlySpan<byte> Read(int track, int sector) =>
        Logical(track, sector) is var number && number < image.StoredSectors
            && image.Read(number) is { Length: SectorSize } data
            ? data
            : throw NoSector(track, sector);

    void Write(int track, int sector, ReadOnlySpan<byte> data)
    {
        if (image.IsWriteProtected)
            throw new DiskException(DiskError.WriteProtected, "the disk is write-protected");
        if (!image.Write(Logical(track, sector), data))
            throw NoSector(track, sector);
    }

    static DiskException NoSector(int track, int sector) =>
        new(DiskError.BadSector, $"the image has no sector {sector} on track {track}");
}
