namespace Coco6809.Host;

/// <summary>Reads whole files, up to a limit that also holds for pipes and devices.</summary>
static class InputFile
{
    public const int DefaultLimit = 64 << 20;

    public static bool Exists(string path) => File.Exists(RealPath.AsTheSystemSeesIt(path));

    /// <exception cref="HostFileException">The file is unreadable or larger than the limit.</exception>
    public static byte[] Read(string path, int limit = DefaultLimit)
    {
        try
        {
            string real = RealPath.AsTheSystemSeesIt(path) ?? throw new DirectoryNotFoundException();
            using var file = new FileStream(real, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0);
            long length = file.CanSeek ? file.Length : 0;
            if (length == 0)
                return Read(file, path, limit);
            if (length > limit)
                throw TooLarge(path, limit);
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)length);
            int count = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return count == bytes.Length ? bytes : bytes[..count];
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            throw HostFileException.From("read", path, failure);
        }
    }

    /// <exception cref="HostFileException">The stream is longer than the limit.</exception>
    public static byte[] Read(Stream stream, string name, int limit = DefaultLimit)
    {
        using var all = new MemoryStream();
        byte[] chunk = new byte[1 << 16];
        for (int count; (count = stream.Read(chunk)) > 0;)
        {
            if (all.Length + count > limit)
                throw TooLarge(name, limit);
            all.Write(chunk, 0, count);
        }
        return all.ToArray();
    }

    public static HostFileException TooLarge(string path, int limit) =>
        new($"cannot read {path}: it is larger than the limit of {limit >> 20} MB");
}
