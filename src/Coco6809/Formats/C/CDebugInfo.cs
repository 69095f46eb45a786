using Coco6809.Symbols;

namespace Coco6809.Formats.C;

/// <summary>Turns the debug info of CMOC's assembly into that of the C that it was made from.</summary>
/// <param name="assemblyPath">What the debug info calls the assembly.</param>
sealed class CDebugInfo(string unit, string assemblyPath, CmocComments comments, CDeclarations declarations)
{
    public DebugInfo From(DebugInfo assembled) =>
        new([.. assembled.Sections.Where(section => section.Space != AddressSpace.Constant).Select(From)]);

    /// <summary>The type that was declared, if it has the size that CMOC gave the variable.</summary>
    static DataType Fitted(DataType? declared, int size, string name) => declared switch
    {
        not null when declared.Size == size => declared,
        { Kind: TypeKind.Array, Size: 0, Element: { Size: > 0 } element } when size % element.Size == 0 =>
            DataType.ArrayOf(element, size / element.Size),
        _ => new(TypeKind.Unknown, name, size),
    };

    static string LabelOf(DebugVariable variable) =>
        variable.Function is null ? $"_{variable.Name}" : $".local.static.{variable.Function}.{variable.Name}";

    DebugSection From(DebugSection section)
    {
        Dictionary<string, DebugSymbol> labels = [];
        foreach (var symbol in section.Symbols)
            labels.TryAdd(symbol.Name, symbol);
        DebugFunction[] functions =
        [
            .. from each in comments.Functions
               where labels.ContainsKey($"_{each.Name}") && labels.ContainsKey($"funcend_{each.Name}")
               let start = labels[$"_{each.Name}"].Offset
               select new DebugFunction(each.Name, start, labels[$"funcend_{each.Name}"].Offset - start, Frame(each)),
        ];
        var variables = Variables(section, labels);
        return section with
        {
            // What an operand names serves the checks of mistakes in addressing, which a compiler does not make.
            Lines =
            [
                .. from line in section.Lines
                   let place = line.Location.File == assemblyPath ? comments.PlaceOf(line.Location.Line) : line.Location
                   where place is not null
                   select line with { Location = place, Operand = null },
            ],
            Symbols =
            [
                .. functions.Select(each => new DebugSymbol(each.Name, each.Offset, 0, false, true)),
                .. variables.Select(each => new DebugSymbol(each.Name, each.Offset ?? 0, each.Type.Size, false, true)),
                .. section.Symbols.Select(each => each with { Size = 0, IsLocal = each.Name != "program_start" }),
            ],
            Unit = unit,
            Functions = functions,
            Variables = variables,
        };
    }

    /// <summary>
    /// CMOC lists one variable of each name, so another of that name is known to be there but not where it is.
    /// </summary>
    List<DebugVariable> Frame(CmocFunction function)
    {
        List<DebugVariable> unplaced = [.. declarations.Locals.GetValueOrDefault(function.Name) ?? []], placed = [];
        foreach (var entry in function.Frame)
        {
            var named = unplaced.FindAll(each => each.Name == entry.Name && each.IsParameter == entry.IsParameter);
            var found = named.Count > 1 ? named.FindAll(each => each.FirstLine == entry.Line) : named;
            if (found.Count > 1)
                continue;
            var declared = found.FirstOrDefault();
            unplaced.RemoveAll(each => ReferenceEquals(each, declared));
            var type = Fitted(declared?.Type, entry.Size, entry.TypeName);
            declared ??= new(entry.Name, type, null) { IsParameter = entry.IsParameter };
            placed.Add(declared with { Type = type, Offset = entry.Offset });
        }
        return [.. placed.Concat(unplaced).OrderBy(each => !each.IsParameter).ThenBy(each => each.FirstLine)];
    }

    /// <summary>CMOC puts a label on each thing that it stores, so a variable reaches to the next label.</summary>
    List<DebugVariable> Variables(DebugSection section, Dictionary<string, DebugSymbol> labels)
    {
        int[] starts = [.. section.Symbols.Select(each => each.Offset).Append(section.Size).Distinct().Order()];
        return
        [
            .. from same in declarations.Statics.GroupBy(LabelOf)
               where labels.ContainsKey(same.Key) && (same.Count() == 1 || same.First().Function is null)
               let declared = same.MaxBy(each => each.Type.Size)
               let offset = labels[same.Key].Offset
               let size = starts.ElementAtOrDefault(Array.BinarySearch(starts, offset) + 1) - offset
               where size > 0
               select declared with { Type = Fitted(declared.Type, size, declared.Type.Name), Offset = offset },
        ];
    }
}
