using System.Text;
using System.Text.Json.Nodes;
using Coco6809.Cli.Debug;
using Coco6809.Debugging.Sessions;

namespace Coco6809.Cli.Dap;

/// <summary>The editor's debug console, which takes the commands of <c>coco debug</c>.</summary>
sealed class DebugConsole
{
    readonly StringBuilder printed = new();
    readonly List<string> mistakes = [];

    public DebugConsole(DebugSession session, string program) =>
        Interpreter = new(session, program, text => printed.Append(text), mistake => mistakes.Add(mistake.Message));

    public Interpreter Interpreter { get; }

    public static JsonObject Result(string text) => new() { ["result"] = text, ["variablesReference"] = 0 };

    /// <summary>What the command printed.</summary>
    /// <exception cref="DebuggerException">It failed.</exception>
    public string Run(string line)
    {
        printed.Clear();
        mistakes.Clear();
        return Interpreter.Run(line)
            ? printed.ToString().TrimEnd('\n')
            : throw new DebuggerException(string.Join('\n', mistakes));
    }
}
