namespace Coco6809.Formats;

/// <summary>The attributes of an OS-9 file, and equally the mode that a path is opened in.</summary>
[Flags]
enum Os9Access
{
    None = 0,
    Read = 0x01,
    Write = 0x02,
    Execute = 0x04,
    PublicRead = 0x08,
    PublicWrite = 0x10,
    PublicExecute = 0x20,
    SingleUser = 0x40,
    Directory = 0x80,
    Update = Read | Write,
    Everyone = Read | Write | Execute | PublicRead | PublicWrite | PublicExecute,
}
