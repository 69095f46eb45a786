using Coco6809.Formats;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;

namespace Coco6809.Os9.Calls;

/// <summary>The calls that take a pathlist in X, and leave X after it when they succeed.</summary>
static class FileCalls
{
    public static Os9Error Open(Call call) => AddPath(call, creating: false);

    public static Os9Error Create(Call call) => AddPath(call, creating: true);

    public static Os9Error MakDir(Call call)
    {
        var target = Resolve(call, Os9Access.Directory | Os9Access.Write);
        var error = CreateFile(call, ref target, Os9Access.Directory);
        return error == Os9Error.None ? Past(call, target) : error;
    }

    public static Os9Error ChgDir(Call call)
    {
        var mode = (Os9Access)call.A | Os9Access.Directory;
        var target = Resolve(call, mode);
        if (Check(call, target, mode) is not Os9Error.None and var error)
            return Refuse(call, target, error);
        if ((mode & (Os9Access.Read | Os9Access.Write)) != 0)
            call.Process.DataDirectory = target.File;
        if ((mode & (Os9Access.Execute | Os9Access.PublicExecute)) != 0)
            call.Process.ExecutionDirectory = target.File;
        return Past(call, target);
    }

    /// <summary>A directory can go only once its directory bit has been cleared.</summary>
    public static Os9Error Delete(Call call, Os9Access mode)
    {
        var target = Resolve(call, mode);
        if (Check(call, target, Os9Access.Write | Os9Access.SingleUser) is not Os9Error.None and var error)
            return error;
        if (target.File.Number == Volume.WholeDevice || target.Name is null or "." or "..")
            return Os9Error.NotAccessible;
        if (call.Kernel.Settings.ReadOnly)
            return Os9Error.WriteProtected;
        target.File.Volume.Delete(target.Directory, target.Name, target.File.Number);
        return Past(call, target);
    }

    public static Os9Error Attach(Call call)
    {
        byte[] text = call.TextAtX();
        var name = Names.Parse(text, Names.SkipSpaces(text, 0), call.Level);
        if (!name.IsValid || text[Names.SkipSpaces(text, 0)] == '/')
            return call.Level == 1 ? Os9Error.ModuleNotFound : Os9Error.BadName;
        if (call.Kernel.Files.Find(name.Text(text)) is not { } device)
            return MissingDevice(call, name.Text(text));
        (call.X, call.U) = (call.X + name.End, 1 + call.Kernel.Files.IndexOf(device.Name));
        return ((Os9Access)call.A & ~device.Modes) == 0 ? Os9Error.None : Os9Error.BadMode;
    }

    /// <summary>Opens what X names, without giving the process a number for it.</summary>
    public static Os9Error OpenPath(Call call, Os9Access mode, out OpenPath? path, bool creating = false)
    {
        path = null;
        var target = Resolve(call, mode);
        if (target is { Error: Os9Error.None, Device: CharacterDevice device })
        {
            path = device.Open(call.Kernel.Streams, mode);
            return Past(call, target);
        }
        var error = creating ? CreateFile(call, ref target, Os9Access.None) : Check(call, target, mode);
        if (error != Os9Error.None)
            return creating ? error : Refuse(call, target, error);
        // Opening for update is how programs read, too, so a read-only run refuses the writes themselves.
        var file = new FilePath(target, mode, call.Kernel.Settings.ReadOnly, call.Level);
        if (creating)
            file.LockAll(call);
        path = file;
        return Past(call, target);
    }

    static Os9Error AddPath(Call call, bool creating)
    {
        int number = Array.IndexOf(call.Process.Paths, null);
        if (number < 0)
            return Os9Error.PathTableFull;
        var error = OpenPath(call, (Os9Access)call.A, out call.Process.Paths[number], creating);
        if (error == Os9Error.None)
            call.A = number;
        return error;
    }

    /// <summary>The attributes are in B, whose directory bit is cleared for good.</summary>
    static Os9Error CreateFile(Call call, ref ResolvedPath target, Os9Access kind)
    {
        if (target.Device is Volume)
            call.B &= ~(int)Os9Access.Directory;
        if (target.Error == Os9Error.None)
            return target.Device is Volume ? Os9Error.FileExists : Os9Error.UnknownService;
        if (!target.OnlyLastNameIsMissing)
            return target.Error;
        if (call.Kernel.Settings.ReadOnly)
            return Os9Error.WriteProtected;
        var volume = (Volume)target.Device!;
        volume.Tree.CountWritten(FileTree.CostOfAFile);
        int number = volume.Create(target.Directory, target.Name!, (Os9Access)call.B | kind, call.Process.User);
        target = target with
        {
            File = new(volume, number),
            EntryOffset = volume.Find(target.Directory, target.Name!)?.Offset ?? 0,
        };
        return Os9Error.None;
    }

    /// <summary>Whether the file exists and may be used in that way. Only Level 2 guards one that is open.</summary>
    static Os9Error Check(Call call, ResolvedPath target, Os9Access mode)
    {
        if (target.Error != Os9Error.None)
            return target.Error;
        if (target.Device is not Volume volume)
            return Os9Error.UnknownService;
        int number = target.File.Number;
        if (number == Volume.WholeDevice)
            return mode.HasFlag(Os9Access.Directory) ? Os9Error.NotAccessible : Os9Error.None;
        if (!volume.Permits(number, mode, call.Process.User))
        {
            if (mode == Os9Access.Execute && volume is HostFolder folder
                && folder.LacksExecuteBit(number) is { } hostPath)
            {
                call.Kernel.Notice($"{hostPath} cannot be run until it is executable: `chmod +x` it");
            }
            return Os9Error.NotAccessible;
        }
        bool sole = ((mode | volume.Attributes(number)) & Os9Access.SingleUser) != 0;
        return sole && call.Level == 2 && volume.IsOpen(number) ? Os9Error.FileBusy : Os9Error.None;
    }

    static ResolvedPath Resolve(Call call, Os9Access mode)
    {
        var process = call.Process;
        var start = mode.HasFlag(Os9Access.Execute) ? process.ExecutionDirectory : process.DataDirectory;
        var target = new Pathlist(call.Kernel.Files, call.TextAtX(), call.Level).Resolve(start, mode, process.User);
        if (target is { Error: Os9Error.ModuleNotFound, Name: { } device })
            MissingDevice(call, device);
        return target;
    }

    static Os9Error MissingDevice(Call call, string name)
    {
        string stem = name.TrimEnd("0123456789".ToCharArray()).ToUpperInvariant();
        if (stem is "W" or "V" or "T" or "P" or "N" or "SSP" || call.Kernel.Modules.Find(name, 0xF0) is not null)
            return call.NeedsMachine($"the device /{name}", Os9Error.ModuleNotFound);
        if (stem is "D" or "H" or "R" or "X")
            call.Kernel.Notice($"there is no device /{name}; give one with --mount /{name}=FOLDER_OR_IMAGE");
        return Os9Error.ModuleNotFound;
    }

    /// <summary>X is past a file that was found, even if it may not be used.</summary>
    static Os9Error Refuse(Call call, ResolvedPath target, Os9Error error)
    {
        if (target is { Error: Os9Error.None, Device: Volume })
            Past(call, target);
        return error;
    }

    static Os9Error Past(Call call, ResolvedPath target)
    {
        call.X += target.Length;
        return Os9Error.None;
    }
}
