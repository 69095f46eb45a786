using Coco6809.Symbols;

namespace Coco6809.Formats.C;

/// <summary>What comes before the names in a declaration.</summary>
sealed record Specifiers(DataType Type, bool IsTypedef, bool IsStatic, bool IsExtern);

/// <summary>One name of a declaration.</summary>
/// <param name="Name">Empty if only a type was given.</param>
/// <param name="Parameters">Null unless it is a function.</param>
sealed record Declarator(CToken Name, DataType Type, List<Declarator>? Parameters);

/// <summary>
/// Reads C's types, and lays them out as CMOC does: with no padding, and a whole member for a bit field.
/// </summary>
sealed class CTypeReader
{
    const int Deepest = 50;

    static readonly string[] Modifiers =
    [
        "const", "volatile", "register", "auto", "static", "extern", "typedef", "inline", "interrupt", "__norts__",
        "_CMOC_fpir_", "__gcccall",
    ];

    static readonly string[] Basic = ["void", "char", "short", "int", "long", "signed", "unsigned", "float", "double"];

    readonly CTokens tokens;
    readonly CConstants constants;
    readonly Dictionary<string, DataType> tagged = [];
    readonly int floatSize;
    int depth;

    /// <param name="floatSize">0 if the target has no floats.</param>
    public CTypeReader(CTokens tokens, int floatSize)
    {
        (this.tokens, this.floatSize) = (tokens, floatSize);
        constants = new(tokens, () => StartsType && ReadDeclarator(ReadSpecifiers().Type).Type.Size is > 0 and var size
            ? size
            : null);
    }

    public Dictionary<string, DataType> Typedefs { get; } = [];

    public bool StartsType => tokens.Next is "struct" or "union" or "enum"
        || Modifiers.Contains(tokens.Next) || Basic.Contains(tokens.Next) || Typedefs.ContainsKey(tokens.Next);

    public Specifiers ReadSpecifiers()
    {
        List<string> words = [];
        DataType? type = null;
        while (true)
        {
            bool hasType = type is not null || words.Exists(Basic.Contains);
            if (Modifiers.Contains(tokens.Next) || Basic.Contains(tokens.Next) || tokens.Next == "asm")
                words.Add(tokens.Take().Text);
            else if (!hasType && tokens.Next is "struct" or "union" or "enum")
                type = Tagged();
            else if (!hasType && Typedefs.ContainsKey(tokens.Next))
                type = Typedefs[tokens.Take().Text];
            else
                break;
        }
        return new(
            type ?? BasicType(words), words.Contains("typedef"), words.Contains("static"), words.Contains("extern"));
    }

    public Declarator ReadDeclarator(DataType type)
    {
        var (name, derive, parameters) = ReadShape();
        return new(name, derive(type), parameters);
    }

    static DataType Function(DataType result) => new(TypeKind.Unknown, $"{result.Name} ()", 0);

    DataType BasicType(List<string> words)
    {
        var (name, size) = words.Contains("char") ? ("char", 1) : words.Contains("long") ? ("long", 4) : ("int", 2);
        return words.Contains("void") ? new(TypeKind.Unknown, "void", 0)
            : words.Contains("float") || words.Contains("double") ? new(TypeKind.Unknown, "float", floatSize)
            : words.Contains("unsigned") ? new(TypeKind.Unsigned, $"unsigned {name}", size)
            : new(TypeKind.Signed, name, size);
    }

    /// <summary>A declarator is read before its type is known, since what follows a bracket binds first.</summary>
    (CToken Name, Func<DataType, DataType> Derive, List<Declarator>? Parameters) ReadShape()
    {
        (CToken Name, Func<DataType, DataType> Derive, List<Declarator>? Parameters) inner =
            (tokens.Current with { Text = "" }, type => type, null);
        if (++depth > Deepest)
            throw new InvalidDataException("declarations are nested too deeply");
        List<Func<DataType, DataType>> steps = [];
        while (tokens.Next == "*" || Modifiers.Contains(tokens.Next))
        {
            if (tokens.Take().Text == "*" && steps.Count < Deepest)
                steps.Add(DataType.PointerTo);
        }
        bool isPlain = tokens.Next != "(" || tokens.Ahead(1).Text is not ("*" or "(");
        if (!isPlain && tokens.Take("("))
        {
            inner = ReadShape();
            tokens.Take(")");
        }
        else if (tokens.Current.IsWord)
        {
            inner.Name = tokens.Take();
        }
        for (int pointers = steps.Count; tokens.Next is "[" or "(" && steps.Count < 2 * Deepest;)
        {
            if (tokens.Take().Text == "[")
            {
                int count = constants.Read("]") ?? 0;
                steps.Insert(pointers, element => DataType.ArrayOf(element, count));
            }
            else
            {
                var parameters = ReadParameters();
                inner.Parameters ??= isPlain ? parameters : null;
                steps.Insert(pointers, Function);
            }
            tokens.Take();
        }
        depth--;
        return (inner.Name, type => inner.Derive(steps.Aggregate(type, (from, step) => step(from))), inner.Parameters);
    }

    List<Declarator> ReadParameters()
    {
        List<Declarator> parameters = [];
        do
        {
            if (StartsType && ReadDeclarator(ReadSpecifiers().Type) is { Name.Text: not "" } parameter)
            {
                parameters.Add(parameter.Type is { Kind: TypeKind.Array, Element: { } element }
                    ? parameter with { Type = DataType.PointerTo(element) }
                    : parameter);
            }
            tokens.SkipTo(",");
        }
        while (tokens.Take(","));
        return parameters;
    }

    DataType Tagged()
    {
        string keyword = tokens.Take().Text, tag = tokens.Current.IsWord ? tokens.Take().Text : "";
        string name = $"{keyword} {tag}".TrimEnd();
        // A second definition of a tag is another type, in an inner scope.
        if (tag == "" || !tagged.TryGetValue(name, out var type) || (tokens.Next == "{" && type.Members.Count > 0))
            tagged[name] = type = keyword == "enum" ? new(TypeKind.Enum, name, 2) : new(TypeKind.Record, name, 0);
        if (!tokens.Take("{"))
            return type;
        if (++depth > Deepest)
            throw new InvalidDataException("declarations are nested too deeply");
        if (keyword == "enum")
            ReadEnumerators(type);
        else
            ReadMembers(type, isUnion: keyword == "union");
        depth--;
        tokens.Take("}");
        return type;
    }

    void ReadEnumerators(DataType type)
    {
        for (int? value = 0; tokens.Current.IsWord; value++)
        {
            string name = tokens.Take().Text;
            constants.Names[name] = value = tokens.Take("=") ? constants.Read(",", "}") : value;
            if (value is { } known)
                type.Members.Add(new(name, known));
            tokens.Take(",");
        }
    }

    /// <summary>
    /// The members after one whose size is not known are left out, since their places are not either.
    /// </summary>
    void ReadMembers(DataType type, bool isUnion)
    {
        var (size, isKnown) = (0, true);
        while (StartsType)
        {
            var shared = ReadSpecifiers().Type;
            do
            {
                var member = ReadDeclarator(shared);
                tokens.SkipTo(",", ";");
                if (member.Name.Text == "")
                {
                    isKnown &= member.Type.Kind == TypeKind.Enum;
                    continue;
                }
                if ((isKnown || isUnion) && member.Type != type)
                    type.Members.Add(new(member.Name.Text, isUnion ? 0 : size, member.Type));
                size = isUnion ? Math.Max(size, member.Type.Size) : size + member.Type.Size;
                isKnown &= member.Type.Size > 0 && size <= 0xFFFF;
            }
            while (tokens.Take(","));
            tokens.Take(";");
        }
        type.Size = isKnown && tokens.Next == "}" ? size : 0;
        tokens.SkipTo();
    }
}
