using System.Text;
using Coco6809.Formats;
using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary>OS-9 modules, and the sections, exports and imports of objects.</summary>
sealed class LinkageDirectives(
    Unit unit, CurrentLine line, LocationCounter counter, Labels labels, ExpressionReader expressions,
    SourceStack sources)
{
    readonly Scanner scanner = line.Scanner;
    readonly Reporter reporter = unit.Reporter;
    readonly SymbolTable symbols = unit.Symbols;
    readonly Dictionary<string, Section> sectionsByName = [];
    SourceLine moduleLine;

    /// <summary>The module's size is written as 0, so it is a piece that another tool will finish.</summary>
    bool isFragment;

    /// <summary>In other formats, <c>mod</c> and <c>emod</c> only emit a header and a CRC.</summary>
    bool MakesModules => unit.Format == OutputFormat.Os9;

    public void Read(Directive directive)
    {
        var kind = directive.Kind;
        if (kind == DirectiveKind.Mod && unit.Options.Format == OutputFormat.ModuleOrObject
            && unit.Format != OutputFormat.Os9)
        {
            sources.HasEnded = unit.WantsModule = true;
        }
        else if (kind == DirectiveKind.Os9 && unit.Format is OutputFormat.Os9 or OutputFormat.Object)
            counter.Add(
                new ImmediateInstruction(((Mnemonic)Keywords.Find("swi2"u8)!).First!, expressions.ReadOperand(), 1));
        else if (kind == DirectiveKind.Os9)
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

    public void WarnIfOpen()
    {
        if (counter.IsInModule && !isFragment && reporter.ErrorCount == 0)
        {
            reporter.Warn(
                Warnings.MissingEmod, moduleLine, "this module has no `emod`, so it gets no CRC and will not load");
        }
    }

    void RejectOutsideObject(Directive directive)
    {
        line.Label = default;
        bool wasChosen = unit.Options.Format == OutputFormat.ModuleOrObject;
        scanner.Fail(
            $"`{directive}` is only for objects",
            wasChosen ? "a source with `mod` is not linked" : "assemble with --obj");
    }

    void StartModule()
    {
        if (counter.IsInModule)
        {
            scanner.Fail($"the module at {moduleLine.Location} has no `emod` before this `mod`");
            return;
        }
        (counter.Address, counter.DataAddress, counter.IsInModule, moduleLine) =
            (default, default, MakesModules, line.Source);
        line.Listed?.Show(Gutter.Address, counter.Address);
        WarnOfFormat("mod");
        var fields = expressions.ReadList();
        isFragment = fields[0] == default;
        if (fields.Length is not (4 or 6))
        {
            scanner.Fail(
                $"`mod` takes 4 or 6 values, not {fields.Length}",
                "they are size,name,type,attributes[,entry,data size]");
            counter.IsInModule = false;
        }
        counter.Add(new ModuleHeader(fields));
        if (!line.Label.IsEmpty)
            labels.DefineLabel(default, AddressSpace.Image);
    }

    void EndModule()
    {
        scanner.SkipComment();
        if (!counter.IsInModule && MakesModules)
            scanner.Fail("`emod` has no `mod` before it");
        WarnOfFormat("emod");
        counter.Add(new ModuleEnd());
        counter.IsInModule = false;
    }

    void WarnOfFormat(string directive)
    {
        if (!MakesModules && !unit.IsAs425)
        {
            reporter.Warn(
                Warnings.ModuleFormat,
                line.Source,
                $"`{directive}` is for OS-9 modules, but in this format `rmb` and `org` move the code",
                $"assemble with --format=os9, or set {Lwtools.Variable}=4.25 if this is meant");
        }
    }

    void StartSection()
    {
        string name = Encoding.Latin1.GetString(scanner.Word(',').Span);
        if (name.Length == 0)
            scanner.Fail("a section needs a name");
        scanner.CheckNameLength(name.Length);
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
                line.Source,
                $"these flags are ignored, because section `{name}` was opened before",
                listed: "Section flags can only be specified the first time; ignoring duplicate definition");
        }
        counter.Section?.Resume = counter.Address;
        counter.Address = counter.DataAddress = opened.IsConstant ? default : opened.Resume;
        // As in lwasm, a label here has the new address but belongs to the old section.
        if (!line.Label.IsEmpty)
            labels.DefineLabel(counter.Address, AddressSpace.Image);
        counter.Section = opened;
        labels.StartScope();
        line.Listed?.Show(Gutter.Address, counter.Address, opened);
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
        scanner.SkipComment();
        if (counter.Section is null)
        {
            scanner.Fail("no section is open here");
            return;
        }
        counter.Section.Resume = counter.Address;
        (counter.Section, counter.Address, counter.DataAddress) = (null, default, default);
        labels.StartScope();
        line.Listed?.Show(Gutter.Address, counter.Address);
    }

    /// <summary>The line's label, or else the names in its operand.</summary>
    void ReadLinkedNames(DirectiveKind kind)
    {
        if (!line.Label.IsEmpty)
        {
            Declare(kind, line.Label);
            line.Listed?.HasLabel = false;
            line.Label = default;
            scanner.SkipRest();
            return;
        }
        do
        {
            if (scanner.Name() is { IsEmpty: false } name)
                Declare(kind, name);
            else
                scanner.Expected("a symbol");
        }
        while (scanner.Problem is null && scanner.Take(',') && !scanner.AtBreak);
    }

    void Declare(DirectiveKind kind, Slice name)
    {
        int scope = labels.ScopeOf(name.Span);
        unit.Names?.Add(line.Source, name, scope, kind == DirectiveKind.Export ? NameRole.Export : NameRole.Import);
        if (kind == DirectiveKind.Export)
        {
            symbols.Exports.Add(new(new(name, scope, line.Source, line.Pragmas), IsAutomatic: false));
            return;
        }
        var external = symbols.Import(name, line.Source);
        if (kind == DirectiveKind.ExtDep && counter.Section is null)
            scanner.Fail("`extdep` must be inside a section");
        else if (kind == DirectiveKind.ExtDep)
            counter.Add(new Deferred(emitter => emitter.DependOn(external)));
    }
}
