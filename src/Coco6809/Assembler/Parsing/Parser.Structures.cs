using System.Text;
using Coco6809.Symbols;

namespace Coco6809.Assembler;

// Structs and their variables.
sealed partial class Parser
{
    readonly NameTable<Structure> structures = new();
    Structure? openStructure;

    static bool IsAllowedInStructure(Keyword keyword) => keyword is Directive
    {
        Kind: (>= DirectiveKind.ReserveBytes and <= DirectiveKind.EndStruct) or DirectiveKind.Ignored
            or >= DirectiveKind.IfZero,
    };

    void StartStructure()
    {
        SkipComment();
        listed?.HasLabel = false;
        var name = TakeLabel("struct");
        if (openStructure is not null)
            scanner.Fail($"`{openStructure}` has no `endstruct` before this struct");
        else if (structures.Find(name.Span) is { } earlier)
            scanner.Fail($"struct `{earlier}` is already defined at {earlier.Definition.Location}");
        else if (!name.IsEmpty)
            openStructure = new(name, Line);
    }

    void EndStructure()
    {
        SkipComment();
        if (openStructure is not { } ended)
        {
            reporter.Warn(
                Warnings.UnbalancedBlock,
                Line,
                "no struct is open here",
                "a section ends with `endsect`",
                "ENDSTRUCT without STRUCT");
            return;
        }
        openStructure = null;
        structures.Add(ended);
        if (label.IsEmpty)
            listed?.Show(Gutter.Field, new(ended.Size));
        DefineFields(ended.Name, ended, default, AddressSpace.Constant);
    }

    void AddField(long size, Structure? type)
    {
        var owner = openStructure!;
        listed?.Show(Gutter.Field, new(owner.Size));
        if (size < 0 || owner.Size + size > Limits.OutputBytes)
            scanner.Fail($"a field cannot be {size} bytes long");
        else if (label.IsEmpty || IsValidName(label.Span))
            owner.Fields.Add((label.IsEmpty ? Encoding.ASCII.GetBytes($"____{owner.Size}") : label, owner.Size, type));
        owner.Size += scanner.Problem is null ? (int)size : 0;
        label = default;
    }

    void Instantiate(Structure type)
    {
        var name = label;
        if (name.IsEmpty)
        {
            scanner.Fail($"a variable of struct `{type}` needs a name before it, in the first column");
        }
        else if (openStructure is not null)
        {
            AddField(type.Size, type);
        }
        else
        {
            var at = isInModule ? dataAddress : Here;
            if (IsValidName(name.Span))
                DefineFields(name, type, at, ReservedSpace);
            Reserve(new(type.Size), 1, at);
        }
    }

    void DefineFields(Slice name, Structure type, Value at, AddressSpace space)
    {
        foreach (var field in type.Fields)
        {
            byte[] path = [.. name.Span, (byte)'.', .. field.Name.Span];
            if (!Spend(path.Length))
                return;
            Define(path, at + field.Offset, space);
            if (field.Type is not null)
                DefineFields(path, field.Type, at + field.Offset, space);
        }
        Define((byte[])[.. "sizeof{"u8, .. name.Span, (byte)'}'], new(type.Size), AddressSpace.Constant);
    }
}
