using Coco6809.Formats;

namespace Coco6809.Assembler;

/// <summary>Gathers the emitted bytes for the formats that need no linker.</summary>
static class ImageBuilder
{
    public static LoadImage Build(Unit unit)
    {
        List<ImageBlock> blocks = [];
        int start = 0, length = 0, address = 0;
        foreach (var statement in unit.Statements)
        {
            if (statement.CodeLength == 0)
                continue;
            int at = unit.Evaluator.Simplify(statement.Address).Offset & 0xFFFF;
            if (length == 0 || at != ((address + length) & 0xFFFF))
            {
                Flush();
                (start, length, address) = (statement.CodeStart, 0, at);
            }
            length += statement.CodeLength;
        }
        Flush();
        return new(blocks, unit.Entry & 0xFFFF);

        void Flush()
        {
            if (length > 0)
                blocks.Add(new(address, unit.Code.Slice(start, length)));
        }
    }

    public static byte[] Write(Unit unit, LoadImage image, string sourceName) => unit.Format switch
    {
        OutputFormat.Decb => BinaryImages.Decb(image),
        OutputFormat.Raw => RawImage.Write(unit),
        OutputFormat.RawRelative => BinaryImages.FromAddressZero(image),
        OutputFormat.Absolute => BinaryImages.Absolute(image),
        OutputFormat.Dragon => BinaryImages.Dragon(image),
        OutputFormat.Basic => TextImages.Basic(image),
        OutputFormat.Hex => TextImages.Hex(image),
        OutputFormat.SRecords => TextImages.SRecords(image, $"[Coco6809] {sourceName}"),
        OutputFormat.IntelHex => TextImages.IntelHex(image),
        OutputFormat.Flex => BinaryImages.Flex(image),
        _ => unit.Code.ToArray(),
    };
}
