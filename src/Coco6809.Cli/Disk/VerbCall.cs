using System.Globalization;
using System.Text;
using Coco6809.Cli.DropIn;
using Coco6809.Disks;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary>One run of a disk command: its arguments, its output and its failures.</summary>
/// <param name="print">Takes the standard output.</param>
sealed class VerbCall(string[] args, Workspace workspace, Action<ReadOnlySpan<byte>> print)
{
    const int MostFailures = 1000;

    readonly List<string> options = [.. args.Where(IsOption).Select(word => word[1..])];
    readonly List<byte> output = [];
    readonly HashSet<string> failures = [];
    int failureCount;

    public List<string> Operands { get; } = [.. args.Where(word => !IsOption(word))];

    public Workspace Workspace => workspace;

    public Diagnostics Diagnostics { get; } = new();

    /// <summary>The OS-9 error number of the first failure, as in ToolShed.</summary>
    public int ExitCode { get; set; }

    /// <summary>Decimal, or hex after <c>$</c> or <c>0x</c>; K after it multiplies by 1024.</summary>
    public static int Number(string text, int lowest, int highest, string what)
    {
        var (digits, style, scale) = text switch
        {
            ['$', .. var hex] => (hex, NumberStyles.AllowHexSpecifier, 1),
            ['0', 'x' or 'X', .. var hex] => (hex, NumberStyles.AllowHexSpecifier, 1),
            ['%', .. var bits] => (bits, NumberStyles.AllowBinarySpecifier, 1),
            [.. var count, 'k' or 'K'] => (count, NumberStyles.None, 1024),
            _ => (text, NumberStyles.None, 1),
        };
        return uint.TryParse(digits, style, null, out uint value) && value * scale >= lowest && value * scale <= highest
            ? (int)(value * scale)
            : throw new UsageException($"{what} must be a number from {lowest} to {highest}, not `{text}`");
    }

    /// <summary>
    /// The options in order. Letters may share a word, and a value is the rest of it, after any <c>=</c>.
    /// </summary>
    /// <param name="names">Separated by spaces, longer ones first; one that takes a value ends in <c>=</c>.</param>
    public List<(string Name, string Value)> Options(string names) => Options(names, options);

    /// <summary>The same for other words, without their dashes.</summary>
    public static List<(string Name, string Value)> Options(string names, List<string> words)
    {
        string[] known = names.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        List<(string, string)> found = [];
        foreach (string word in words)
        {
            for (string rest = word; rest.Length > 0;)
            {
                string spec = Array.Find(known, each => rest.StartsWith(each.TrimEnd('='), StringComparison.Ordinal))
                    ?? throw new UsageException($"unknown option `-{rest}`");
                string name = spec.TrimEnd('=');
                rest = rest[name.Length..];
                found.Add((name, spec == name ? "" : rest.StartsWith('=') ? rest[1..] : rest));
                rest = spec == name ? rest : "";
            }
        }
        return found;
    }

    /// <summary>As <see cref="Options(string)"/>, where the order does not matter.</summary>
    public Dictionary<string, string> Flags(string names)
    {
        Dictionary<string, string> flags = [];
        foreach (var (name, value) in Options(names))
            flags[name] = value;
        return flags;
    }

    public void ForEach(Action<string> action)
    {
        foreach (string operand in Operands)
            Attempt(operand, () => action(operand));
    }

    /// <summary>
    /// Notes a failure against <paramref name="subject"/> and carries on, so that one run shows them all.
    /// </summary>
    public bool Attempt(string? subject, Action action) => failureCount < MostFailures && Try(subject, action);

    /// <summary>Writes out what is left of the output, even of a command that has stopped for its failures.</summary>
    public void FinishOutput() => Try(null, Flush);

    /// <summary>Null after a failure.</summary>
    public Location? TryLocate(string text)
    {
        Location? location = null;
        Attempt(text, () => location = workspace.Locate(text));
        return location;
    }

    public void Fail(string message, int code = ToolSyntax.Failure)
    {
        if (failures.Add(message))
            Diagnostics.Error(null, message);
        if (++failureCount == MostFailures)
            Diagnostics.Error(null, $"stopped after {MostFailures} errors");
        ExitCode = ExitCode == 0 ? code : ExitCode;
    }

    public void Print(string text) => Print(Encoding.UTF8.GetBytes(text));

    public void Print(ReadOnlySpan<byte> bytes)
    {
        output.AddRange(bytes);
        if (output.Count > ushort.MaxValue)
            Flush();
    }

    public void Flush()
    {
        byte[] bytes = [.. output];
        output.Clear();
        if (bytes.Length > 0)
            print(bytes);
    }

    bool Try(string? subject, Action action)
    {
        try
        {
            action();
            return true;
        }
        catch (DiskException failure)
        {
            Fail(subject is null ? failure.Message : $"{subject}: {failure.Message}", failure.Code);
        }
        catch (InvalidDataException failure)
        {
            Fail($"{subject}: {failure.Message}", (int)DiskError.WrongType);
        }
        catch (HostFileException failure)
        {
            bool isMissing = failure.InnerException is FileNotFoundException or DirectoryNotFoundException;
            Fail(failure.Message, (int)(isMissing ? DiskError.PathNotFound : DiskError.NotAccessible));
        }
        return false;
    }

    static bool IsOption(string word) => word is ['-', _, ..];
}
