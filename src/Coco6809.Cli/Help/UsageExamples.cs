namespace Coco6809.Cli.Help;

/// <summary>The examples with which every <c>--help</c> ends.</summary>
static class UsageExamples
{
    /// <summary>The end of a help text.</summary>
    /// <param name="called">What the user typed to reach the command, such as <c>coco asm</c> or <c>lwasm</c>.</param>
    public static string Section(string topic, string called)
    {
        string[] examples = Of(topic);
        return $"{(examples.Length == 1 ? "Example" : "Examples")}:\n"
            + string.Concat(examples.Select(arguments => $"  {called} {arguments}".TrimEnd() + "\n"));
    }

    /// <summary>The arguments of each example. A drop-in tool goes by its original's name.</summary>
    public static string[] Of(string topic) => topic switch
    {
        "coco" => ["new demo", "test demo", "run hello.asm", "run --help"],
        "run" =>
        [
            "hello.asm",
            "--check main.asm print.asm -o count -- notes.txt",
            "--boot nitros9.dsk hello.asm",
            "--check game.bin --type ' ' --seconds 5 --screenshot game.png",
        ],
        "build" => ["main.asm print.asm", "-g --target cart game.asm -o game.ccc"],
        "debug" => ["main.asm print.asm -- notes.txt", "hello.asm --batch -ex 'break I$WritLn' -ex continue -ex bt"],
        "dap" or "lsp" => [""],
        "analyze" => ["main.asm print.asm", "--strict --routines game.asm"],
        "test" => ["", "demo --filter greets --verbose", "--boot nitros9.dsk --junit junit.xml"],
        "new" => ["demo", "--target decb stars"],
        "verify" => ["hello", "--json --level 1 hello count"],
        "disasm" => ["hello -o recovered.asm", "--format raw --org 0x8000 basic.rom"],
        "emu" => ["nitros9.dsk", "--headless game.bin --seconds 5 --screenshot game.png"],
        "aliases" => ["tools/bin"],
        "completion" => ["bash >> ~/.bashrc", "fish > ~/.config/fish/completions/coco.fish"],
        "lwasm" => ["--obj -g -o main.o main.asm", "--decb --list=game.lst -o game.bin game.asm"],
        "lwlink" => ["--format=os9 -o count main.o -L. -lprint --verify"],
        "lwar" => ["-c libprint.a print.o", "-l libprint.a"],
        "lwobjdump" => ["main.o"],

        "os9" => ["format work.dsk", "copy hello work.dsk,", "dir -e work.dsk,"],
        "os9 attr" => ["-e -pe work.dsk,CMDS/hello"],
        "os9 cmp" => ["hello work.dsk,CMDS/hello"],
        "os9 copy" => ["-a=epe hello work.dsk,CMDS", "-l notes.txt work.dsk,"],
        "os9 dcheck" or "os9 free" or "os9 id" => ["work.dsk"],
        "os9 del" or "os9 list" => ["work.dsk,notes.txt"],
        "os9 deldir" => ["-q work.dsk,CMDS"],
        "os9 dir" => ["-er work.dsk,"],
        "os9 dsave" => ["-e work.dsk, extracted"],
        "os9 dump" or "os9 fstat" or "os9 ident" => ["work.dsk,CMDS/hello"],
        "os9 format" => ["-e -t40 -ds -nWork work.dsk"],
        "os9 gen" => ["-b=nitros9.dsk, -t=nitros9.dsk, work.dsk"],
        "os9 makdir" => ["work.dsk,CMDS"],
        "os9 modbust" => ["nitros9.dsk,OS9Boot"],
        "os9 padrom" => ["8192 game.rom"],
        "os9 rename" => ["work.dsk,CMDS/hello greet"],
        "os9 reveal" => ["work.dsk 12:5"],

        "cecb" => ["bulkerase game.cas", "copy -2 -b game.bin game.cas,GAME", "dir game.cas"],
        "cecb bulkerase" => ["-s44100 game.wav"],
        "cecb copy" => ["-2 -b game.bin game.cas,GAME", "-t menu.bas game.cas,MENU"],
        "cecb dir" or "cecb dumpblock" => ["game.cas"],
        "cecb dump" or "cecb fstat" => ["game.cas,GAME"],
        "cecb list" => ["-t game.cas,MENU"],

        "decb" => ["dskini games.dsk", "copy -2 -b game.bin games.dsk,GAME.BIN", "dir games.dsk"],
        "decb attr" => ["-2 -b games.dsk,GAME.BIN"],
        "decb binbust" => ["game.bin game.rom"],
        "decb copy" => ["-2 -b game.bin games.dsk,GAME.BIN", "-t menu.bas games.dsk,MENU.BAS"],
        "decb dir" or "decb dskini" or "decb free" => ["games.dsk"],
        "decb dsave" => ["-e games.dsk, extracted"],
        "decb dump" => ["-z games.dsk,GAME.BIN"],
        "decb fstat" or "decb kill" => ["games.dsk,GAME.BIN"],
        "decb hdbconv" => ["-5 games.dsk card.img"],
        "decb list" => ["-t games.dsk,MENU.BAS"],
        "decb rename" => ["games.dsk,MENU.BAS START.BAS"],
        _ => [],
    };
}
