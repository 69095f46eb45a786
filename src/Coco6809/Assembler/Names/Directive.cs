namespace Coco6809.Assembler;

/// <summary>The conditionals come last, from <see cref="IfZero"/> on.</summary>
enum DirectiveKind
{
    Bytes, Words, SwappedWords, Quads, String, StringWithNul, StringWithHighBit,
    ZeroBytes, ZeroWords, ZeroQuads, Fill, Align, DateString, DateBytes,
    ReserveBytes, ReserveWords, ReserveQuads, Struct, EndStruct,
    Org, Reorg, Phase, Dephase, Equ, Set, SetDp, End,
    Os9, Mod, Emod, Section, EndSection, Export, Import, ExtDep,
    Include, IncludeBinary, IncludeString, SetString, Error, Warning, Ignored,
    Pragma, LaxPragma, PushPragma, PopPragma, Macro, EndMacro, ExitMacro,
    IfZero, IfNotZero, IfPositive, IfNotNegative, IfNegative, IfNotPositive,
    IfDefined, IfUndefined, IfPragma, IfString, IfSame, IfDifferent, IfPass, Else, EndIf,
}

sealed class Directive(string name, DirectiveKind kind) : Keyword(name)
{
    public DirectiveKind Kind => kind;

    public bool IsConditional => kind >= DirectiveKind.IfZero;

    /// <summary>Its name means nothing without <c>pragma asm09</c>.</summary>
    public bool IsAsm09 => kind is DirectiveKind.ExitMacro or DirectiveKind.IfSame or DirectiveKind.IfDifferent;

    public override bool TakesOperand => kind is not (DirectiveKind.DateString or DirectiveKind.DateBytes
        or DirectiveKind.Struct or DirectiveKind.EndStruct or DirectiveKind.Reorg or DirectiveKind.Dephase
        or DirectiveKind.Emod or DirectiveKind.EndSection or DirectiveKind.Macro or DirectiveKind.EndMacro
        or DirectiveKind.ExitMacro or >= DirectiveKind.IfPass);

    public static void AddAll(NameTable<Keyword> table)
    {
        Add(DirectiveKind.Bytes, "fcb", ".db", ".byte");
        Add(DirectiveKind.Words, "fdb", ".dw", ".word");
        Add(DirectiveKind.SwappedWords, "fdbs");
        Add(DirectiveKind.Quads, "fqb", ".quad", ".4byte");
        Add(DirectiveKind.String, "fcc", ".ascii", ".str");
        Add(DirectiveKind.StringWithNul, "fcn", "fcz", ".asciz", ".strz");
        Add(DirectiveKind.StringWithHighBit, "fcs", ".ascis", ".strs");
        Add(DirectiveKind.ZeroBytes, "zmb", "bsz", "fzb");
        Add(DirectiveKind.ZeroWords, "zmd");
        Add(DirectiveKind.ZeroQuads, "zmq");
        Add(DirectiveKind.Fill, "fill");
        Add(DirectiveKind.Align, "align");
        Add(DirectiveKind.DateString, "dts");
        Add(DirectiveKind.DateBytes, "dtb");
        Add(DirectiveKind.ReserveBytes, "rmb", ".blkb", ".ds", ".rs");
        Add(DirectiveKind.ReserveWords, "rmd", "rmw");
        Add(DirectiveKind.ReserveQuads, "rmq");
        Add(DirectiveKind.Struct, "struct");
        Add(DirectiveKind.EndStruct, "endstruct", "ends");
        Add(DirectiveKind.Org, "org");
        Add(DirectiveKind.Reorg, "reorg");
        Add(DirectiveKind.Phase, "phase");
        Add(DirectiveKind.Dephase, "dephase");
        Add(DirectiveKind.Equ, "equ", "=");
        Add(DirectiveKind.Set, "set");
        Add(DirectiveKind.SetDp, "setdp");
        Add(DirectiveKind.End, "end", ".end");
        Add(DirectiveKind.Os9, "os9");
        Add(DirectiveKind.Mod, "mod");
        Add(DirectiveKind.Emod, "emod");
        Add(DirectiveKind.Section, "section", "sect", ".area");
        Add(DirectiveKind.EndSection, "endsection", "endsect");
        Add(DirectiveKind.Export, "export", ".globl");
        Add(DirectiveKind.Import, "import", "extern", "external");
        Add(DirectiveKind.ExtDep, "extdep");
        Add(DirectiveKind.Include, "include", "incl", "use");
        table.Add(new Directive("lib", DirectiveKind.Include) { IsNewIn425 = true });
        Add(DirectiveKind.IncludeBinary, "includebin");
        Add(DirectiveKind.IncludeString, "includestr");
        Add(DirectiveKind.SetString, "setstr");
        Add(DirectiveKind.Error, "error");
        Add(DirectiveKind.Warning, "warning", "msg");
        Add(DirectiveKind.Ignored, "nam", "ttl", "pag", "page", "spc", ".module", ".bank");
        Add(DirectiveKind.Pragma, "pragma");
        Add(DirectiveKind.LaxPragma, "*pragma", "**pragma", "opt");
        Add(DirectiveKind.PushPragma, "*pragmapush");
        Add(DirectiveKind.PopPragma, "*pragmapop");
        Add(DirectiveKind.Macro, "macro", "macr");
        Add(DirectiveKind.EndMacro, "endm");
        Add(DirectiveKind.ExitMacro, "exitm", "exit");
        Add(DirectiveKind.IfZero, "ifeq");
        Add(DirectiveKind.IfNotZero, "if", "ifne");
        Add(DirectiveKind.IfPositive, "ifgt");
        Add(DirectiveKind.IfNotNegative, "ifge");
        Add(DirectiveKind.IfNegative, "iflt");
        Add(DirectiveKind.IfNotPositive, "ifle");
        Add(DirectiveKind.IfDefined, "ifdef");
        Add(DirectiveKind.IfUndefined, "ifndef");
        Add(DirectiveKind.IfPragma, "ifpragma", "ifopt");
        Add(DirectiveKind.IfString, "ifstr");
        Add(DirectiveKind.IfSame, "ifc");
        Add(DirectiveKind.IfDifferent, "ifnc");
        Add(DirectiveKind.IfPass, "ifp1", "ifp2");
        Add(DirectiveKind.Else, "else");
        Add(DirectiveKind.EndIf, "endc", "endif");

        void Add(DirectiveKind kind, params ReadOnlySpan<string> names)
        {
            foreach (string name in names)
                table.Add(new Directive(name, kind));
        }
    }
}
