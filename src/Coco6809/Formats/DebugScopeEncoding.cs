using System.Text.Json;
using Coco6809.Symbols;
using static Coco6809.Formats.DebugJson;

namespace Coco6809.Formats;

/// <summary>What version 2 of the debug side file adds: the functions, variables and types of one unit.</summary>
sealed class DebugScopeEncoding
{
    static readonly string[] Kinds = ["unknown", "signed", "unsigned", "enum", "pointer", "array", "record"];

    readonly List<DataType> types = [];
    readonly Dictionary<DataType, int> indexes = [];

    public static DebugScopeEncoding ReadTypes(JsonElement unit)
    {
        var read = new DebugScopeEncoding();
        if (!Has(unit, "types"))
            return read;
        read.types.AddRange(ReadObjects(unit, "types", type =>
            new DataType((TypeKind)Choice(type, "kind", Kinds), TextOf(type, "name"), Count(type, "size"))));
        foreach (var (type, stored) in read.types.Zip(unit.GetProperty("types").EnumerateArray()))
        {
            type.Element = type.Kind is TypeKind.Pointer or TypeKind.Array ? read.TypeOf(stored) : null;
            type.Members.AddRange(ReadObjects(stored, "members", member => new TypeMember(
                TextOf(member, "name"), Number(member, "number"), type.Kind == TypeKind.Record
                    ? read.TypeOf(member)
                    : null)));
            if (type.Size > 0xFFFF || (type.IsNumber && type.Size is not (1 or 2 or 4)))
                throw new FormatException();
        }
        return read;
    }

    public DebugSection Read(JsonElement stored, DebugSection section) => !Has(stored, "unit") ? section : section with
    {
        Unit = TextOf(stored, "unit"),
        Variables = ReadVariables(stored),
        Functions = ReadObjects(stored, "functions", function => new DebugFunction(
            TextOf(function, "name"), Count(function, "offset"), Count(function, "size"), ReadVariables(function))),
    };

    public void Write(Utf8JsonWriter json, DebugSection section)
    {
        if (section.Unit is null)
            return;
        json.WriteString("unit", section.Unit);
        WriteVariables(json, section.Variables);
        WriteObjects(json, "functions", section.Functions, function =>
        {
            json.WriteString("name", function.Name);
            json.WriteNumber("offset", function.Offset);
            json.WriteNumber("size", function.Size);
            WriteVariables(json, function.Variables);
        });
    }

    /// <summary>Those that have been referred to, and those that they refer to.</summary>
    public void WriteTypes(Utf8JsonWriter json)
    {
        if (types.Count == 0)
            return;
        WriteObjects(json, "types", types, type =>
        {
            json.WriteString("kind", Kinds[(int)type.Kind]);
            json.WriteString("name", type.Name);
            json.WriteNumber("size", type.Size);
            WriteType(json, type.Element);
            WriteObjects(json, "members", type.Members, member =>
            {
                json.WriteString("name", member.Name);
                json.WriteNumber("number", member.Number);
                WriteType(json, member.Type);
            });
        });
    }

    DataType TypeOf(JsonElement owner) => types[Number(owner, "type")];

    List<DebugVariable> ReadVariables(JsonElement owner) => ReadObjects(owner, "variables", variable =>
        new DebugVariable(TextOf(variable, "name"), TypeOf(variable), Has(variable, "offset")
            ? Number(variable, "offset")
            : null)
        {
            Function = Has(variable, "function") ? TextOf(variable, "function") : null,
            FirstLine = Has(variable, "first") ? Number(variable, "first") : 0,
            LastLine = Has(variable, "last") ? Number(variable, "last") : int.MaxValue,
            IsParameter = Flag(variable, "parameter"),
        });

    void WriteVariables(Utf8JsonWriter json, IReadOnlyList<DebugVariable> variables) =>
        WriteObjects(json, "variables", variables, variable =>
        {
            json.WriteString("name", variable.Name);
            WriteType(json, variable.Type);
            if (variable.Offset is { } offset)
                json.WriteNumber("offset", offset);
            if (variable.Function is not null)
                json.WriteString("function", variable.Function);
            if (variable.FirstLine > 0)
            {
                json.WriteNumber("first", variable.FirstLine);
                json.WriteNumber("last", variable.LastLine);
            }
            WriteFlag(json, "parameter", variable.IsParameter);
        });

    void WriteType(Utf8JsonWriter json, DataType? type)
    {
        if (type is null)
            return;
        if (indexes.TryAdd(type, types.Count))
            types.Add(type);
        json.WriteNumber("type", indexes[type]);
    }
}
