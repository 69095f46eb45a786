namespace Coco6809.Isa;

enum CpuModel
{
    Mc6809,
    Hd6309,
}
