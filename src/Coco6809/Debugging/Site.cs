using Coco6809.Isa;
using Coco6809.Symbols;

namespace Coco6809.Debugging;

/// <summary>
/// An instruction at one place in memory, decoded once. An observer may extend it with notes of its own.
/// </summary>
record Site : DecodedInstruction
{
    /// <summary>
    /// Where its bytes are in the host's memory, and what they were, to notice other code in its place.
    /// </summary>
    public nint Host;
    public ulong Bytes, BytesMask;

    public CodePlace Place;

    /// <summary>The code of the system call that it makes, if it makes one.</summary>
    public int? SystemCall;

    /// <summary>It is the first of its image's program, or one of a driver's entry points.</summary>
    public bool IsEntry;

    /// <summary>It may begin or end a call.</summary>
    public bool MovesCalls;
}
