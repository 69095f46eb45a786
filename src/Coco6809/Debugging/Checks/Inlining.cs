using System.Runtime.CompilerServices;

namespace Coco6809.Debugging.Checks;

/// <summary>
/// The usual path of a check is compiled as one method, with no call in it. The rest is kept out of it.
/// </summary>
static class Inlining
{
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining, Rare = MethodImplOptions.NoInlining;
}
