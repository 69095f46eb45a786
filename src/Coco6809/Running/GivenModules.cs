using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Os9.Boot;
using Coco6809.Targets;

namespace Coco6809.Running;

/// <summary>
/// Sees to it that a system module which the user gives is the one that runs, or says that it will not.
/// </summary>
static class GivenModules
{
    /// <summary>
    /// If any of them is used while the system boots, all the system modules go into a copy of the disk. Otherwise
    /// they join the running system, whose cached boot can then be used.
    /// </summary>
    /// <exception cref="Host.HostFileException">They do not fit on the disk.</exception>
    public static RunSettings Place(RunSettings settings, IReadOnlyList<List<BootPart>> files)
    {
        var all = files.SelectMany(file => file).ToList();
        var kept = all.Where(part => !part.Module.IsSystem || all.FindLast(part.IsNamedAs) == part).ToList();
        foreach (var part in all.Where(part => !kept.Exists(each => ReferenceEquals(each, part))))
            settings.Notice?.Invoke($"two modules are called `{part.Module.Name}`, and only the last is used");
        var disk = settings.Boot;
        bool bootsCold =
            disk is not null && kept.Count > 0 && (settings.FromReset || kept.Exists(disk.UsesWhileBooting));
        var booted = kept.FindAll(part => bootsCold && (part.Module.IsSystem || disk!.UsesWhileBooting(part)));
        foreach (var module in kept.Select(part => part.Module).Where(each => each.IsSystem))
        {
            if (disk is null && module.Type > ModuleType.System)
                settings.Notice?.Invoke($"`{module.Name}` is a {module.TypeName}, which only --boot DISK can use");
        }
        return settings with
        {
            Boot = bootsCold ? disk!.With(booted, settings.Notice) : disk,
            Preloaded =
            [
                .. files.Select(file => file.Where(part => kept.Contains(part) && !booted.Contains(part))
                    .Select(part => part.Module).ToList()).Where(file => file.Count > 0),
            ],
        };
    }

    /// <summary>Tells of each that nothing in the booted system leads to.</summary>
    public static void NoteUnused(Target system, RunSettings settings, BootDisk original)
    {
        var present = system.Images().Select(each => (Os9Module)each.Image).ToList();
        foreach (var module in settings.Boot!.Given.Concat(settings.Preloaded.SelectMany(file => file)))
        {
            string? reason = module.Type switch
            {
                _ when module.IsSystem && !present.Exists(each => each.Identity == module.Identity) =>
                    "the kernel did not enter it in its directory",
                ModuleType.Driver or ModuleType.FileManager when !present.Exists(each => Names(each, module)) =>
                    "no device descriptor in memory names it; give one with --module, unless the program loads one",
                ModuleType.System when !module.CanBeForked || module.DataSize == 0 =>
                    original.UsesWhileBooting(new(module, [], [])) ? null
                    : "the disk boots with no module of that name, so only a program can link it",
                _ => null,
            };
            if (reason is not null)
                settings.Notice?.Invoke($"`{module.Name}` may never run: {reason}");
        }
    }

    /// <summary>
    /// A descriptor has the offsets of its file manager's and driver's names where code has its entry and size.
    /// </summary>
    static bool Names(Os9Module descriptor, Os9Module code) => descriptor.Type == ModuleType.Descriptor
        && Os9.Names.Parse(descriptor.Bytes, code.Type == ModuleType.Driver
        ? descriptor.DataSize
        : descriptor.ExecutionOffset, 2)
            is { IsValid: true } name
        && code.IsNamed(name.Text(descriptor.Bytes));
}
