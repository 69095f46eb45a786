using System.Runtime.CompilerServices;

namespace Coco6809.Debugging;

/// <summary>An element for each value of a byte, which as an index needs no check of bounds.</summary>
[InlineArray(256)]
struct ByByte<T>
{
    T first;
}
