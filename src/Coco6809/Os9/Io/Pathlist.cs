using Coco6809.Formats;

namespace Coco6809.Os9.Io;

/// <summary>What a pathlist leads to, or how far it got.</summary>
/// <param name="Directory">The number of the directory that the last name was looked for in.</param>
/// <param name="Name">The last name tried.</param>
/// <param name="Length">Characters to move X by: the pathlist and the separators after it.</param>
readonly record struct ResolvedPath(
    Os9Error Error,
    Device? Device = null,
    FileReference File = default,
    int Directory = 0,
    string? Name = null,
    int EntryOffset = 0,
    int Length = 0,
    bool OnlyLastNameIsMissing = false);

/// <summary>Follows a pathlist by RBF's rules.</summary>
sealed class Pathlist(FileTree tree, byte[] text, int level)
{
    int at;

    /// <summary>The character after the name just read, or that name's own last if it had bit 7 set.</summary>
    int next;

    /// <summary>Each directory on the way must itself permit the mode.</summary>
    public ResolvedPath Resolve(FileReference start, Os9Access mode, int user)
    {
        at = Names.SkipSpaces(text, 0);
        if (Names.At(text, at) != '/')
        {
            if ((Names.At(text, at) & 0x7F) == '@')
                return WholeDevice(start.Volume);
            (at, next) = (at - 1, '/');
            return Walk(start, mode, user);
        }
        var name = Names.Parse(text, at, level);
        if (!name.IsValid)
            return new(Os9Error.BadPathName);
        (at, next) = (name.End, name.Next);
        return tree.Find(name.Text(text)) switch
        {
            null => new(Os9Error.ModuleNotFound, Name: name.Text(text)),
            var device when (mode & ~device.Modes) != 0 => new(Os9Error.BadMode),
            Volume volume => (next & 0x7F) == '@' ? WholeDevice(volume) : Walk(new(volume, volume.Root), mode, user),
            _ when next < 0x80 && Names.Parse(text, at, level).IsValid => new(Os9Error.BadPathName),
            var device => new(Os9Error.None, device, Length: End()),
        };
    }

    ResolvedPath WholeDevice(Volume volume)
    {
        next = text[at++];
        return new(Os9Error.None, volume, new(volume, Volume.WholeDevice), Length: End());
    }

    ResolvedPath Walk(FileReference start, Os9Access mode, int user)
    {
        var volume = start.Volume;
        var found = new ResolvedPath(Os9Error.None, volume, start);
        while (next == '/')
        {
            int directory = found.File.Number;
            if (!volume.Permits(directory, mode | Os9Access.Directory, user))
                return new(Os9Error.NotAccessible);
            // F$PrsNam passes over one more slash, so two in a row count as one.
            at++;
            if (ReadName() is not { } name)
                return new(Os9Error.BadPathName);
            found = found with { Directory = directory, Name = name };
            if (volume.Find(directory, name) is not { } entry)
                return found with
                {
                    Error = Os9Error.PathNotFound,
                    OnlyLastNameIsMissing = next != '/',
                    Length = at,
                };
            found = found with { File = new(volume, entry.Sector), EntryOffset = entry.Offset };
        }
        return found with { Length = End() };
    }

    string? ReadName()
    {
        var name = Names.Parse(text, at, level);
        if (name.IsValid)
        {
            (at, next) = (name.End, name.Next);
            return name.Length <= Names.LongestFileName ? name.Text(text) : null;
        }
        int dots = 0;
        while (dots < 3 && (Names.At(text, at + dots) & 0x7F) == '.' && (dots == 0 || text[at + dots - 1] < 0x80))
            dots++;
        // Each dot after the second goes up once more: the first of them is taken as the slash before the rest.
        if (dots == 3)
            next = '/';
        else if (dots > 0)
            next = text[(at += dots) - 1] >= 0x80 ? 0x80 : Names.At(text, at);
        return dots == 0 ? null : dots == 1 ? "." : "..";
    }

    int End() => next >= 0x80 ? at : Names.Parse(text, at, level).End;
}
