using System.Text;
using Coco6809.Cli.DropIn;
using Coco6809.Disks;
using Coco6809.Disks.Transactions;
using Coco6809.Host;
using Coco6809.Text;

namespace Coco6809.Cli.Disk;

/// <summary>One run of a disk command: its arguments, its output and its failures.</summary>
/// <param name="print">Takes the standard output.</param>
sealed class VerbCall(string[] args, Workspace workspace, Action<ReadOnlySpan<byte>> print)
{
    public const string EndOfOptions = "--";

    const int MostFailures = 1000;

    readonly List<string> options =
        [.. args.TakeWhile(word => word != EndOfOptions).Where(IsOption).Select(word => word[1..])];
    readonly List<byte> output = [];
    readonly HashSet<string> failures = [];
    int failureCount;

    public List<string> Operands { get; } =
    [
        .. args.TakeWhile(word => word != EndOfOptions).Where(word => !IsOption(word)),
        .. args.SkipWhile(word => word != EndOfOptions).Skip(1),
    ];

    /// <summary>It was called by ToolShed's name, and so has ToolShed's habits.</summary>
    public bool IsAlias { get; init; }

    public bool HasOptions => options.Count > 0;

    public Workspace Workspace => workspace;

    public Diagnostics Diagnostics { get; } = new();

    /// <summary>The OS-9 error number of the first failure, as in ToolShed.</summary>
    public int ExitCode { get; set; }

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

    /// <summary>Locks the images of these <c>IMAGE,PATH</c> operands, which the command is going to change.</summary>
    public void WillChange(IEnumerable<string> targets) => workspace.Claim(targets);

    /// <summary>The same where an image may be named without its comma.</summary>
    public void WillChangeImages(IEnumerable<string> targets) =>
        workspace.Claim(targets.Select(text => File.Exists(text) ? text + "," : text));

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
