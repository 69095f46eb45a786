using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Running;
using Coco6809.Running.Machine;

namespace Coco6809.Testing.Files;

/// <summary>The keys that say what to build and for what, which a test file and a project file share.</summary>
sealed class BuildKeys(TestFile file, bool takesCommands = false)
{
    public static readonly string[] Names =
        ["build", "include_dirs", "defines", "pragmas", "library_dirs", "libraries", "script", "modules"];

    readonly HashSet<string> found = [];

    public static int Level(TomlValue value) => (int)value.Number(1, 2);

    public static CpuModel Cpu(TomlValue value) => $"{value.Content}" switch
    {
        "6809" => CpuModel.Mc6809,
        "6309" => CpuModel.Hd6309,
        _ => throw value.Error("`cpu` must be 6809 or 6309"),
    };

    public static MachineModel Machine(TomlValue value) => Choose(value, MachineSpec.Words);

    /// <exception cref="TestFileException">A key is wrong.</exception>
    public BuildRequest AddedTo(BuildRequest basis, Keys keys) => basis with
    {
        Inputs = CommandIn(keys) is { } command
            ? [command.Text]
            : [.. basis.Inputs, .. keys.Items("build").Select(Existing)],
        IncludeFolders = [.. basis.IncludeFolders, .. keys.Items("include_dirs").Select(file.Resolve)],
        Defines = [.. basis.Defines, .. keys.Items("defines").Select(each => each.Text)],
        Pragmas = [.. basis.Pragmas, .. keys.Items("pragmas").Select(each => each.Text)],
        LibraryFolders = [.. basis.LibraryFolders, .. keys.Items("library_dirs").Select(file.Resolve)],
        Libraries = [.. basis.Libraries, .. keys.Items("libraries").Select(each => each.Text)],
        Script = keys["script"] is { } script ? Existing(script) : basis.Script,
        Target = keys["target"] is { } target ? Choose(target, TargetKinds.Words) : basis.Target,
    };

    /// <summary>A test's lone <c>build</c> that is no file, but may be a command of the booted disk.</summary>
    public TomlValue? CommandIn(Keys keys) => takesCommands && keys.Items("build") is [var only]
        && !only.Text.Contains('.') && Os9.Names.IsLegal(only.Text) && !File.Exists(file.Resolve(only)) ? only : null;

    public IEnumerable<string> Modules(Keys keys) => keys.Items("modules").Select(Existing);

    static T Choose<T>(TomlValue value, (string Word, T Value)[] choices)
    {
        string word = value.OneOf(Array.ConvertAll(choices, choice => choice.Word));
        return Array.Find(choices, choice => choice.Word == word).Value;
    }

    public string Existing(TomlValue value)
    {
        string path = file.Resolve(value);
        return found.Contains(path)
            || ((File.Exists(path) || GuestProgram.OnImage(path) is not null) && found.Add(path))
            ? path
            : throw value.Error(
                $"there is no file {path}", $"paths start from the folder of {Path.GetFileName(file.Path)}");
    }
}
