namespace Coco6809.Tests.Cli;

/// <summary>The scripts in their own shells, with stand-ins for the commands that work only at a prompt.</summary>
public class CompletionScriptTests
{
    const string Bash = """
        compopt() { echo "$2"; }
        source ./script
        COMP_WORDS=("$@") COMP_CWORD=$(($# - 1))
        _coco "$1"
        echo "${COMPREPLY[@]}"
        """;

    const string Zsh = """
        compdef() { }
        compadd() {
            if [[ $1 == -S ]]; then shift 3; (( $# )) && echo nospace; else shift; fi
            (( $# )) && print -r -- $@
        }
        source ./script
        words=($@) CURRENT=$# PREFIX=$@[-1]
        _coco
        """;

    const string Fish = """
        source ./script
        complete -C "$argv"
        """;

    [Theory]
    [InlineData("bash", Bash, "ru", "run\n")]
    [InlineData("bash", Bash, "disk copy -a", "nospace\n-a=\n")]
    [InlineData("zsh", Zsh, "ru", "run\n")]
    [InlineData("zsh", Zsh, "disk copy -a", "nospace\n-a=\n")]
    [InlineData("fish", Fish, "ru", "run\n")]
    public void A_program_in_the_home_folder_is_asked(string shell, string tab, string line, string expected)
    {
        string? path = Array.Find([$"/usr/bin/{shell}", $"/bin/{shell}"], File.Exists);
        Assert.SkipWhen(path is null, $"this system has no {shell}");
        using var scratch = new Scratch();
        scratch.Variables["HOME"] = scratch.Folder;
        // fish would otherwise keep its files wherever the user's settings say.
        scratch.Variables["XDG_CONFIG_HOME"] = scratch.Variables["XDG_DATA_HOME"] = scratch.Folder;
        scratch.Write("script", scratch.Coco("completion", shell).Output);
        Directory.CreateDirectory(scratch["my tools"]);
        File.CreateSymbolicLink(scratch["my tools/coco"], Scratch.Program);
        var result = scratch.Run(path, [scratch.Write("tab", tab), @"~/my\ tools/coco", .. line.Split(' ')]);
        Assert.Equal((expected, ""), (result.Output, result.Errors));
    }
}
