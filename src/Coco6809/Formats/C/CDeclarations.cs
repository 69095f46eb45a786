using Coco6809.Symbols;

namespace Coco6809.Formats.C;

/// <summary>
/// The variables that a preprocessed C file declares, with their types and scopes but not their places. CMOC has
/// already accepted the file, so what is not understood here is passed over and stays unknown.
/// </summary>
sealed class CDeclarations
{
    const int Deepest = 200;

    readonly CTokens tokens;
    readonly CTypeReader types;
    readonly List<DebugVariable> inScope = [];
    string? function;
    int depth;

    public CDeclarations(IEnumerable<string> preprocessed, int floatSize)
    {
        tokens = new(preprocessed);
        types = new(tokens, floatSize);
        try
        {
            while (!tokens.AtEnd)
            {
                if (types.StartsType || tokens.Next == "asm")
                    ReadDeclaration();
                else
                    tokens.Skip();
            }
        }
        catch (InvalidDataException)
        {
            // The rest of the file's variables will be shown as bytes.
        }
    }

    public IEnumerable<string> Files => tokens.Files;

    /// <summary>Those that are not on the stack.</summary>
    public List<DebugVariable> Statics { get; } = [];

    /// <summary>By function: its parameters, and its locals in the order in which their scopes end.</summary>
    public Dictionary<string, List<DebugVariable>> Locals { get; } = [];

    void ReadDeclaration()
    {
        var specifiers = types.ReadSpecifiers();
        do
        {
            var (name, type, parameters) = types.ReadDeclarator(specifiers.Type);
            if (parameters is not null && function is null && tokens.Next == "{")
            {
                ReadFunction(name.Text, parameters);
                return;
            }
            if (name.Text != "" && specifiers.IsTypedef)
                types.Typedefs[name.Text] = type;
            else if (name.Text != "" && parameters is null && !specifiers.IsExtern)
                Declare(new(name.Text, type, null), name.Line, specifiers.IsStatic);
            tokens.SkipTo(",", ";");
        }
        while (tokens.Take(","));
        tokens.Take(";");
    }

    void Declare(DebugVariable variable, int line, bool isStatic)
    {
        if (function is null)
            Statics.Add(variable);
        else
            inScope.Add(variable with { FirstLine = line, Function = isStatic ? function : null });
    }

    void ReadFunction(string name, List<Declarator> parameters)
    {
        Locals[function = name] =
            [.. parameters.Select(each => new DebugVariable(each.Name.Text, each.Type, null) { IsParameter = true })];
        ReadStatement();
        function = null;
    }

    void ReadStatement()
    {
        if (++depth > Deepest)
            throw new InvalidDataException("statements are nested too deeply");
        int outer = inScope.Count;
        bool opensScope = false;
        // What governs another statement is passed in a loop, so that a long chain of `else if` is not deep.
        for (bool governs = true; governs;)
        {
            opensScope |= tokens.Next is "{" or "for";
            governs = ReadStatementHead();
        }
        if (opensScope)
            CloseScope(outer);
        depth--;
    }

    /// <summary>True if a statement follows that is part of this one.</summary>
    bool ReadStatementHead()
    {
        if (tokens.Take("{"))
        {
            while (!tokens.AtEnd && !tokens.Take("}"))
                ReadStatement();
            return false;
        }
        if (types.StartsType)
        {
            ReadDeclaration();
            return false;
        }
        int start = tokens.Position;
        switch (tokens.Take().Text)
        {
            case "if":
                tokens.Skip();
                ReadStatement();
                return tokens.Take("else");
            case "while" or "switch":
                tokens.Skip();
                return true;
            case "do":
                ReadStatement();
                return true;
            case "for" when tokens.Take("("):
                if (types.StartsType)
                    ReadDeclaration();
                tokens.SkipTo();
                return tokens.Take(")");
            case "case":
                tokens.SkipTo(":");
                return tokens.Take(":") && tokens.Next != "}";
            case "asm":
                tokens.Skip();
                return false;
            case var _ when tokens.Take(":"):
                return tokens.Next != "}";
            case not (";" or ")" or "]" or "}"):
                tokens.Position = start;
                tokens.SkipTo(";");
                tokens.Take(";");
                return false;
            default:
                return false;
        }
    }

    void CloseScope(int outer)
    {
        foreach (var variable in inScope[outer..])
            (variable.Function is null ? Locals[function!] : Statics).Add(variable with { LastLine = tokens.LastLine });
        inScope.RemoveRange(outer, inScope.Count - outer);
    }
}
