using System.Buffers;
using System.Buffers.Binary;

namespace Coco6809.Hardware.Board;

/// <summary>
/// What surrounds a saved state: a signature, then the version, the length and the CRC-32C of the contents, each in
/// 32 bits with the low byte first. It is checked whole before anything is taken from it.
/// </summary>
static class StateEnvelope
{
    /// <summary>Goes up whenever any chip's list of fields changes. All earlier ones stay readable.</summary>
    public const int Version = 2;

    public const int LengthLimit = 1 << 30;

    const int HeaderSize = 28;

    // A debugger saves and loads all the time, so the megabytes are not allocated anew.
    [ThreadStatic]
    static MemoryStream? scratch;

    static ReadOnlySpan<byte> Signature => "Coco6809 state\n\0"u8;

    public static void Write(Stream stream, int sizeHint, Action<BinaryWriter> writeContents)
    {
        var contents = EmptyScratch(sizeHint);
        writeContents(new BinaryWriter(contents));
        var bytes = contents.GetBuffer().AsSpan(0, (int)contents.Length);
        Span<byte> header = stackalloc byte[HeaderSize];
        Signature.CopyTo(header);
        BinaryPrimitives.WriteInt32LittleEndian(header[16..], Version);
        BinaryPrimitives.WriteInt32LittleEndian(header[20..], bytes.Length);
        BinaryPrimitives.WriteInt32LittleEndian(header[24..], Fingerprint.Of(bytes));
        stream.Write(header);
        stream.Write(bytes);
    }

    /// <summary>The contents, good until the next state is read or written on this thread.</summary>
    /// <exception cref="MachineException">
    /// The stream holds no state, or a damaged one, or one of a later version.
    /// </exception>
    public static BinaryReader Read(Stream stream, out int version)
    {
        Span<byte> header = stackalloc byte[HeaderSize];
        if (stream.ReadAtLeast(header, HeaderSize, throwOnEndOfStream: false) < HeaderSize
            || !header.StartsWith(Signature))
            throw new MachineException("it is not a saved state");
        version = BinaryPrimitives.ReadInt32LittleEndian(header[16..]);
        if (version is < 1 or > Version)
        {
            throw new MachineException(
                $"the state is of version {(uint)version}, and this `coco` reads up to version {Version}");
        }
        int length = BinaryPrimitives.ReadInt32LittleEndian(header[20..]);
        if (length is <= 0 or > LengthLimit)
            throw new MachineException("the state is damaged: its length is not a possible one");
        var contents = Copy(stream, length);
        int checksum = BinaryPrimitives.ReadInt32LittleEndian(header[24..]);
        if (Fingerprint.Of(contents.GetBuffer().AsSpan(0, length)) != checksum)
            throw new MachineException("the state is damaged: its checksum is wrong");
        return new(new MemoryStream(contents.GetBuffer(), 0, length, writable: false));
    }

    // In pieces, so that a damaged length cannot ask for more memory than the stream has bytes.
    static MemoryStream Copy(Stream stream, int length)
    {
        var contents = EmptyScratch(0);
        byte[] piece = ArrayPool<byte>.Shared.Rent(1 << 16);
        for (int left = length, count; left > 0; left -= count)
        {
            count = stream.Read(piece, 0, Math.Min(left, piece.Length));
            if (count == 0)
                throw new MachineException($"the state is cut short: {left} of its {length} bytes are missing");
            contents.Write(piece, 0, count);
        }
        ArrayPool<byte>.Shared.Return(piece);
        return contents;
    }

    static MemoryStream EmptyScratch(int sizeHint)
    {
        scratch ??= new MemoryStream(sizeHint + 0x4000);
        scratch.SetLength(0);
        return scratch;
    }
}
