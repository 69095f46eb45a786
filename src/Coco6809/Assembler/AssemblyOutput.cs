using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary>What an assembly with no errors makes.</summary>
/// <param name="Format">Never <see cref="OutputFormat.ModuleOrObject"/>.</param>
/// <param name="Bytes">The output file.</param>
/// <param name="Object">For <see cref="OutputFormat.Object"/>, what those bytes hold, with the debug info.</param>
/// <param name="Image">For other formats, the bytes by their load addresses, and the entry.</param>
/// <param name="Dependencies">Each file that was read, in the order of lwasm's <c>--depend</c>.</param>
sealed record AssemblyOutput(
    OutputFormat Format,
    byte[] Bytes,
    ObjectFile? Object,
    LoadImage? Image,
    DebugInfo? Debug,
    IReadOnlyList<string> Dependencies,
    Reports? Reports)
{
    /// <summary>lwasm's way of choosing sizes gives wrong code for this source, so the bytes differ from its.</summary>
    public bool CorrectsLwasm { get; init; }
}
