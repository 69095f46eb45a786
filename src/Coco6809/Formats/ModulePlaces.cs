using Coco6809.Symbols;

namespace Coco6809.Formats;

/// <summary>Under OS-9 every image is a module.</summary>
static class ModulePlaces
{
    extension(CodePlace place)
    {
        public Os9Module? Module => place.Image as Os9Module;
    }

    extension(MappedImage mapped)
    {
        public Os9Module Module => (Os9Module)mapped.Image;
    }
}
