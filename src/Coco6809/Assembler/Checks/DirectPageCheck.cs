using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary>
/// Warns where <c>&lt;</c> cuts an address whose page DP is unlikely to hold. Many sources load DP with no
/// <c>setdp</c>.
/// </summary>
sealed class DirectPageCheck(Unit unit)
{
    const int A = 8, B = 9, Dp = 11;

    /// <summary>So many lines do not reach into one page of fixed addresses by mistake.</summary>
    const int Deliberate = 3;

    readonly List<(Statement Statement, int Address, int Declared)> uses = [];

    /// <summary>Notes a direct address that is outside both page 0 and the page that <c>setdp</c> declared.</summary>
    public void Add(Statement statement, int address, int declared) => uses.Add((statement, address, declared));

    public void Report()
    {
        if (uses.Count == 0 || LoadedPages() is not { } loaded)
            return;
        foreach (var page in uses.GroupBy(use => (use.Address >> 8) & 0xFF).Where(page => !loaded.Contains(page.Key)))
        {
            var (statement, address, declared) = page.First();
            int count = page.Count();
            // An overlay names the variables of a main program, which has loaded DP.
            if (count >= Deliberate
                && page.All(use => use.Statement.Named is not Symbol { Space: not AddressSpace.Constant }))
                continue;
            unit.Reporter.Warn(
                Warnings.DirectPage,
                statement.Line,
                $"${address:X4} is outside the direct page, so this reaches ${declared:X2}{address & 0xFF:X2}"
                    + (count > 1 ? $"; {count} lines use `<` for page ${page.Key:X2}" : ""),
                $"drop the `<`, or write `setdp ${page.Key:X2}` if that is what DP holds");
        }
    }

    /// <summary>The pages that the code puts in DP, or null if it may put any there.</summary>
    HashSet<int>? LoadedPages()
    {
        HashSet<int> pages = [];
        ReadOnlySpan<byte> before = [];
        foreach (var statement in unit.Statements)
        {
            if (statement is not Instruction { Opcode: var opcode })
                continue;
            var code = unit.CodeOf(statement).Span;
            if (opcode.Mnemonic is "tfr" or "exg" && code is [_, var pair]
                && ((pair & 15) == Dp || (opcode.Mnemonic == "exg" && pair >> 4 == Dp)))
            {
                if (ValueLoaded(before, (pair & 15) == Dp ? pair >> 4 : pair & 15) is not { } page)
                    return null;
                pages.Add(page);
            }
            else if (opcode.Mnemonic is "puls" && code is [_, 0x08] && before is [0x34, not 0x08])
            {
                return null;
            }
            before = code;
        }
        return pages;
    }

    /// <summary>What <c>clr</c> or an immediate load leaves in an accumulator.</summary>
    static int? ValueLoaded(ReadOnlySpan<byte> code, int register) => register switch
    {
        A when code is [0x4F] => 0,
        B when code is [0x5F] => 0,
        A when code is [0x86, _] or [0xCC, _, _] => code[1],
        B when code is [0xC6, _] or [0xCC, _, _] => code[^1],
        _ => null,
    };
}
