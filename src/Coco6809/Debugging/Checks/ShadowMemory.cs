using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coco6809.Debugging.Checks;

/// <summary>
/// A cell for each byte of one thread's address space: a <see cref="Taint"/> below the flags here. Only the pages
/// that the thread has are allocated.
/// </summary>
sealed class ShadowMemory
{
    public const long Readable = 1L << 56, Writable = 1L << 57, Owned = Readable | Writable;

    /// <summary>Last written as a variable: below the stack, and not through S.</summary>
    public const long Variable = 1L << 58;

    /// <summary>A variable that the stack has since written over.</summary>
    public const long Overrun = 1L << 59;

    const int PageSize = 256;

    /// <summary>Stands for every page of which the thread has nothing. It is never written.</summary>
    static readonly long[] Nothing = new long[PageSize];

    ByByte<long[]> pages;

    public ShadowMemory() => ((Span<long[]>)pages).Fill(Nothing);

    /// <summary>Write through it only to a cell that is not 0.</summary>
    public ref long this[int address]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(pages[(byte)(address >> 8)]), (byte)address);
    }

    public static long[] NewPage(long cell)
    {
        long[] page = new long[PageSize];
        Array.Fill(page, cell);
        return page;
    }

    /// <summary>Puts cells that are kept elsewhere at the page of that address, as an MMU does with memory.</summary>
    public void Map(int address, long[] page) => pages[address / PageSize] = page;

    public void Fill(int start, int end, long cell)
    {
        end = Math.Min(end, 0x10000);
        for (int count; start < end; start += count)
        {
            count = Math.Min(end - start, PageSize - start % PageSize);
            ref long[] page = ref pages[start / PageSize];
            if (page == Nothing)
                page = new long[PageSize];
            page.AsSpan(start % PageSize, count).Fill(cell);
        }
    }
}
