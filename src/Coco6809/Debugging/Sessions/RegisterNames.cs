using Coco6809.Cpu;
using Coco6809.Isa;

namespace Coco6809.Debugging.Sessions;

/// <summary>The registers and flags by the names that a user types: <c>x</c>, <c>$x</c>, <c>cc.z</c>.</summary>
static class RegisterNames
{
    const string FlagLetters = "cvznihfe";

    static readonly string[] Motorola = ["a", "b", "d", "x", "y", "u", "s", "pc", "dp", "cc"];
    static readonly string[] Hitachi = [.. Motorola, "e", "f", "w", "v", "md"];

    /// <summary>From E down to C.</summary>
    public static IEnumerable<string> Flags => FlagLetters.Reverse().Select(letter => $"cc.{letter}");

    public static IReadOnlyList<string> Of(CpuModel model) => model == CpuModel.Hd6309 ? Hitachi : Motorola;

    public static Value? Read(string typed, Registers r, CpuModel model)
    {
        string name = typed.TrimStart('$').ToLowerInvariant() is var lower && lower == "sp" ? "s" : lower;
        if (name is ['c', 'c', '.', var letter] && FlagLetters.IndexOf(letter) is >= 0 and var bit)
            return new(r.Cc >> bit & 1, 1, Register: name);
        return !Of(model).Contains(name) ? null : name switch
        {
            "a" => Byte(r.A),
            "b" => Byte(r.B),
            "dp" => Byte(r.Dp),
            "cc" => Byte(r.Cc),
            "e" => Byte(r.E),
            "f" => Byte(r.F),
            "md" => Byte(r.Md),
            "d" => Word(r.D),
            "x" => Word(r.X),
            "y" => Word(r.Y),
            "u" => Word(r.U),
            "s" => Word(r.S),
            "w" => Word(r.E << 8 | r.F),
            "v" => Word(r.V),
            _ => Word(r.Pc),
        };

        Value Byte(int value) => new(value, 1, Register: name);
        Value Word(int value) => new(value, 2, Register: name);
    }

    /// <param name="name">As <see cref="Read"/> gave it.</param>
    public static Registers With(Registers r, string name, int value) => name switch
    {
        "a" => r with { A = value },
        "b" => r with { B = value },
        "dp" => r with { Dp = value },
        "cc" => r with { Cc = value },
        "e" => r with { E = value },
        "f" => r with { F = value },
        "md" => r with { Md = value },
        "d" => r with { D = value },
        "x" => r with { X = value },
        "y" => r with { Y = value },
        "u" => r with { U = value },
        "s" => r with { S = value },
        "w" => r with { E = value >> 8, F = value },
        "v" => r with { V = value },
        "pc" => r with { Pc = value },
        _ => r with
        {
            Cc = (r.Cc & ~(1 << FlagLetters.IndexOf(name[^1]))) | (value != 0 ? 1 << FlagLetters.IndexOf(name[^1]) : 0),
        },
    };
}
