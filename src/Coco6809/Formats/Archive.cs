using System.Text;

namespace Coco6809.Formats;

/// <param name="Name">The name's bytes, one in each character.</param>
readonly record struct ArchiveMember(string Name, ReadOnlyMemory<byte> Bytes);

/// <summary>Reads and writes lwar's archives.</summary>
static class Archive
{
    public const int DeepestNesting = 16;

    static ReadOnlySpan<byte> Magic => "LWAR1V"u8;

    public static bool IsArchive(ReadOnlySpan<byte> bytes) => bytes.StartsWith(Magic);

    /// <summary>A host path as a member's name: its UTF-8 bytes.</summary>
    public static string NameOf(string path) =>
        Ascii.IsValid(path) ? path : Encoding.Latin1.GetString(Encoding.UTF8.GetBytes(path));

    /// <summary>A member's name as a host path. One that is not UTF-8 is taken as Latin-1.</summary>
    public static string PathOf(string name)
    {
        if (Ascii.IsValid(name))
            return name;
        byte[] bytes = Encoding.Latin1.GetBytes(name);
        return System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8.GetString(bytes) : name;
    }

    /// <exception cref="InvalidDataException">The message says what is wrong, but not with which file.</exception>
    public static List<ArchiveMember> Read(ReadOnlyMemory<byte> bytes)
    {
        if (!IsArchive(bytes.Span))
            throw new InvalidDataException("it does not start with LWAR1V");
        var input = new ByteReader(bytes, Magic.Length);
        List<ArchiveMember> members = [];
        while (input.Remaining > 0 && input.Title() is { Length: > 0 } name)
            members.Add(new(name, input.Bytes(input.Long())));
        return members;
    }

    /// <summary>The files in an archive and in those within it; anything else, damaged or not, is one file.</summary>
    public static List<ReadOnlyMemory<byte>> Contents(ReadOnlyMemory<byte> bytes, int depth = 0)
    {
        try
        {
            return IsArchive(bytes.Span) && depth < DeepestNesting
                ? [.. Read(bytes).SelectMany(member => Contents(member.Bytes, depth + 1))]
                : [bytes];
        }
        catch (InvalidDataException)
        {
            return [bytes];
        }
    }

    public static byte[] Write(IEnumerable<ArchiveMember> members)
    {
        var output = new ByteWriter();
        output.Bytes(Magic);
        foreach (var member in members)
        {
            output.Name(member.Name);
            output.Long(member.Bytes.Length);
            output.Bytes(member.Bytes.Span);
        }
        output.Byte(0);
        return output.ToArray();
    }
}
