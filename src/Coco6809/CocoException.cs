namespace Coco6809;

/// <summary>
/// A program could not be built, or did not run to its end. The message is as <c>coco</c> would print it.
/// </summary>
public sealed class CocoException : Exception
{
    internal CocoException(string message, Exception? cause = null) : base(message.TrimEnd(), cause)
    {
    }
}
