using System.Text;
using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Assembler;

// OS-9 modules, and the sections, exports and imports of objects.
sealed partial class Parser
{
    readonly Dictionary<string, Section> sectionsByName = [];
    Section? section;
    bool isInModule;
    SourceLine moduleLine;

    void ReadLinkageDirective(Directive directive)
    {
        var kind = directive.Kind;
        if (kind == DirectiveKind.Mod && unit.Options.Format == OutputFormat.ModuleOrObject
            && unit.Format != OutputFormat.Os9)
        {
            hasEnded = unit.WantsModule = true;
        }
        else if (kind == DirectiveKind.Os9 && unit.Format is OutputFormat.Os9 or OutputFormat.Object)
            Add(new ImmediateInstruction(((Mnemonic)Keywords.Find("swi2"u8)!).First!, ReadOperandExpression(), 1));
        else if (kind <= DirectiveKind.Emod && unit.Format != OutputFormat.Os9)
            scanner.Fail($"`{directive}` is only for OS-9 modules", "assemble with --format=os9");
        else if (kind > DirectiveKind.Emod && unit.Format != OutputFormat.Object)
            RejectOutsideObject(directive);
        else if (kind == DirectiveKind.Mod)
            StartModule();
        else if (kind == DirectiveKind.Emod)
            EndModule();
        else if (kind == DirectiveKind.Section)
            StartSection();
        else if (kind == DirectiveKind.EndSection)
            EndSection();
        else
            ReadLinkedNames(kind);
    }

    void RejectOutsideObject(Directive directive)
    {
        label = default;
        bool wasChosen = unit.Options.Format == OutputFormat.ModuleOrObject;
        scanner.Fail(
            $"`{directive}` is only for objects",
            wasChosen ? "a source with `mod` is not linked" : "assemble with --obj");
    }

    void StartModule()
    {
        if (isInModule)
        {
            scanner.Fail($"the module at {moduleLine.Location} has no `emod` before this `mod`");
            return;
        }
        (address, dataAddress, isInModule, moduleLine) = (default, default, true, Line);
        listed?.Show(Gutter.Address, address);
        var fields = ReadList();
        if (fields.Length is not (4 or 6))
        {
            scanner.Fail(
                $"`mod` takes 4 or 6 values, not {fields.Length}",
                "they are size,name,type,attributes[,entry,data size]");
            isInModule = false;
        }
        Add(new ModuleHeader(fields));
        if (!label.IsEmpty)
            DefineLabel(default, AddressSpace.Image);
    }

    void EndModule()
    {
        SkipComment();
        if (!isInModule)
            scanner.Fail("`emod` has no `mod` before it");
        Add(new ModuleEnd());
        isInModule = false;
    }

    void StartSection()
    {
        string name = Encoding.Latin1.GetString(scanner.Word(',').Span);
        if (name.Length == 0)
            scanner.Fail("a section needs a name");
        CheckNameLength(name.Length);
        bool hasFlags = scanner.Peek == ',';
        var kind = ReadSectionFlags(name);
        if (scanner.Problem is not null)
            return;
        if (!sectionsByName.TryGetValue(name, out var opened))
        {
            unit.Sections.Add(sectionsByName[name] = opened = new(name, kind));
            opened.Resume = new(0, opened);
        }
        else if (hasFlags)
        {
            reporter.Warn(
                Warnings.SectionFlags,
                Line,
                $"these flags are ignored, because section `{name}` was opened before",
                listed: "Section flags can only be specified the first time; ignoring duplicate definition");
        }
        section?.Resume = address;
        address = dataAddress = opened.IsConstant ? default : opened.Resume;
        // As in lwasm, a label here has the new address but belongs to the old section.
        if (!label.IsEmpty)
            DefineLabel(address, AddressSpace.Image);
        (section, scope) = (opened, ++scopesMade);
        listed?.Show(Gutter.Address, address, opened);
    }

    SectionKind ReadSectionFlags(string name)
    {
        var kind = name.ToLowerInvariant() switch
        {
            "bss" or ".bss" => SectionKind.Bss,
            "_constant" or "_constants" => SectionKind.Constant,
            _ => SectionKind.Code,
        };
        while (scanner.Take(',') && !scanner.AtBreak)
        {
            switch (Encoding.Latin1.GetString(scanner.Word(',').Span).ToLowerInvariant())
            {
                case "bss":
                    kind |= SectionKind.Bss;
                    break;
                case "!bss":
                    kind &= ~SectionKind.Bss;
                    break;
                case "constant":
                    kind |= SectionKind.Constant;
                    break;
                case "!constant":
                    kind &= ~SectionKind.Constant;
                    break;
                case var flag:
                    scanner.Fail($"`{flag}` is not a section flag", "the flags are bss, !bss, constant and !constant");
                    break;
            }
        }
        return kind;
    }

    void EndSection()
    {
        SkipComment();
        if (section is null)
        {
            scanner.Fail("no section is open here");
            return;
        }
        section.Resume = address;
        (section, scope, address, dataAddress) = (null, ++scopesMade, default, default);
        listed?.Show(Gutter.Address, address);
    }

    /// <summary>The line's label, or else the names in its operand.</summary>
    void ReadLinkedNames(DirectiveKind kind)
    {
        if (!label.IsEmpty)
        {
            Declare(kind, label);
            listed?.HasLabel = false;
            label = default;
            scanner.SkipRest();
            return;
        }
        do
        {
            if (ReadName() is { IsEmpty: false } name)
                Declare(kind, name);
            else
                scanner.Fail($"expected a symbol but found {scanner.Found}");
        }
        while (scanner.Problem is null && scanner.Take(',') && !scanner.AtBreak);
    }

    void Declare(DirectiveKind kind, Slice name)
    {
        if (kind == DirectiveKind.Export)
        {
            symbols.Exports.Add(new(new(name, ScopeOf(name.Span), Line, pragmas), IsAutomatic: false));
            return;
        }
        var external = symbols.Import(name);
        if (kind == DirectiveKind.ExtDep && section is null)
            scanner.Fail("`extdep` must be inside a section");
        else if (kind == DirectiveKind.ExtDep)
            Add(new Deferred(emitter => emitter.DependOn(external)));
    }
}
