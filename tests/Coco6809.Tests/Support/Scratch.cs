using System.Diagnostics;
using System.Text;

namespace Coco6809.Tests.Support;

public sealed record CocoResult(int Status, string Output, string Errors);

/// <summary>A temporary folder in which a test runs the real <c>coco</c> program.</summary>
public sealed class Scratch : IDisposable
{
    static readonly TimeSpan HangLimit = TimeSpan.FromMinutes(2);

    /// <summary>The program built beside the tests, or the one that the variable COCO names.</summary>
    public static string Program { get; } = Environment.GetEnvironmentVariable("COCO")
        ?? Path.Join(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "coco.exe" : "coco");

    public string Folder { get; } = Directory.CreateTempSubdirectory("coco-test-").FullName;

    public Dictionary<string, string> Variables { get; } = [];

    public string this[string name] => Path.Join(Folder, name);

    public string Write(string name, string text) => Write(name, Encoding.UTF8.GetBytes(text));

    public string Write(string name, byte[] bytes)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllBytes(this[name], bytes);
        return this[name];
    }

    public byte[] Read(string name) => File.ReadAllBytes(this[name]);

    public CocoResult Coco(params string[] args) => Run(Program, args);

    public CocoResult Run(string program, string[] args, string input = "", string folder = "")
    {
        var start = new ProcessStartInfo(program, args)
        {
            WorkingDirectory = this[folder],
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.Latin1,
            StandardErrorEncoding = Encoding.UTF8,
        };
        foreach (var (name, value) in Variables)
            start.Environment[name] = value;
        using var process = Process.Start(start)!;
        var output = process.StandardOutput.ReadToEndAsync();
        var errors = process.StandardError.ReadToEndAsync();
        process.StandardInput.BaseStream.Write(Encoding.Latin1.GetBytes(input));
        process.StandardInput.Close();
        if (!process.WaitForExit(HangLimit))
        {
            process.Kill();
            Assert.Fail($"{program} {string.Join(' ', args)} did not end");
        }
        return new(process.ExitCode, output.Result, errors.Result);
    }

    public void Dispose() => Directory.Delete(Folder, recursive: true);
}
