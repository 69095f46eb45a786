namespace Coco6809.Symbols;

/// <summary>An image where the CPU sees it. <paramref name="Address"/> is that of its offset 0.</summary>
readonly record struct MappedImage(CodeImage Image, int Address)
{
    public bool Contains(int address) => (uint)(address - Address) < Image.Bytes.Length;
}

/// <summary>A CPU address, and the place in an image that it was at the time, if any.</summary>
readonly record struct CodePlace(int Address, CodeImage? Image = null, int Offset = 0)
{
    public static CodePlace In(IEnumerable<MappedImage> images, int address) =>
        images.FirstOrDefault(mapped => mapped.Contains(address)) is { Image: not null } found
            ? new(address, found.Image, address - found.Address)
            : new(address);

    public override string ToString() =>
        Image is null or { IsFixed: true } ? $"${Address:X4}" : $"{Image.Name}+${Offset:X4}";
}
