using Coco6809.Formats;
using Coco6809.Symbols;
using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

// The module directory. An entry is a pointer and a link count at Level 1; at Level 2 it is the address of a list of
// blocks, their length in use, the module's offset in them and a link count.
sealed partial class KernelTables
{
    const int MostEntries = 512, MostKnown = 1000, ImagesStart = 0x5A, EntriesEnd = 0x58;

    /// <summary>By size, header parity and CRC, so that a module is the same object each time that it is met.</summary>
    readonly Dictionary<(int, int, int), Os9Module> known = [];

    int EntrySize => ByLevel(4, 8);

    int FirstEntry => Word(ByLevel(0x26, 0x44));

    int EndOfEntries => Math.Min(Word(ByLevel(0x28, EntriesEnd)), FirstEntry + MostEntries * EntrySize);

    /// <summary>Has that object stand for the module wherever it turns up.</summary>
    public void Recognise(Os9Module module) => known[(module.Size, module.Parity, module.Crc)] = module;

    public IReadOnlyList<LoadedImage> Modules() =>
        [.. Entries().Select(entry => new LoadedImage(entry.Module, InModule(entry.At, 0), LinkCount(entry.At)))];

    public CodePlace Locate(int process, int address) => LocatePhysical(Physical(process, address), address);

    /// <summary>For an address of the system's, whichever task is running.</summary>
    public CodePlace LocateInSystem(int address) => LocatePhysical(SystemPhysical(address), address);

    /// <summary>The name of the module at that address of the system's.</summary>
    public string NameAt(int module)
    {
        byte[] text = Bytes(module + Word(module + 4), Names.LongestFileName);
        return Names.Parse(text, 0, 2) is { IsValid: true } name ? name.Text(text) : "?";
    }

    /// <summary>By where it is in the RAM, so that it holds whichever address space the address was in.</summary>
    public CodePlace LocatePhysical(int physical, int address)
    {
        for (int entry = FirstEntry, end = EndOfEntries; entry < end; entry += EntrySize)
        {
            int offset = Word(entry) == 0 ? -1 : level == 1 ? address - Word(entry) : OffsetInBlocks(entry, physical);
            if (offset >= 0 && offset < ModuleField(entry, 2, 2) && ModuleAt(entry) is { } module)
                return new(address, module, offset);
        }
        return new(address);
    }

    /// <summary>
    /// Takes modules of that name and type out of the directory, so that another can have their place.
    /// </summary>
    public void Forget(Os9Module module)
    {
        foreach (int entry in EntriesLike(module).ToList())
            Set(entry, new byte[EntrySize]);
    }

    /// <summary>Undoes F$Load's link, without the freeing that F$UnLink would do.</summary>
    public void ClearLinkCount(Os9Module module)
    {
        foreach (int entry in EntriesLike(module))
            Set(entry + EntrySize - 2, 0, 0);
    }

    /// <summary>
    /// Lists a module that lies in the system's memory as if the boot file had held it; false if there is no room.
    /// </summary>
    public bool Enter(int address, int size)
    {
        int entry = FirstEntry;
        while (entry < EndOfEntries && Word(entry) != 0)
            entry += EntrySize;
        if (level == 1)
        {
            if (entry < EndOfEntries)
                Set(entry, (byte)(address >> 8), (byte)address, 1, 0);
            return entry < EndOfEntries;
        }
        int offset = address % BlockSize, blocks = (offset + size + BlockSize - 1) / BlockSize;
        int image = Word(ImagesStart) - 2 * (blocks + 1), end = Math.Max(EndOfEntries, entry + EntrySize);
        if (image < end)
            return false;
        Set(image, [.. Bytes(SystemImage + 2 * (address / BlockSize), 2 * blocks), 0, 0]);
        SetWord(ImagesStart, image);
        SetWord(EntriesEnd, end);
        foreach (var (index, value) in new[] { image, offset + size, offset, 1 }.Index())
            SetWord(entry + 2 * index, value);
        return true;
    }

    IEnumerable<int> EntriesLike(Os9Module module) => Entries()
        .Where(entry => entry.Module.Type == module.Type && Names.Match(entry.Module.Name, module.Name))
        .Select(entry => entry.At);

    IEnumerable<(int At, Os9Module Module)> Entries()
    {
        for (int entry = FirstEntry; entry < EndOfEntries; entry += EntrySize)
        {
            if (Word(entry) != 0 && ModuleAt(entry) is { } module)
                yield return (entry, module);
        }
    }

    int LinkCount(int entry) => level == 1 ? Byte(entry + 2) : Word(entry + 6);

    /// <summary>The physical address of one of a module's bytes.</summary>
    int InModule(int entry, int offset) =>
        level == 1 ? Physical(0, Word(entry) + offset) : ThroughImage(Word(entry), Word(entry + 4) + offset);

    int ModuleField(int entry, int offset, int length) =>
        (length > 1 ? ModuleField(entry, offset, length - 1) << 8 : 0) | Ram(InModule(entry, offset + length - 1));

    int OffsetInBlocks(int entry, int physical)
    {
        int image = Word(entry), start = Word(entry + 4), end = Word(entry + 2);
        for (int at = start - start % BlockSize; at < end; at += BlockSize)
        {
            if (ThroughImage(image, at) == physical - physical % BlockSize)
                return at + physical % BlockSize - start;
        }
        return -1;
    }

    Os9Module? ModuleAt(int entry)
    {
        int size = ModuleField(entry, 2, 2);
        if (size < Os9Module.CommonHeaderSize + Os9Module.CrcSize || ModuleField(entry, 0, 2) != Os9Module.Sync)
            return null;
        var key = (size, ModuleField(entry, 8, 1), ModuleField(entry, size - Os9Module.CrcSize, Os9Module.CrcSize));
        return known.GetValueOrDefault(key)
            ?? (known.Count < MostKnown ? known[key] = Copy(entry, size) : Copy(entry, size));
    }

    Os9Module Copy(int entry, int size)
    {
        byte[] bytes = new byte[size];
        for (int done = 0, count; done < size; done += count)
        {
            int physical = InModule(entry, done);
            count = Math.Min(size - done, BlockSize - physical % BlockSize);
            if (physical < memory.RamSize)
                memory.Ram.Slice(physical, count).CopyTo(bytes.AsSpan(done));
        }
        return new(bytes);
    }
}
