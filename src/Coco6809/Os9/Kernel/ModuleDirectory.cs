using Coco6809.Formats;

namespace Coco6809.Os9.Kernel;

/// <summary>Modules that share their memory and go together: one at Level 1, a whole file's at Level 2.</summary>
/// <param name="Units">Its pages at Level 1, its blocks at Level 2.</param>
sealed record ModuleGroup(int[] Units, int UnitSize, int Size)
{
    public List<ResidentModule> Modules { get; } = [];

    /// <summary>Part of the system, as modules in the boot file are.</summary>
    public bool IsPermanent { get; init; }

    public int PhysicalAddress(int offset) => Units[offset / UnitSize] * UnitSize + offset % UnitSize;
}

sealed class ResidentModule(Os9Module module, ModuleGroup group, int offset)
{
    public Os9Module Module => module;

    public ModuleGroup Group => group;

    public int Offset => offset;

    public int LinkCount { get; set; }

    public bool IsBusy => !module.IsReentrant && LinkCount > 0;
}

/// <summary>The modules in memory, with their link counts.</summary>
sealed class ModuleDirectory(SystemMemory memory)
{
    const int MostRemembered = 500;

    readonly List<ResidentModule> entries = [];
    readonly Dictionary<(int Size, int Crc), Os9Module> remembered = [];

    public IReadOnlyList<ResidentModule> Entries => entries;

    /// <summary>
    /// The same object each time that the same bytes are loaded, so that a profile has a program once however often it
    /// is forked.
    /// </summary>
    public Os9Module Recognise(Os9Module module)
    {
        if (remembered.TryGetValue((module.Size, module.Crc), out var known))
            return known.Bytes.AsSpan().SequenceEqual(module.Bytes) ? known : module;
        if (remembered.Count < MostRemembered)
            remembered[(module.Size, module.Crc)] = module;
        return module;
    }

    /// <summary>A type or language of 0 matches any. Level 1 finds the oldest that fits, Level 2 the newest.</summary>
    public ResidentModule? Find(string name, int typeAndLanguage)
    {
        bool Fits(ResidentModule entry) =>
            Names.Match(entry.Module.Name, name)
            && (typeAndLanguage >> 4 == 0 || typeAndLanguage >> 4 == (int)entry.Module.Type)
            && ((typeAndLanguage & 0x0F) == 0 || (typeAndLanguage & 0x0F) == entry.Module.Language);
        return memory.Level == 1 ? entries.Find(Fits) : entries.FindLast(Fits);
    }

    /// <summary>
    /// Enters the modules of a file, unlinked, passing over each that is known at the same or a higher revision.
    /// <paramref name="first"/> is the entry that stands for the first of them, even if a later one did not fit.
    /// </summary>
    public Os9Error Enter(
        IReadOnlyList<Os9Module> file, out ResidentModule? first, bool replace = false, Displacement gaps = default)
    {
        first = null;
        var fresh = new List<Os9Module>();
        foreach (var module in file)
        {
            bool Outranks(Os9Module other) => other.Revision >= module.Revision && Names.Match(other.Name, module.Name)
                && other.TypeAndLanguage == module.TypeAndLanguage;
            var known = replace ? null : Find(module.Name, module.TypeAndLanguage);
            if (known is not null && known.Module.Revision >= module.Revision)
                first = module == file[0] ? known : first;
            else if (!fresh.Exists(Outranks))
                fresh.Add(module);
        }
        for (int done = 0; done < fresh.Count;)
        {
            var together = fresh.GetRange(done, memory.ModulesPerGroup(fresh[done..]));
            if (entries.Count + together.Count > memory.DirectorySize)
                return Os9Error.ModuleDirectoryFull;
            if (memory.AllocateGroup(gaps.Before + together.Sum(module => module.Size) + gaps.After) is not { } group)
                return Os9Error.MemoryFull;
            Add(together, group, gaps.Before);
            gaps = default;
            first ??= group.Modules[0];
            done += together.Count;
            // What does not fit in one address space with the first module is not loaded at Level 2.
            if (memory.Level == 2 && done < fresh.Count)
                return Os9Error.MemoryFull;
        }
        return Os9Error.None;
    }

    public void Add(IEnumerable<Os9Module> modules, ModuleGroup group, int offset = 0)
    {
        foreach (var module in modules)
        {
            var entry = new ResidentModule(module, group, offset);
            memory.Store(group, offset, module.Bytes);
            group.Modules.Add(entry);
            offset += module.Size;
            // It takes the entry of the lower revision, and at Level 1 its link count too.
            if (Find(module.Name, module.TypeAndLanguage) is { } old)
            {
                (entry.LinkCount, entries[entries.IndexOf(old)]) = (memory.Level == 1 ? old.LinkCount : 0, entry);
                if (memory.Level == 1 && old is { LinkCount: 0, Group.IsPermanent: false })
                    memory.Free(old.Group);
            }
            else
            {
                entries.Add(entry);
            }
        }
    }

    /// <summary>
    /// Counts a link and maps the module into the process. Level 1 leaves the busy check to F$Link alone.
    /// </summary>
    public Os9Error Link(ResidentModule entry, Process process, out int address)
    {
        address = 0;
        if (entry.IsBusy && memory.Level == 2)
            return Os9Error.ModuleBusy;
        var mapping = process.Mappings.Find(each => ReferenceEquals(each.Group, entry.Group));
        if (mapping is null)
        {
            if (memory.Map(process, entry.Group) is not { } start)
                return Os9Error.MemoryFull;
            process.Mappings.Add(mapping = new(entry.Group, start));
            process.MemoryChanged = true;
        }
        mapping.Links++;
        entry.LinkCount++;
        address = mapping.Address + entry.Offset;
        return Os9Error.None;
    }

    /// <summary>The module whose header the process sees at that address.</summary>
    public ResidentModule? At(Process process, int address) => memory.Level == 1
        ? entries.Find(entry => entry.Group.PhysicalAddress(entry.Offset) == address)
        : process.Mappings.SelectMany(mapping => mapping.Group.Modules.Where(
            entry => mapping.Address + entry.Offset == address)).FirstOrDefault();

    public void Unlink(ResidentModule entry, Process process)
    {
        Release(entry);
        var mapping = process.Mappings.Find(each => ReferenceEquals(each.Group, entry.Group));
        // At Level 1 a program that unlinks itself runs on, in memory that is now free.
        if (mapping is null || --mapping.Links > 0 || (memory.Level == 1 && entry == process.Module))
            return;
        process.Mappings.Remove(mapping);
        process.MemoryChanged = true;
        memory.Unmap(process, mapping);
    }

    /// <summary>Takes one from the link count. A group goes when none of its modules is linked.</summary>
    public void Release(ResidentModule entry)
    {
        if (!entries.Contains(entry))
            return;
        entry.LinkCount = Math.Max(entry.LinkCount - 1, 0);
        if (entry.Group.IsPermanent || entry.Group.Modules.Exists(each => each.LinkCount > 0))
            return;
        entries.RemoveAll(each => ReferenceEquals(each.Group, entry.Group));
        memory.Free(entry.Group);
    }
}
