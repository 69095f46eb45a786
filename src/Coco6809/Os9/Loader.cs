using Coco6809.Formats;
using Coco6809.Targets;

namespace Coco6809.Os9;

/// <summary>Why a module may not be loaded or started.</summary>
/// <param name="Reason">Says what was expected and what was found.</param>
sealed record Refusal(Os9Error Error, string Reason, string? Hint = null)
{
    public RunOutcome Outcome => new(OutcomeKind.Refused, (int)Error, Reason, Hint);
}

/// <summary>One module of a file, as far as it could be read.</summary>
/// <param name="Offset">Where it starts in the file.</param>
sealed record CheckedModule(Os9Module Module, int Offset, Refusal? Refusal);

/// <summary>The checks that a module must pass before <c>run</c> or <c>verify</c> will start it.</summary>
static class Loader
{
    const int SmallestModule = Os9Module.CommonHeaderSize + 1 + Os9Module.CrcSize;

    /// <summary>The modules of a file: at least one, and none after one whose size cannot be trusted.</summary>
    public static List<CheckedModule> Read(ReadOnlySpan<byte> file, int level)
    {
        var modules = new List<CheckedModule>();
        int offset = 0;
        do
        {
            var rest = file[offset..];
            if ((CheckHeader(rest, level) ?? CheckSize(rest)) is { } refusal)
            {
                modules.Add(new(new(rest[..Math.Min(rest.Length, ushort.MaxValue)].ToArray()), offset, refusal));
                break;
            }
            var module = new Os9Module(rest[..SizeOf(rest)].ToArray());
            modules.Add(new(module, offset, CheckCrc(module) ?? CheckName(module)));
            offset += module.Size;
        }
        while (ResemblesModule(file[offset..]));
        return modules;
    }

    public static Refusal? CheckHeader(ReadOnlySpan<byte> bytes, int level)
    {
        if (bytes is [not 0x87, ..] or [_, not 0xCD, ..])
        {
            string found = Convert.ToHexString(bytes[..Math.Min(2, bytes.Length)]);
            return new(Os9Error.BadModuleSync, $"bad sync bytes: expected $87CD, found ${found}");
        }
        if (bytes.Length < Os9Module.CommonHeaderSize)
            return new(Os9Error.EndOfFile, $"cut short: expected a header of 9 bytes, found {bytes.Length}");
        int parity = ModuleChecksums.Parity(bytes);
        // Level 1 reports a bad header parity as a bad sync code (recorded on NitrOS-9).
        return bytes[8] == parity ? null : new(
            level == 1 ? Os9Error.BadModuleSync : Os9Error.BadHeaderParity,
            $"bad header parity: expected ${parity:X2}, found ${bytes[8]:X2}");
    }

    public static Refusal? CheckCrc(Os9Module module)
    {
        int crc = ModuleChecksums.Crc(module.Bytes.AsSpan(0, module.CrcOffset));
        return module.Crc == crc ? null : new(
            Os9Error.BadModuleCrc,
            $"bad CRC: expected ${crc:X6}, found ${module.Crc:X6}",
            "the module was changed after it was linked; build it again");
    }

    /// <summary>For a module that is to be started. Other types use the same header bytes for something else.</summary>
    public static Refusal? CheckExecutable(Os9Module module)
    {
        if (!module.CanBeForked)
        {
            return new(
                Os9Error.NotExecutable,
                "not executable: expected type and language $11 (program, 6809 code), found "
                + $"${module.TypeAndLanguage:X2} ({module.TypeName}, {module.LanguageName})",
                module.Language == 2 ? "give it to RunB: `coco run runb -- NAME`" : null);
        }
        int entry = module.ExecutionOffset;
        if (entry >= Os9Module.ExecutableHeaderSize && entry < module.CrcOffset)
            return null;
        bool inHeader = entry < Os9Module.ExecutableHeaderSize;
        return new(
            Os9Error.NotExecutable,
            $"the entry points {(inHeader ? "at the header's data" : "past the body")}, not at code: expected an "
            + $"execution offset from $000D to ${Math.Max(module.CrcOffset - 1, 0):X4}, found ${entry:X4}",
            inHeader ? "export `__start`; a link script must start at $000D, not $0000, and name its `entry`" : null);
    }

    static Refusal? CheckSize(ReadOnlySpan<byte> bytes) => SizeOf(bytes) switch
    {
        < SmallestModule and var size =>
            new(Os9Error.EndOfFile, $"impossible size: expected at least {SmallestModule} bytes, found {size}"),
        var size when size > bytes.Length =>
            new(Os9Error.EndOfFile, $"cut short: expected {size} bytes, as its header says, found {bytes.Length}"),
        _ => null,
    };

    static Refusal? CheckName(Os9Module module) => module.NameEnd > 0 ? null : new(
        Os9Error.BadName,
        $"the name is not inside the module: expected one from offset $0009 that ends by ${module.CrcOffset - 1:X4}, "
        + $"found {(module.NameOffset is < 9 || module.NameOffset >= module.CrcOffset ? "" : "no end to the one at ")}"
        + $"offset ${module.NameOffset:X4}",
        "a name's last character has bit 7 set, as `fcs` writes it");

    static int SizeOf(ReadOnlySpan<byte> header) => header[2] << 8 | header[3];

    /// <summary>Padding may hold anything, but a module with one bad sync byte must not pass for padding.</summary>
    static bool ResemblesModule(ReadOnlySpan<byte> rest) => rest switch
    {
        [0x87] or [0x87, 0xCD, ..] => true,
        [0x87, _, _, _, _, _, _, _, var parity, ..] => parity == ModuleChecksums.Parity([0x87, 0xCD, .. rest[2..8]]),
        [_, 0xCD, _, _, _, _, _, _, var parity, ..] => parity == ModuleChecksums.Parity([0x87, 0xCD, .. rest[2..8]]),
        _ => false,
    };
}
