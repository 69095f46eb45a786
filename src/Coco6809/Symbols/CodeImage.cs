namespace Coco6809.Symbols;

/// <summary>
/// Bytes that were built together and keep their offsets wherever they are put: a module or an overlay.
/// </summary>
abstract class CodeImage(byte[] bytes)
{
    public byte[] Bytes => bytes;

    public abstract string Name { get; }

    public virtual int Size => bytes.Length;

    /// <summary>The same for every copy of one build.</summary>
    public abstract long Identity { get; }

    /// <summary>The offset at which it starts to run; -1 if it has none.</summary>
    public abstract int Entry { get; }

    /// <summary>It was built for one place in memory, so its offsets and its variables are CPU addresses.</summary>
    public virtual bool IsFixed => false;

    /// <summary>It is a part of an operating system, such as a driver.</summary>
    public virtual bool IsSystem => false;

    /// <summary>The bytes of variables that it asks to be given.</summary>
    public virtual int DataSize => 0;

    /// <summary>What messages call its type.</summary>
    public abstract string TypeName { get; }

    public static bool AreSame(CodeImage? one, CodeImage? other) =>
        one is not null && other is not null && (one == other || one.Identity == other.Identity);

    /// <summary>
    /// The name of the entry point at that offset, if the system calls the image through a table there.
    /// </summary>
    public virtual string? EntryPointAt(int offset) => null;

    public bool IsNamed(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);

    /// <summary>Such as "the module's CRC", if the format itself says that no code is at that offset.</summary>
    public virtual string? DataAt(int offset) => null;
}
