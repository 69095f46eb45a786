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
    Bounds = 1 << 16,
    NegativeIndex = 1 << 17,
    Width = 1 << 18,
    Clobbered = 1 << 19,
    BelowStack = 1 << 20,
    MissingHash = 1 << 21,
    FallThrough = 1 << 22,
    MidInstruction = 1 << 23,
    IgnoredError = 1 << 24,
    ExitStatus = 1 << 25,
    Leak = 1 << 26,
    UnwaitedChild = 1 << 27,
    KernelStack = 1 << 28,
    All = (1 << 29) - 1,
    Warnings = All & ~0xFF,

    /// <summary>The warnings about a program, as against a part of the system.</summary>
    Mistakes = All & ~(Bounds - 1),
}

/// <summary>What users call the checks.</summary>
static class CheckNames
{
    /// <summary>In the order of the bits of <see cref="CheckKinds"/>.</summary>
    public static readonly string[] All =
    [
        "module-write", "outside", "direct-page", "unset", "stack", "return", "execute-data", "opcode",
        "entry-stack", "entry-register", "stray-write", "system-unset", "masked-interrupts", "unacknowledged-interrupt",
        "term-leak", "buffer-overrun", "bounds", "negative-index", "width", "clobbered", "below-stack", "missing-hash",
        "fall-through", "mid-instruction", "ignored-error", "exit-status", "leak", "unwaited-child", "kernel-stack",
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
