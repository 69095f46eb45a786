namespace Coco6809.Disks;

/// <summary>The values are OS-9's error numbers.</summary>
enum DiskError
{
    BadMode = 203,
    EndOfFile = 211,
    NotAccessible = 214,
    BadPathName = 215,
    PathNotFound = 216,
    SegmentListFull = 217,
    FileExists = 218,
    IllegalBlockAddress = 219,
    DirectoryNotEmpty = 238,
    BadSector = 241,
    WriteProtected = 242,
    DiskFull = 248,
    WrongType = 249,
    DeviceBusy = 250,
}

/// <summary>Any failure of a disk image or of a file system on it. The message does not name the image.</summary>
sealed class DiskException(DiskError error, string message) : Exception(message)
{
    public DiskError Error => error;

    /// <summary>The OS-9 error number.</summary>
    public int Code => (int)error;
}
