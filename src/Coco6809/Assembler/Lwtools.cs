namespace Coco6809.Assembler;

/// <summary>The release of LWTOOLS whose bytes are wanted, where 4.24 and 4.25 differ.</summary>
static class Lwtools
{
    public const string Variable = "COCO_LWTOOLS";
    public const string Older = "4.24";
    public const string Newer = "4.25";

    /// <summary>What the environment asks for, which may be neither release.</summary>
    public static string Chosen => Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } set ? set : Older;

    public static string? Problem(string release) =>
        release is Older or Newer ? null : $"{Variable} is `{release}`, but it can be only {Older} or {Newer}";
}
