using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Running;

/// <summary>A symbol. Its value is an offset in a module or its data, a fixed address, or a constant.</summary>
/// <param name="IsVariable">A test may put values there.</param>
readonly record struct ProgramSymbol(AddressSpace Space, int Value, int Size, bool IsVariable);

/// <summary>A program with the modules to load before it. Any number of trials on any threads may share it.</summary>
sealed record TrialSubject(BuiltProgram Program, IReadOnlyList<BuiltProgram> Preloaded)
{
    /// <summary>Where two objects have one name, an exported symbol wins.</summary>
    public IReadOnlyDictionary<string, ProgramSymbol> Symbols => field ??= FindSymbols();

    /// <summary>The program for a routine's test. OS-9 starts only a program, so other modules pose as one.</summary>
    public BuiltProgram Callable => field ??= AsProgram();

    /// <summary>The runs of addresses that the bytes and variables of a fixed program take, in order.</summary>
    (int Start, int End)[] Taken => field ??=
    [
        .. Preloaded.Append(Program).SelectMany(file => file.Image!.Blocks.Select(block => (block.Address, block.End))
            .Concat(file.Debug?.Sections.Where(each => each.Space == AddressSpace.Data).SelectMany(
                section => section.Lines.Select(
                    line => (section.Address + line.Offset, section.Address + line.Offset + line.Length))) ?? []))
            .Order(),
    ];

    /// <summary>At fixed addresses any name will do, such as one for a routine of the ROM.</summary>
    public bool IsLabel(string name) => Symbols.TryGetValue(name, out var symbol)
        && (symbol.Space == AddressSpace.Image || Program.Target != TargetKind.Os9);

    /// <summary>The top of the largest gap that a fixed program leaves between those addresses.</summary>
    public int FreeTop(int lowest, int highest)
    {
        var (top, room, end) = (highest, -1, lowest);
        foreach (var part in Taken.Where(each => each.Start < highest).Append((Start: highest, End: highest)))
        {
            if (part.Start - end > room)
                (top, room) = (part.Start, part.Start - end);
            end = Math.Max(end, part.End);
        }
        return top;
    }

    Dictionary<string, ProgramSymbol> FindSymbols()
    {
        Dictionary<string, ProgramSymbol> symbols = [];
        bool isFixed = Program.Target != TargetKind.Os9;
        var files = isFixed ? Preloaded.Prepend(Program) : [Program];
        foreach (var section in files.SelectMany(file => file.Debug?.Sections ?? []))
        {
            foreach (var symbol in isFixed || section.Module == 0 ? section.Symbols : [])
            {
                if (symbol.IsLocal || (!symbol.IsExported && symbols.ContainsKey(symbol.Name)))
                    continue;
                symbols[symbol.Name] = new(
                    section.Space, section.Address + symbol.Offset, symbol.Size,
                    isFixed || section.Space == AddressSpace.Data);
            }
        }
        return symbols;
    }

    BuiltProgram AsProgram()
    {
        const int TypeAt = 6, EntryAt = 9, ProgramInCode = 0x11;
        if (Program.Target != TargetKind.Os9)
            return Program;
        byte[] bytes = [.. Program.Bytes];
        var module = new Os9Module(bytes[..Math.Min(new Os9Module(bytes).Size, bytes.Length)]);
        if (module is not { IsWhole: true, HasEntry: true, CanBeForked: false, CrcIsRight: true, ParityIsRight: true })
            return Program;
        bytes[TypeAt] = ProgramInCode;
        if (module.ExecutionOffset < Os9Module.ExecutableHeaderSize && module.Size > Os9Module.ExecutableHeaderSize)
            bytes[EntryAt + 1] = Os9Module.ExecutableHeaderSize;
        ModuleChecksums.Seal(bytes.AsSpan(0, module.Size));
        return Program with { Bytes = bytes };
    }
}
