using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coco6809.Assembler;

/// <summary>
/// Part of an array, usually a name in a source. Unlike <see cref="ReadOnlyMemory{T}"/> it need not ask what it holds
/// each time it is read, which would take a tenth of an assembly's time.
/// </summary>
readonly struct Slice
{
    readonly byte[]? array;
    readonly int start;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Slice(byte[] array, int start, int length) =>
        (this.array, this.start, Length) = (array, start, new ReadOnlySpan<byte>(array, start, length).Length);

    public int Length { get; }

    public bool IsEmpty => Length == 0;

    public ReadOnlySpan<byte> Span
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => array is null
            ? default
            : MemoryMarshal.CreateReadOnlySpan(
                ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(array), (uint)start), Length);
    }

    public Slice Part(int from, int length) => new(array!, start + from, length);

    /// <summary>Where this starts in the line, or null if it is no part of it.</summary>
    public int? IndexIn(in SourceLine line) =>
        array is not null && array == line.Frame?.Text && start >= line.Start
            && start + Length <= line.Start + line.Length
            ? start - line.Start
            : null;

    public static implicit operator Slice(byte[] array) => new(array, 0, array.Length);

    public static implicit operator ReadOnlyMemory<byte>(Slice slice) => new(slice.array, slice.start, slice.Length);
}
