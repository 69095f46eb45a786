using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;

namespace Coco6809.Os9.Boot;

/// <summary>
/// Shortens RBF's search of a large host folder. RBF compares a name with each entry in turn, at about 900 cycles
/// apiece, so making n files costs n squared. When it asks for a directory's sector in such a search, its position is
/// moved on to the next sector that could matter: one with a free entry, one with a name in the pathlist, or the last.
/// </summary>
static class DirectorySearch
{
    /// <summary>A directory of up to 64 entries is searched in full.</summary>
    const int MostPlainSectors = 8;

    const int LongestPathlist = 256;

    /// <summary>F$CmpNam ignores the bit of letter case, and the last character has its top bit set.</summary>
    const int NameBits = 0x5F;

    /// <summary>Returns the sector to read in place of <paramref name="sector"/>.</summary>
    /// <param name="callerX">The X of the call that RBF is serving.</param>
    public static int Advance(KernelTables kernel, int path, int sector, int callerX, Func<HostRequest, HostReply> host)
    {
        int Field(int offset) => BigEndian.Read(kernel.Bytes(path + offset, 3));

        // The top three bytes of a position count sectors. RBF comes back to the entry that it has chosen.
        int last = Field(PathField.Size) - 1, position = Field(PathField.Position);
        if (last < MostPlainSectors || position == 0 || position == Field(PathField.EntryPosition))
            return sector;
        int segment = Field(PathField.SegmentInFile);
        int most = Math.Min(last, segment + Field(PathField.SegmentSize) - 1) - position;
        if (most <= 0 || sector != Field(PathField.SegmentOnDisk) + position - segment
            || PathlistOf(kernel, callerX) is not { } pathlist)
        {
            return sector;
        }
        int drive = kernel.Byte(path + PathField.Drive);
        int skipped = (int)host(new(HostService.SkipEntries, drive, (long)most << 24 | (uint)sector, pathlist)).Value;
        position += skipped;
        kernel.Set(path + PathField.Position, (byte)(position >> 16), (byte)(position >> 8), (byte)position);
        return sector + skipped;
    }

    /// <summary>Answers <see cref="HostService.SkipEntries"/>.</summary>
    public static int CountSkippable(HostRequest request, Func<int, byte[]> read)
    {
        int first = (int)request.Value & 0xFFFFFF, most = (int)(request.Value >> 24), count = 0;
        while (count < most && !CouldMatter(read(first + count), request.Bytes))
            count++;
        return count;
    }

    static bool CouldMatter(ReadOnlySpan<byte> entries, ReadOnlySpan<byte> pathlist)
    {
        Span<byte> name = stackalloc byte[RbfFields.LongestName];
        for (; !entries.IsEmpty; entries = entries[RbfEntry.Size..])
        {
            int length = 0;
            while (length < name.Length && entries[length] != 0 && (length == 0 || entries[length - 1] < 0x80))
                name[length] = (byte)(entries[length++] & NameBits);
            if (pathlist.IndexOf(name[..length]) >= 0)
                return true;
        }
        return false;
    }

    /// <summary>Null unless RBF is serving a program's own call to look up a pathlist.</summary>
    static byte[]? PathlistOf(KernelTables kernel, int callerX)
    {
        int process = kernel.Running;
        if (kernel.IsIdle || !kernel.IsInCall(process))
            return null;
        var user = kernel.UserRegisters(process);
        if (user.X != callerX || kernel.Read(process, user.Pc - 3, 3) is not [0x10, 0x3F, var code]
            || (SystemCall)code is not (>= SystemCall.Create and <= SystemCall.Delete))
        {
            return null;
        }
        byte[] text = kernel.Read(process, user.X, LongestPathlist);
        int start = Math.Max(text.AsSpan().IndexOfAnyExcept((byte)' '), 0);
        int length = text.AsSpan(start).IndexOfAnyInRange((byte)0, (byte)' ');
        return length < 0 ? null : Array.ConvertAll(text[start..(start + length)], each => (byte)(each & NameBits));
    }
}
