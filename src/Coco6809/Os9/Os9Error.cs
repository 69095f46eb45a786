namespace Coco6809.Os9;

/// <summary>The error numbers that a system call leaves in B. A call cut short by a signal leaves the signal.</summary>
enum Os9Error
{
    /// <summary>
    /// Inside the kernel only: the caller has been put to sleep, and the call runs again when it wakes.
    /// </summary>
    Blocked = -1,

    /// <summary>Inside the kernel only: the call sets carry and leaves B alone.</summary>
    CarryOnly = -2,
    None = 0,
    IllegalArgument = 187,
    PathTableFull = 200,
    BadPathNumber = 201,
    BadMode = 203,
    BadModuleSync = 205,
    ModuleDirectoryFull = 206,
    MemoryFull = 207,
    UnknownService = 208,
    ModuleBusy = 209,
    EndOfFile = 211,
    NotAccessible = 214,
    BadPathName = 215,
    PathNotFound = 216,
    FileExists = 218,
    IllegalBlockAddress = 219,
    ModuleNotFound = 221,
    StackInTheWay = 223,
    BadProcessId = 224,
    NoChildren = 226,
    BadSwiCode = 227,
    ProcessAborted = 228,
    ProcessTableFull = 229,
    BadParameterArea = 230,
    BadModuleCrc = 232,
    SignalPending = 233,
    NotExecutable = 234,
    BadName = 235,
    BadHeaderParity = 236,
    NoRam = 237,
    DirectoryNotEmpty = 238,
    BadSector = 241,
    WriteProtected = 242,
    ReadError = 244,
    WriteError = 245,
    NotReady = 246,
    SeekError = 247,
    MediaFull = 248,
    RecordLocked = 252,
    FileBusy = 253,
    Deadlock = 254,
}
