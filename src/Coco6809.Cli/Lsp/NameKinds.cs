using Coco6809.Assembler;
using Coco6809.Symbols;

namespace Coco6809.Cli.Lsp;

/// <summary>What a name is, in a word and as the protocol's <c>SymbolKind</c> and <c>CompletionItemKind</c>.</summary>
static class NameKinds
{
    public static (string Word, int Symbol, int Completion) Of(SourceName name) => name switch
    {
        { Kind: NameKind.Macro } => ("macro", 6, 2),
        { Kind: NameKind.Structure } => ("struct", 23, 22),
        { Kind: NameKind.Field } => ("field", 8, 5),
        { Kind: NameKind.Undefined } => ("not defined in this source", 13, 18),
        { Space: AddressSpace.Constant } => ("constant", 14, 21),
        { Space: AddressSpace.Data } => ("variable", 13, 6),
        { Size: > 0 } => ("data", 13, 6),
        _ => ("label", 12, 3),
    };
}
