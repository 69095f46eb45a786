namespace Coco6809.Os9.Boot;

enum HostService
{
    /// <summary>The unit is a drive, and the value a sector's number.</summary>
    ReadSector,
    WriteSector,

    /// <summary>
    /// Gives the count of a directory's sectors that a search for the pathlist in the bytes can pass over. The value
    /// is the first sector, and above its 24 bits the most that may be passed.
    /// </summary>
    SkipEntries,

    /// <summary>The unit is 0, 1 or 2 for a standard stream; a read's value is its count.</summary>
    Read,
    ReadLine,
    Write,
    WriteLine,
    Seek,
    Position,
    Size,
    CheckEnd,

    /// <summary>The value is a status code that was asked of the host's side and is for the CoCo's console.</summary>
    NoteConsoleCall,

    /// <summary>Output to the terminal.</summary>
    Show,

    /// <summary>Fails as not ready if none is waiting, and with the end of the file if none can come.</summary>
    TakeKey,
    CountKeys,

    /// <summary>Gives the columns and the rows as its bytes.</summary>
    ScreenSize,

    /// <summary>The bytes are the interrupt and abort keys. Gives the signal of one that was pressed, or 0.</summary>
    TakeSignalKey,

    /// <summary>Gives 1 if a key could yet be pressed, and else 0.</summary>
    ExpectsKeys,
}

/// <summary>
/// Something that a running machine wants of the host. Nothing reaches it but by the replies, so a run can be repeated
/// from a list of them without touching the host.
/// </summary>
readonly record struct HostRequest(HostService Service, int Unit = 0, long Value = 0, byte[]? Bytes = null);

readonly record struct HostReply(Os9Error Error = Os9Error.None, long Value = 0, byte[]? Bytes = null);
