namespace Coco6809.Debugging.Checks;

[Flags]
enum CheckKinds
{
    None = 0,
    ModuleWrite = 1,
    Outside = 2,
    DirectPage = 4,
    Unset = 8,
    Stack = 16,
    Return = 32,
    ExecuteData = 64,
    Opcode = 128,

    // The rest only warn, unless the run is strict.
    EntryStack = 1 << 8,
    EntryRegister = 1 << 9,
    StrayWrite = 1 << 10,
    SystemUnset = 1 << 11,
    MaskedInterrupts = 1 << 12,
    UnacknowledgedInterrupt = 1 << 13,
    TermLeak = 1 << 14,
    BufferOverrun = 1 << 15,
    All = (1 << 16) - 1,
    Warnings = All & ~0xFF,
}

/// <summary>What users call the checks.</summary>
static class CheckNames
{
    /// <summary>In the order of the bits of <see cref="CheckKinds"/>.</summary>
    public static readonly string[] All =
    [
        "module-write", "outside", "direct-page", "unset", "stack", "return", "execute-data", "opcode",
        "entry-stack", "entry-register", "stray-write", "system-unset", "masked-interrupts", "unacknowledged-interrupt",
        "term-leak", "buffer-overrun",
    ];

    public static string Of(CheckKinds kind) => All[int.Log2((int)kind)];

    /// <exception cref="FormatException">One of the names between the commas is not a check's.</exception>
    public static CheckKinds Parse(string names) =>
        names.Split(',', StringSplitOptions.TrimEntries).Aggregate(CheckKinds.None, (kinds, name) => kinds | One(name));

    static CheckKinds One(string name) =>
        Array.FindIndex(All, each => each.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and var bit
            ? (CheckKinds)(1 << bit)
            : throw new FormatException($"`{name}` is not one of {string.Join(", ", All)}");
}
