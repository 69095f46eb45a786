using System.Text;
using Coco6809.Hardware.Board;
using Coco6809.Text;

namespace Coco6809.Hardware.Input;

/// <summary>Text to type, as it is spelled on a command line.</summary>
static class TypedText
{
    /// <summary>Resolves the escapes. \r and \n are ENTER, \e BREAK, \f CLEAR, \b and \t arrows, \p a pause.</summary>
    /// <exception cref="MachineException">An escape is unknown, or no key gives one of the characters.</exception>
    public static string Parse(string spelled, KeyLayout layout)
    {
        var text = new StringBuilder();
        for (int i = 0; i < spelled.Length; i++)
        {
            char character = spelled[i] == '\\' ? Escape(spelled.ElementAtOrDefault(++i)) : spelled[i];
            if (character != Keyboard.Pause && KeyChord.For(character, layout) is null)
            {
                string shown = Rune.TryGetRuneAt(spelled, i, out var whole) ? $"{whole}" : "?";
                throw new MachineException($"the keyboard has no key for `{Visible.Text(shown)}`");
            }
            text.Append(character);
        }
        return text.ToString();
    }

    static char Escape(char letter) => letter switch
    {
        'r' => '\r',
        'n' => '\n',
        'e' => '\e',
        'f' => '\f',
        'b' => '\b',
        't' => '\t',
        'p' => Keyboard.Pause,
        '\\' => '\\',
        _ => throw new MachineException(@"a backslash must be followed by one of r n e f b t p \"),
    };
}
