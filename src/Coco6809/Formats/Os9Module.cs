using System.Text;
using Coco6809.Symbols;

namespace Coco6809.Formats;

/// <summary>The high four bits of a module's type byte.</summary>
enum ModuleType
{
    Program = 0x1,
    Subroutine = 0x2,
    Multi = 0x3,
    Data = 0x4,
    System = 0xC,
    FileManager = 0xD,
    Driver = 0xE,
    Descriptor = 0xF,
}

/// <summary>The bytes of one OS-9 module, read through its header. A field past the end reads as 0.</summary>
sealed class Os9Module(byte[] bytes) : CodeImage(bytes)
{
    public const int Sync = 0x87CD;

    /// <summary>The part of the header that every module has, up to the parity byte.</summary>
    public const int CommonHeaderSize = 9;

    /// <summary>With the execution offset and the data size.</summary>
    public const int ExecutableHeaderSize = 13;

    public const int CrcSize = 3;
    public const int ObjectCode = 1;
    public const int ReentrantBit = 0x80;

    /// <summary>As the header gives it.</summary>
    public override int Size => Word(2);

    public int NameOffset => Word(4);

    public int TypeAndLanguage => Byte(6);

    public ModuleType Type => (ModuleType)(TypeAndLanguage >> 4);

    public int Language => TypeAndLanguage & 0x0F;

    public int AttributesAndRevision => Byte(7);

    public bool IsReentrant => (AttributesAndRevision & ReentrantBit) != 0;

    public int Revision => AttributesAndRevision & 0x0F;

    public int Parity => Byte(8);

    public int ExecutionOffset => Word(9);

    public override int DataSize => Word(11);

    public int CrcOffset => Bytes.Length - CrcSize;

    public int Crc => Byte(CrcOffset) << 16 | Word(CrcOffset + 1);

    /// <summary>The offset after the name's last character, which has bit 7 set; 0 if the name is not inside.</summary>
    public int NameEnd => NameOffset >= CommonHeaderSize && NameOffset < CrcOffset
        && Bytes.AsSpan(NameOffset..CrcOffset).IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and var last
            ? NameOffset + last + 1
            : 0;

    public override string Name => field ??= NameEnd == 0 ? "" : NameText(Bytes.AsSpan(NameOffset..NameEnd));

    /// <summary>By convention the byte after the name; null if the CRC is there.</summary>
    public int? Edition => NameEnd > 0 && NameEnd < CrcOffset ? Bytes[NameEnd] : null;

    public bool HasHeader => Bytes.Length >= CommonHeaderSize && Word(0) == Sync;

    /// <summary>The bytes are as many as the header says.</summary>
    public bool IsWhole => HasHeader && Size == Bytes.Length && CrcOffset >= CommonHeaderSize;

    public bool ParityIsRight => Parity == ModuleChecksums.Parity(Bytes);

    public bool CrcIsRight => Crc == ModuleChecksums.Crc(Bytes.AsSpan(0, CrcOffset));

    /// <summary>Others, such as Init and descriptors, have other uses for the execution offset and data size.</summary>
    public bool HasEntry => Language != 0 && Type is not (ModuleType.Descriptor or ModuleType.Data);

    /// <summary>F$Fork accepts system modules as well as programs.</summary>
    public bool CanBeForked => Type is ModuleType.Program or ModuleType.System && Language == ObjectCode;

    public override string TypeName => Type switch
    {
        ModuleType.Program => "program",
        ModuleType.Subroutine => "subroutine",
        ModuleType.Multi => "multi",
        ModuleType.Data => "data",
        ModuleType.System => "system",
        ModuleType.FileManager => "file manager",
        ModuleType.Driver => "driver",
        ModuleType.Descriptor => "descriptor",
        _ => $"type ${(int)Type:X}",
    };

    public string LanguageName => Language switch
    {
        0 => "data",
        ObjectCode => "6809 code",
        2 => "BASIC09 I-code",
        3 => "Pascal P-code",
        7 => "6309 code",
        _ => $"language ${Language:X}",
    };

    const string DriverEntries = "Init Read Write GetStat SetStat Term";
    const string ManagerEntries =
        "Create Open MakDir ChgDir Delete Seek Read Write ReadLn WritLn GetStat SetStat Close";

    public override long Identity => (long)Size << 24 | (uint)Crc;

    public override int Entry => ExecutionOffset;

    public override bool IsSystem => Type >= ModuleType.System;

    /// <summary>A driver and a file manager each begin with a branch of three bytes for every request.</summary>
    public override string? EntryPointAt(int offset) =>
        Math.DivRem(offset - ExecutionOffset, 3) is ( >= 0 and var index, 0)
        ? (Type switch { ModuleType.Driver => DriverEntries, ModuleType.FileManager => ManagerEntries, _ => "" })
            .Split(' ', StringSplitOptions.RemoveEmptyEntries).ElementAtOrDefault(index)
        : null;

    public override string? DataAt(int offset) =>
        offset < (CanBeForked ? ExecutableHeaderSize : CommonHeaderSize) ? "the module's header"
        : offset >= NameOffset && offset < NameEnd ? "the module's name"
        : offset >= CrcOffset ? "the module's CRC"
        : null;

    /// <summary>A name as OS-9 stores it, without the bit that marks its end.</summary>
    public static string NameText(ReadOnlySpan<byte> stored)
    {
        byte[] plain = stored.ToArray();
        plain[^1] &= 0x7F;
        return Encoding.Latin1.GetString(plain);
    }

    /// <summary>The reverse of <see cref="NameText"/>.</summary>
    public static byte[] StoredName(string name)
    {
        byte[] stored = Encoding.Latin1.GetBytes(name);
        stored[^1] |= 0x80;
        return stored;
    }

    int Byte(int offset) => (uint)offset < Bytes.Length ? Bytes[offset] : 0;

    int Word(int offset) => Byte(offset) << 8 | Byte(offset + 1);
}
