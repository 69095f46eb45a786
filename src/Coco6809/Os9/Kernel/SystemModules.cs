using Coco6809.Formats;
using Coco6809.Os9.Io;

namespace Coco6809.Os9.Kernel;

/// <summary>The modules that programs expect to find in memory: Init, and a descriptor for each device.</summary>
static class SystemModules
{
    const int SystemData = 0xC0, Descriptor = 0xF1;

    public static void Install(BuiltInKernel kernel)
    {
        var files = kernel.Files;
        var names = files.Devices.Select(device => device.Name)
            .Union([FileTree.DefaultDevice], StringComparer.OrdinalIgnoreCase);
        Os9Module[] modules = [Init(kernel.Settings), .. names.Select(name => DescriptorOf(name, files.Find(name)!))];
        foreach (var together in modules.Chunk(kernel.Settings.Level == 1 ? 1 : modules.Length))
            kernel.Modules.Add(together, kernel.Memory.SystemGroup(together.Sum(module => module.Size)));
        foreach (var entry in kernel.Modules.Entries)
            entry.LinkCount = 1;
    }

    /// <summary>Laid out as NitrOS-9's, whose level, CRC flag and two descriptions some commands read.</summary>
    static Os9Module Init(RunSettings settings)
    {
        byte[] fields = new byte[33];
        (fields[0], fields[1], fields[3], fields[4]) =
            (settings.Level == 1 ? (byte)0 : (byte)8, settings.Level == 1 ? (byte)0xF8 : (byte)0, 15, 39);
        (fields[0x17 - 9], fields[0x1B - 9]) = ((byte)settings.Level, 1);
        return Build(
            SystemData,
            "Init",
            fields,
            (0x10, "/DD"),
            (0x12, "/Term"),
            (0x1D, "Coco6809\0"),
            (0x1F, "Built-in kernel\0"));
    }

    static Os9Module DescriptorOf(string name, Device device)
    {
        byte[] options = device.DefaultOptions();
        byte[] fields = [0, 0, 0, 0, (byte)device.Modes, 0xFF, 0xFF, 0x00, (byte)options.Length, .. options];
        return Build(Descriptor, name, fields, (9, device.FileManager), (11, "Host"));
    }

    /// <param name="fields">What follows the parity byte.</param>
    /// <param name="strings">
    /// Each with the offset of the field that points at it. One that ends in NUL is left plain.
    /// </param>
    static Os9Module Build(int typeAndLanguage, string name, byte[] fields, params (int Field, string Text)[] strings)
    {
        List<byte> bytes = [0x87, 0xCD, 0, 0, 0, 0, (byte)typeAndLanguage, Os9Module.ReentrantBit, 0, .. fields];
        void Set(int field, int value) => (bytes[field], bytes[field + 1]) = ((byte)(value >> 8), (byte)value);
        foreach (var (field, text) in strings.Append((4, name)))
        {
            Set(field, bytes.Count);
            bytes.AddRange(text[^1] == 0 ? System.Text.Encoding.ASCII.GetBytes(text) : Os9Module.StoredName(text));
        }
        bytes.AddRange(new byte[Os9Module.CrcSize]);
        Set(2, bytes.Count);
        byte[] module = [.. bytes];
        ModuleChecksums.Seal(module);
        return new(module);
    }
}
