using System.Text;

namespace Coco6809.Cli.Debug;

/// <summary>
/// Reads commands at a terminal, with readline's common keys, history and completion. Unlike the prompt libraries it
/// never asks the terminal where the cursor is, and takes lines that are pasted as lines that are typed.
/// </summary>
/// <param name="complete">Given the text before a word and the word's start, the words that could stand there.</param>
sealed class CommandPrompt(Func<string, string, IEnumerable<string>> complete)
{
    const string Prompt = "(coco) ";
    const int MostChoicesShown = 100;

    static readonly char[] WordEnds = [.. " *&([+="];

    readonly List<string> history = [];
    readonly StringBuilder line = new();
    int caret, recalled;

    /// <summary>Null at the end of the input.</summary>
    public string? ReadLine()
    {
        bool wasInput = Console.TreatControlCAsInput;
        Console.TreatControlCAsInput = true;
        Replace("");
        recalled = history.Count;
        Redraw();
        string? result = Edit();
        Console.TreatControlCAsInput = wasInput;
        Messages.ToStandardOutput("\n");
        if (!string.IsNullOrWhiteSpace(result) && history.LastOrDefault() != result)
            history.Add(result);
        return result;
    }

    string? Edit()
    {
        while (true)
        {
            var key = Console.ReadKey(intercept: true);
            if (key.Key == ConsoleKey.Enter || key.KeyChar == '\n')
                return line.ToString();
            if (key.KeyChar == Control('D') && line.Length == 0)
                return null;
            if (key.KeyChar >= ' ' && !char.IsControl(key.KeyChar) && caret == line.Length)
            {
                Insert($"{key.KeyChar}");
                Messages.ToStandardOutput($"{key.KeyChar}");
                continue;
            }
            Apply(key);
            Redraw();
        }
    }

    static char Control(char letter) => (char)(letter & 0x1F);

    void Apply(ConsoleKeyInfo key)
    {
        bool Is(ConsoleKey named, char letter) => key.Key == named || key.KeyChar == Control(letter);
        if (Is(ConsoleKey.LeftArrow, 'B') || Is(ConsoleKey.RightArrow, 'F'))
            caret = Math.Clamp(caret + (Is(ConsoleKey.LeftArrow, 'B') ? -1 : 1), 0, line.Length);
        else if (Is(ConsoleKey.Home, 'A') || Is(ConsoleKey.End, 'E'))
            caret = Is(ConsoleKey.Home, 'A') ? 0 : line.Length;
        else if (Is(ConsoleKey.UpArrow, 'P') || Is(ConsoleKey.DownArrow, 'N'))
            Recall(recalled + (Is(ConsoleKey.UpArrow, 'P') ? -1 : 1));
        else if (Is(ConsoleKey.Backspace, 'H'))
            Erase(Math.Max(caret - 1, 0), caret);
        else if (Is(ConsoleKey.Delete, 'D'))
            Erase(caret, Math.Min(caret + 1, line.Length));
        else if (Is(ConsoleKey.Tab, 'I'))
            Complete();
        else if (key.KeyChar == Control('W'))
            Erase(line.ToString(0, caret).TrimEnd().LastIndexOf(' ') + 1, caret);
        else if (key.KeyChar == Control('K'))
            Erase(caret, line.Length);
        else if (key.KeyChar == Control('U') || key.KeyChar == Control('C'))
            Erase(0, key.KeyChar == Control('U') ? caret : line.Length);
        else if (!char.IsControl(key.KeyChar))
            Insert($"{key.KeyChar}");
    }

    /// <summary>Adds what all the choices share; if that is nothing, lists them.</summary>
    void Complete()
    {
        string before = line.ToString(0, caret);
        int start = before.LastIndexOfAny(WordEnds) + 1;
        string[] choices = [.. complete(before[..start], before[start..])];
        if (choices.Length == 0)
            return;
        string shared = choices.Aggregate((common, choice) => common[..common.AsSpan().CommonPrefixLength(choice)]);
        if (choices.Length > 1 && shared.Length <= caret - start)
        {
            string more = choices.Length > MostChoicesShown ? "  ..." : "";
            Messages.ToStandardOutput($"\n{string.Join("  ", choices.Take(MostChoicesShown))}{more}\n");
            return;
        }
        Erase(start, caret);
        Insert(choices.Length == 1 && !shared.EndsWith(':') ? shared + " " : shared);
    }

    void Recall(int number) =>
        Replace(history.ElementAtOrDefault(recalled = Math.Clamp(number, 0, history.Count)) ?? "");

    void Insert(string text)
    {
        line.Insert(caret, text);
        caret += text.Length;
    }

    void Erase(int from, int to) => line.Remove(caret = from, to - from);

    void Replace(string text) => caret = line.Clear().Append(text).Length;

    /// <summary>A line wider than the terminal scrolls sideways, so that it stays on one row.</summary>
    void Redraw()
    {
        int room = Math.Max((Console.WindowWidth > 0 ? Console.WindowWidth : 80) - Prompt.Length - 1, 1);
        int first = Math.Max(caret - room, 0), count = Math.Min(line.Length - first, room);
        Messages.ToStandardOutput(
            $"\r{Prompt}{line.ToString(first, count)}\e[K{new string('\b', first + count - caret)}");
    }
}
