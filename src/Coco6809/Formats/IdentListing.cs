using System.Text;
using Coco6809.Text;

namespace Coco6809.Formats;

/// <summary>Describes OS-9 modules as ToolShed's <c>ident</c> does. Unlike the loader, it takes damaged ones.</summary>
static class IdentListing
{
    const int ShortestModule = Os9Module.CommonHeaderSize + Os9Module.CrcSize;
    const int WritableBit = 0x40;

    static readonly string[] Types =
    [
        "???", "Prog", "Subr", "Multi", "Data", "USR 5", "USR 6", "USR 7", "USR 8", "USR 9", "USR A", "USR B", "System",
        "File Manager", "Device Driver", "Device Descriptor",
    ];

    static readonly string[] Languages =
    [
        "Data", "6809 Obj", "Basic09 I-Code", "Pascal P-Code", "C I-Code", "Cobol I-Code", "Fortran I-Code", "6309 Obj",
    ];

    /// <summary>
    /// The modules at the start of a file; <paramref name="rest"/> is what follows the last whole one.
    /// </summary>
    public static List<Os9Module> Split(ReadOnlySpan<byte> file, out ReadOnlySpan<byte> rest)
    {
        List<Os9Module> modules = [];
        for (rest = file; StatedSize(rest) is >= ShortestModule and { } size && size <= rest.Length;)
        {
            modules.Add(new([.. rest[..size]]));
            rest = rest[size..];
        }
        return modules;
    }

    /// <summary>Null if the bytes do not start as a module does.</summary>
    public static int? StatedSize(ReadOnlySpan<byte> bytes) =>
        bytes is [0x87, 0xCD, var high, var low, ..] ? (high << 8) | low : null;

    public static string NameOf(Os9Module module) => NameAt(module, module.NameOffset);

    public static string Brief(Os9Module module) =>
        $"{Edition(module),5} ${module.TypeAndLanguage:X2} ${module.Crc:X6} {(module.CrcIsRight ? '.' : '?')} "
        + $"{Visible.Text(NameOf(module))}\n";

    public static string Full(Os9Module module)
    {
        int crc = ModuleChecksums.Crc(module.Bytes.AsSpan(0, module.CrcOffset));
        var text = new StringBuilder($"Header for : {Visible.Text(NameOf(module))}\n");
        text.Append($"Module size: ${module.Size:X}  #{module.Size}\n");
        text.Append($"Module CRC : ${module.Crc:X6} ");
        text.Append(crc == module.Crc ? "(Good)\n" : $"(Mismatch calculated: ${crc:X6})\n");
        text.Append($"Hdr parity : ${module.Parity:X2}\n");
        int first = module.ExecutionOffset, second = module.DataSize;
        if (module.Type is ModuleType.Program or ModuleType.Driver)
            text.Append($"Exec. off  : ${first:X4}  #{first}\nData size  : ${second:X4}  #{second}\n");
        if (module.Type is ModuleType.Descriptor)
        {
            text.Append($"File Mgr   : {Visible.Text(NameAt(module, first))}\n");
            text.Append($"Driver     : {Visible.Text(NameAt(module, second))}\n");
        }
        text.Append($"Edition    : ${Edition(module):X2}  #{Edition(module)}\n");
        text.Append($"Ty/La At/Rv: ${module.TypeAndLanguage:X2} ${module.AttributesAndRevision:x2}\n");
        text.Append($"{Types[(int)module.Type]} mod, {Languages.ElementAtOrDefault(module.Language) ?? "???"}, ");
        text.Append(module.IsReentrant ? "re-ent" : "non-share");
        return text.Append((module.AttributesAndRevision & WritableBit) != 0 ? ", R/W\n\n" : ", R/O\n\n").ToString();
    }

    static int Edition(Os9Module module) => module.Bytes.ElementAtOrDefault(module.NameOffset + NameOf(module).Length);

    static string NameAt(Os9Module module, int offset)
    {
        var name = new StringBuilder();
        for (bool ended = false; !ended && offset < module.Bytes.Length && module.Bytes[offset] != 0; offset++)
        {
            name.Append((char)(module.Bytes[offset] & 0x7F));
            ended = module.Bytes[offset] >= 0x80;
        }
        return name.ToString();
    }
}
