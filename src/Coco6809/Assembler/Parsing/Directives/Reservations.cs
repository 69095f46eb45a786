using System.Text;
using Coco6809.Symbols;

namespace Coco6809.Assembler;

/// <summary><c>rmb</c> and its like, and structs, which are patterns of them.</summary>
sealed class Reservations(
    Unit unit, CurrentLine line, LocationCounter counter, Labels labels, ExpressionReader expressions,
    SourceStack sources)
{
    readonly Scanner scanner = line.Scanner;
    readonly Reporter reporter = unit.Reporter;
    readonly NameTable<Structure> structures = new();
    Structure? openStructure;

    public bool IsInStructure => openStructure is not null;

    public static bool IsAllowedInStructure(Keyword keyword) => keyword is Directive
    {
        Kind: (>= DirectiveKind.ReserveBytes and <= DirectiveKind.EndStruct) or DirectiveKind.Ignored
            or >= DirectiveKind.IfZero,
    };

    public void Read(DirectiveKind kind)
    {
        if (kind == DirectiveKind.Struct)
            StartStructure();
        else if (kind == DirectiveKind.EndStruct)
            EndStructure();
        else
            ReadReservation(1 << (kind - DirectiveKind.ReserveBytes));
    }

    public bool IsStructure(Slice name) => structures.Find(name.Span) is not null;

    /// <summary>Reserves a variable of the struct that has this name. False if none has.</summary>
    public bool TryInstantiate(Slice name)
    {
        if (structures.Find(name.Span) is not { } type)
            return false;
        unit.Names?.Add(line.Source, name, type, NameRole.Use);
        Instantiate(type);
        return true;
    }

    public void WarnIfOpen()
    {
        if (openStructure is not null)
            reporter.Warn(Warnings.UnbalancedBlock, openStructure.Definition, "this struct has no `endstruct`");
    }

    void ReadReservation(int unitSize)
    {
        if (openStructure is null)
            Reserve(expressions.Read(), unitSize, counter.DataAddress, LabelAddress());
        else
            AddField((long)(expressions.ReadKnown("the size of a field") ?? 0) * unitSize, null);
    }

    void Reserve(Value count, int unitSize, Value at, Value labelled)
    {
        // Definition files have thousands of these, which need no statement since they only number constants.
        if (counter.ReservedSpace == AddressSpace.Constant && line.Listed is null && counter.Phased is null
            && count is { IsConstant: true, Offset: >= 0 and <= ushort.MaxValue })
        {
            counter.Address += count.Offset * unitSize;
            counter.DataAddress += count.Offset * unitSize;
        }
        else
        {
            counter.Add(new Reservation(count, unitSize) { IsVariable = counter.IsInModule });
        }
        line.Listed?.Show(counter.IsInModule ? Gutter.Variable : Gutter.Address, at);
        if (!line.Label.IsEmpty)
            labels.DefineLabel(labelled, counter.ReservedSpace);
    }

    /// <summary>
    /// Outside a module, 4.24 gives a label on <c>rmb</c> the data address, and 4.25 that of any label.
    /// </summary>
    Value LabelAddress()
    {
        if (counter.IsInModule || counter.DataAddress == counter.Here || line.Label.IsEmpty)
            return counter.DataAddress;
        if (unit.IsAs425)
            return counter.Here;
        bool isPhased = counter.Phased is not null;
        reporter.Warn(
            isPhased ? Warnings.PhaseReserve : Warnings.LwtoolsVersion,
            line.Source,
            isPhased
                ? "this label gets the load address as in LWTOOLS 4.24; in 4.25 it gets that of the `phase`"
                : "this label gets the data address as in LWTOOLS 4.24; in 4.25 it gets the code address",
            isPhased ? $"put the label on a line of its own, or set {Lwtools.Variable}=4.25" : "put an `org` before it",
            marked: line.Label);
        return counter.DataAddress;
    }

    void StartStructure()
    {
        scanner.SkipComment();
        line.Listed?.HasLabel = false;
        var name = line.TakeLabel("struct");
        if (openStructure is not null)
            scanner.Fail($"`{openStructure}` has no `endstruct` before this struct");
        else if (structures.Find(name.Span) is { } earlier)
            scanner.Fail($"struct `{earlier}` is already defined at {earlier.Definition.Location}", marked: name);
        else if (!name.IsEmpty)
            Record(openStructure = new(name, line.Source));
    }

    void EndStructure()
    {
        scanner.SkipComment();
        if (openStructure is not { } ended)
        {
            reporter.Warn(
                Warnings.UnbalancedBlock,
                line.Source,
                "no struct is open here",
                "a section ends with `endsect`",
                "ENDSTRUCT without STRUCT");
            return;
        }
        openStructure = null;
        structures.Add(ended);
        if (line.Label.IsEmpty)
            line.Listed?.Show(Gutter.Field, new(ended.Size));
        DefineFields(ended.Name, ended, default, AddressSpace.Constant, unit.Names is null ? null : [ended]);
    }

    void AddField(long size, Structure? type)
    {
        var owner = openStructure!;
        line.Listed?.Show(Gutter.Field, new(owner.Size));
        if (size < 0 || owner.Size + size > Limits.OutputBytes)
            scanner.Fail($"a field cannot be {size} bytes long");
        else if (line.Label.IsEmpty)
            owner.Fields.Add(new(Encoding.ASCII.GetBytes($"____{owner.Size}"), owner.Size, (int)size, type));
        else if (labels.IsValidName(line.Label))
            owner.Fields.Add(Record(new StructureField(line.Label, owner.Size, (int)size, type)));
        owner.Size += scanner.Problem is null ? (int)size : 0;
        line.Label = default;
    }

    T Record<T>(T defined) where T : Named
    {
        unit.Names?.Add(line.Source, defined.Name, defined, NameRole.Definition);
        return defined;
    }

    void Instantiate(Structure type)
    {
        var name = line.Label;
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
            var at = counter.IsInModule ? counter.DataAddress : counter.Here;
            if (labels.IsValidName(name))
            {
                // The variable is not defined yet, but its name and scope will lead to it.
                Named[]? parts = unit.Names is null
                    ? null
                    : [new Symbol(name, line.Source, at) { Scope = labels.ScopeOf(name.Span) }];
                DefineFields(name, type, at, counter.ReservedSpace, parts);
            }
            Reserve(new(type.Size), 1, at, at);
        }
    }

    /// <param name="parts">What each word of the name stands for, if names are recorded.</param>
    void DefineFields(Slice name, Structure type, Value at, AddressSpace space, Named[]? parts)
    {
        foreach (var field in type.Fields)
        {
            byte[] path = [.. name.Span, (byte)'.', .. field.Name.Span];
            if (!sources.Spend(path.Length))
                return;
            Named[]? longer = parts is null ? null : [.. parts, field];
            var symbol = labels.Define(path, at + field.Offset, space);
            unit.Names?.Compose(symbol, 0, longer!);
            if (field.Type is not null)
                DefineFields(path, field.Type, at + field.Offset, space, longer);
        }
        var start = "sizeof{"u8;
        var size = labels.Define((byte[])[.. start, .. name.Span, (byte)'}'], new(type.Size), AddressSpace.Constant);
        unit.Names?.Compose(size, start.Length, parts!);
    }
}
