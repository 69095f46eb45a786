namespace Coco6809.Host;

/// <summary>A host file could not be read or written. The message is ready to show to the user.</summary>
sealed class HostFileException(string message, Exception? cause = null) : IOException(message, cause)
{
    public static bool IsFileFailure(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentException or NotSupportedException;

    public static HostFileException From(string verb, string path, Exception cause) =>
        cause as HostFileException ?? new($"cannot {verb} {path}: {Reason(path, cause)}", cause);

    static string Reason(string path, Exception cause) => cause switch
    {
        _ when Directory.Exists(path) => "it is a folder",
        _ when HostNames.IsCurrentFolderGarbled && !Path.IsPathRooted(path) =>
            "the name of the current folder, or of one above it, is not valid UTF-8; rename that folder",
        FileNotFoundException or DirectoryNotFoundException when HostNames.IsGarbled(path) => HostNames.NotUtf8,
        FileNotFoundException => "no such file",
        DirectoryNotFoundException => "no such folder",
        UnauthorizedAccessException => "permission denied",
        PathTooLongException => "the name is too long",
        // How .NET reports EFBIG.
        ArgumentOutOfRangeException => "the file would be larger than the system allows",
        ArgumentException or NotSupportedException => "not a valid file name",
        // .NET appends the path, which may be that of a temporary file.
        _ => cause.Message.Split(" : '")[0],
    };
}
