namespace Coco6809.Cli.New;

/// <summary>A kind of project that <c>coco new</c> can write. In its texts, <c>{name}</c> is the project's.</summary>
/// <param name="Files">Each embedded file, and where it goes.</param>
/// <param name="Commands">What to try first.</param>
sealed record ProjectTemplate((string Template, string Path)[] Files, string[] Commands)
{
    public static ProjectTemplate Os9Command => new(
        [
            ("program.asm", "{name}.asm"),
            ("text.asm", "lib/text.asm"),
            ("tests.toml", "{name}.test.toml"),
            ("launch.json", ".vscode/launch.json"),
            ("test.schema.json", ".vscode/test.schema.json"),
            ("workflow.yml", ".github/workflows/test.yml"),
        ],
        ["coco test", "coco run {name}.asm lib/text.asm -- CoCo"]);

    public static ProjectTemplate Game => new(
        [
            ("game.asm", "{name}.asm"),
            ("game.toml", "coco.toml"),
            ("game-tests.toml", "{name}.test.toml"),
            ("game-launch.json", ".vscode/launch.json"),
            ("test.schema.json", ".vscode/test.schema.json"),
            ("workflow.yml", ".github/workflows/test.yml"),
        ],
        ["coco run --window", "coco test", "coco build"]);
}
