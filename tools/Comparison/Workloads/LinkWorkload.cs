using Coco6809.Formats;

namespace Coco6809.Comparison.Workloads;

/// <summary>
/// Objects like a compiler's: each exports routines and a variable, and calls others all over the program.
/// </summary>
static class LinkWorkload
{
    const int Routines = 10, CallSize = 3;
    const byte Lbsr = 0x17;

    public static List<ArchiveMember> Objects(int count) =>
        [.. Enumerable.Range(0, count).Select(i => new ArchiveMember($"{i}.o", ObjectWriter.Write(Object(i, count))))];

    static ObjectFile Object(int index, int count)
    {
        byte[] code = new byte[Routines * CallSize];
        List<ObjectSymbol> routines = index == 0 ? [new("__start", 0)] : [];
        List<Relocation> calls = [];
        for (int i = 0; i < Routines; i++)
        {
            code[i * CallSize] = Lbsr;
            routines.Add(new($"routine_{index}_{i}", i * CallSize));
            calls.Insert(0, Call(i * CallSize, $"routine_{(index * 31L + i * 97 + 1) % count}_{i}"));
        }
        ObjectSymbol[] variables = [new($"variable_{index}", 0)];
        return new(
        [
            new("bss", SectionKind.Bss, 2, default, [Base("bss"), .. variables], variables, []),
            new("code", SectionKind.Code, code.Length, code, [Base("code"), .. routines], routines, calls),
        ]);
    }

    static ObjectSymbol Base(string section) => new(ObjectSection.BasePrefix + section, 0);

    static Relocation Call(int offset, string target) => new(offset + 1, RelocationWidth.Word,
    [
        RelocationTerm.Integer(-offset - CallSize), RelocationTerm.External(target),
        RelocationTerm.Integer(-1), RelocationTerm.BaseOf("code"), RelocationTerm.Operator(RelocationOperator.Multiply),
        RelocationTerm.Operator(RelocationOperator.Add), RelocationTerm.Operator(RelocationOperator.Add),
    ]);
}
