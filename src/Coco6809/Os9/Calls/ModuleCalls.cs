using Coco6809.Formats;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Coco6809.Os9.Calls;

static class ModuleCalls
{
    public static Os9Error Link(Call call)
    {
        int name = call.X;
        if (Find(call, call.A, out var error) is not { } entry)
            return error;
        if (entry.IsBusy && call.Level == 1)
            call.X = name;
        return entry.IsBusy ? Os9Error.ModuleBusy : Map(call, entry);
    }

    /// <summary>The type in A is ignored, whatever the manual says (recorded on NitrOS-9).</summary>
    public static Os9Error Load(Call call) => LoadFile(call, out var error) is { } entry ? Map(call, entry) : error;

    public static Os9Error NMLink(Call call) =>
        Find(call, call.A, out var error) is { } entry ? Count(call, entry) : error;

    public static Os9Error NMLoad(Call call) => LoadFile(call, out var error) is { } entry ? Count(call, entry) : error;

    public static Os9Error UnLink(Call call)
    {
        if (call.Kernel.Modules.At(call.Process, call.U) is { } entry)
            call.Kernel.Modules.Unlink(entry, call.Process);
        return Os9Error.None;
    }

    public static Os9Error UnLoad(Call call)
    {
        if (Find(call, call.A, out var error) is { } entry)
            call.Kernel.Modules.Release(entry);
        return error;
    }

    public static Os9Error Crc(Call call)
    {
        byte[] sum = call.Read(call.U, 3);
        int crc = ModuleChecksums.Accumulate(sum[0] << 16 | sum[1] << 8 | sum[2], call.Read(call.X, call.Y));
        call.Write(call.U, [(byte)(crc >> 16), (byte)(crc >> 8), (byte)crc]);
        return Os9Error.None;
    }

    /// <summary>A is 0 to ask, 1 to turn checking off and 2 to turn it on.</summary>
    public static Os9Error CrcMod(Call call)
    {
        if (call.A != 0)
            call.Kernel.ChecksCrc = call.A > 1;
        call.A = call.Kernel.ChecksCrc ? 1 : 0;
        return Os9Error.None;
    }

    /// <summary>
    /// Entries of eight bytes from the start of 2K, and from its end the block lists that they point at.
    /// </summary>
    public static Os9Error GModDr(Call call)
    {
        const int SystemAddress = 0x0A00, Size = 0x600, EntrySize = 8;
        byte[] directory = new byte[Size];
        void Set(int offset, int value) => WriteUInt16BigEndian(directory.AsSpan(offset), (ushort)value);
        int next = 0, images = Size;
        ModuleGroup? listed = null;
        foreach (var entry in call.Kernel.Modules.Entries)
        {
            var group = entry.Group;
            int imageSize = ReferenceEquals(group, listed) ? 0 : 2 * (group.Units.Length + 1);
            if (next + EntrySize > images - imageSize)
                break;
            (images, listed) = (images - imageSize, group);
            for (int i = 0; i < group.Units.Length; i++)
                Set(images + 2 * i, group.Units[i]);
            int[] fields = [SystemAddress + images, group.Size, entry.Offset, entry.LinkCount];
            foreach (int field in fields)
                Set((next += 2) - 2, field);
        }
        call.Write(call.X, directory);
        (call.Y, call.U) = (call.X + next, SystemAddress);
        return Os9Error.None;
    }

    /// <summary>The module in memory that X names, with X moved past the name.</summary>
    public static ResidentModule? Find(Call call, int typeAndLanguage, out Os9Error error)
    {
        byte[] text = call.TextAtX();
        int start = Names.SkipSpaces(text, 0);
        var name = Names.Parse(text, start, call.Level);
        bool wellFormed = name.IsValid && text[start] != '/';
        var entry = wellFormed ? call.Kernel.Modules.Find(name.Text(text), typeAndLanguage) : null;
        error = entry is not null ? Os9Error.None
            : wellFormed || call.Level == 1 ? Os9Error.ModuleNotFound
            : Os9Error.BadName;
        if (entry is not null)
            call.X += call.Level == 1 ? Names.SkipSpaces(text, name.End) : name.End;
        return entry;
    }

    /// <summary>Enters the modules of the file that X names. It succeeds once one is good, whatever follows.</summary>
    public static ResidentModule? LoadFile(Call call, out Os9Error error)
    {
        int pathlist = call.X;
        var first = EnterFile(call, out error);
        if (first is null)
            call.X = pathlist;
        return first;
    }

    static ResidentModule? EnterFile(Call call, out Os9Error error)
    {
        if ((error = FileCalls.OpenPath(call, Os9Access.Execute, out var path)) != Os9Error.None)
            return null;
        var modules = new List<Os9Module>();
        using (path)
        {
            var file = (FilePath)path!;
            while (modules.Count <= call.Kernel.Memory.DirectorySize && ReadModule(call, file, out error) is { } module)
                modules.Add(module);
        }
        ResidentModule? first = null;
        if (modules.Count > 0)
            error = call.Kernel.Modules.Enter(modules, out first);
        if (first is null)
            return null;
        // A higher revision later in the file has taken the first module's entry, which only Level 1 then follows.
        if (!call.Kernel.Modules.Entries.Contains(first))
            first = call.Level == 1 ? call.Kernel.Modules.Find(first.Module.Name, first.Module.TypeAndLanguage) : null;
        error = first is null ? Os9Error.ModuleNotFound : Os9Error.None;
        return first;
    }

    /// <summary>As OS-9 reads one: a file that ends in the body is caught only by the CRC.</summary>
    static Os9Module? ReadModule(Call call, FilePath file, out Os9Error error)
    {
        byte[] header = new byte[Os9Module.CommonHeaderSize];
        error = file.Read(header) == 0 ? Os9Error.EndOfFile
            : ReadUInt16BigEndian(header) != Os9Module.Sync ? Os9Error.BadModuleSync
            : Os9Error.None;
        if (error != Os9Error.None)
            return null;
        byte[] bytes =
            new byte[Math.Max((int)ReadUInt16BigEndian(header.AsSpan(2)), header.Length + Os9Module.CrcSize)];
        header.CopyTo(bytes, 0);
        var module = new Os9Module(bytes);
        error = file.Read(bytes.AsSpan(header.Length)) == 0 ? Os9Error.EndOfFile
            : Loader.CheckHeader(bytes, call.Level)?.Error
            ?? (module.Size != bytes.Length ? Os9Error.BadModuleCrc : (Os9Error?)null)
            ?? (call.Kernel.ChecksCrc ? Loader.CheckCrc(module)?.Error : null)
            ?? Os9Error.None;
        return error == Os9Error.None ? call.Kernel.Modules.Recognise(module) : null;
    }

    static Os9Error Map(Call call, ResidentModule entry)
    {
        if (call.Kernel.Modules.Link(entry, call.Process, out int address) is not Os9Error.None and var error)
            return error;
        var module = entry.Module;
        (call.A, call.B) = (module.TypeAndLanguage, module.AttributesAndRevision);
        (call.U, call.Y) = (address, address + module.ExecutionOffset);
        return Os9Error.None;
    }

    static Os9Error Count(Call call, ResidentModule entry)
    {
        if (entry.IsBusy)
            return Os9Error.ModuleBusy;
        entry.LinkCount++;
        var module = entry.Module;
        (call.A, call.B, call.Y) = (module.TypeAndLanguage, module.AttributesAndRevision, module.DataSize);
        return Os9Error.None;
    }
}
