using Coco6809.Symbols;

namespace Coco6809.Debugging.Sessions;

/// <summary>Reads, takes apart and shows values that have a type of C's.</summary>
readonly struct TypedValues(Inspector inspector)
{
    const int MostElements = 32, MostValues = 200, LongestString = 80, Deepest = 8;

    /// <summary>The number of anything that is not a number is its address.</summary>
    public Value At(int address, DataType type)
    {
        address &= 0xFFFF;
        if (!type.IsNumber)
            return new(address, type.Size, address) { Type = type };
        int number = inspector.Read(address, type.Size).Aggregate(0, (high, low) => high << 8 | low);
        int spare = type.Kind is TypeKind.Signed or TypeKind.Enum ? 32 - 8 * type.Size : 0;
        return new(number << spare >> spare, type.Size, address) { Type = type };
    }

    public Value Member(Value record, string name) => record.Type is { Kind: TypeKind.Record } type
        ? type.Members.Find(each => each.Name == name) is { Type: not null } member
            ? At(record.Number + member.Number, member.Type)
            : throw new DebuggerException($"no member `{name}` of {type.Name} is known")
        : throw new DebuggerException($"`.{name}` needs a struct or a union"
            + (record.Type?.Kind == TypeKind.Pointer ? $"; for a pointer, write `->{name}`" : ""));

    public Value Element(Value pointer, int index) => pointer.Type?.Element is { } element
        ? index != 0 && element.Size == 0
            ? throw new DebuggerException($"the size of {element.Name} is not known")
            : At(pointer.Number + index * element.Size, element)
        : throw new DebuggerException($"{pointer.Type?.Name ?? "this"} is not a pointer or an array");

    /// <summary>A sum or a difference that counts in elements; null if neither side is a pointer.</summary>
    public Value? Offset(Value left, string sign, Value right) => (left.Type?.Element, sign, right.Type?.Element) switch
    {
        (not null, "+" or "-", null) => AddressOf(Element(left, sign == "+" ? right.Number : -right.Number)),
        (null, "+", not null) => AddressOf(Element(right, left.Number)),
        ({ Size: > 0 and var size }, "-", not null) => new((left.Number - right.Number) / size),
        _ => null,
    };

    public static Value AddressOf(Value value) => value is { Address: { } address, Type: { } type }
        ? new(address) { Type = DataType.PointerTo(type) }
        : throw new DebuggerException("only a variable has an address");

    public static long NumberOf(Value value) =>
        value.Type?.Kind == TypeKind.Unsigned ? (uint)value.Number : value.Number;

    /// <summary>A record's members, an array's elements, or what a pointer points at.</summary>
    public IEnumerable<(string Name, Value Value)> Parts(Value whole)
    {
        var self = this;
        return whole switch
        {
            { IsUnknown: true } => [],
            { Type: { Kind: TypeKind.Record } type } =>
                type.Members.Select(each => (each.Name, self.At(whole.Number + each.Number, each.Type!))),
            { Type: { Kind: TypeKind.Array, Element.Size: > 0 and var size } type } =>
                Enumerable.Range(0, type.Size / size).Select(index => ($"[{index}]", self.Element(whole, index))),
            { Type: { Kind: TypeKind.Pointer, Element.Size: > 0 }, Number: not 0 } => [("*", Element(whole, 0))],
            _ => [],
        };
    }

    public string Describe(Value value)
    {
        int room = MostValues;
        return Describe(value, 0, ref room);
    }

    static bool IsCharacter(DataType? type) => type is { Kind: TypeKind.Signed or TypeKind.Unsigned, Size: 1 };

    string Describe(Value value, int depth, ref int room)
    {
        room--;
        switch (value.Type)
        {
            case var _ when value.IsUnknown:
                return "<unknown>";
            case { Kind: TypeKind.Pointer, Element: var target }:
                return $"${value.Number:X4}" + (value.Number != 0 && target is { Kind: TypeKind.Signed, Size: 1 }
                    ? $" {Text(value.Number, LongestString)}"
                    : "");
            case { Kind: TypeKind.Enum } type when type.Members.Find(each => (short)each.Number == value.Number)
                is { } named:
                return named.Name;
            case { IsNumber: true } type:
                return $"{NumberOf(value)}"
                    + (IsCharacter(type) && value.Number is >= 0x20 and < 0x7F ? $" '{(char)value.Number}'" : "");
            case { Kind: TypeKind.Array, Size: > 0, Element: { Kind: TypeKind.Signed, Size: 1 } }
                when IsText(inspector.Read(value.Number, Math.Min(value.Size, LongestString))):
                return Text(value.Number, Math.Min(value.Size, LongestString), isWhole: value.Size <= LongestString);
            case { Kind: TypeKind.Array, Size: > 0, Element.Size: > 0 }:
            case { Kind: TypeKind.Record, Members.Count: > 0 }:
                List<string> shown = [];
                foreach (var (name, part) in Parts(value))
                {
                    string label = value.Type.Kind == TypeKind.Record ? $"{name} = " : "";
                    if (room <= 0 || depth == Deepest || (label == "" && shown.Count == MostElements))
                        return $"{{{string.Join(", ", shown.Append("..."))}}}";
                    shown.Add(label + Describe(part, depth + 1, ref room));
                }
                return $"{{{string.Join(", ", shown)}}}";
            default:
                string bytes = Convert.ToHexString(inspector.Read(value.Number, Math.Min(value.Size, MostElements)));
                return $"<{value.Type?.Name} at ${value.Number:X4}{(bytes == "" ? "" : ": ")}{bytes}>";
        }
    }

    /// <summary>An array of characters may as well hold small numbers.</summary>
    static bool IsText(byte[] bytes) =>
        bytes[0] != 0 && bytes.TakeWhile(each => each != 0).All(each => each is >= 0x20 and < 0x7F or 0x0A or 0x0D);

    string Text(int address, int longest, bool isWhole = false)
    {
        byte[] text = [.. inspector.Read(address, longest).TakeWhile(each => each != 0)];
        return "\"" + string.Concat(text.Select(each => each switch
        {
            (byte)'"' or (byte)'\\' => $"\\{(char)each}",
            0x0A => "\\n",
            0x0D => "\\r",
            >= 0x20 and < 0x7F => $"{(char)each}",
            _ => $"\\x{each:X2}",
        })) + (text.Length == longest && !isWhole ? "\"..." : "\"");
    }
}
