using System.Globalization;
using Coco6809.Debugging.Sessions;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Symbols;
using Coco6809.Text;

namespace Coco6809.Running;

/// <summary>Debug info for a program built elsewhere, from its lwasm listing or its lwlink map.</summary>
static class ForeignSymbols
{
    // A listing's columns: the address, a dot for data, up to eight bytes, then `(file):00012` and the source line.
    const int BytesColumn = 5, FileColumn = 22, NumberColumn = 42, SourceColumn = 56;

    /// <summary>
    /// A listing's lines are those of the listing itself, which holds the source and needs no other file.
    /// </summary>
    /// <param name="images">One module, or a fixed program with its overlays.</param>
    /// <exception cref="HostFileException">The file is neither, or was not made with this program.</exception>
    public static DebugInfo Read(string path, IReadOnlyList<CodeImage> images)
    {
        var lines = SourceText.Lines(InputFile.Read(path));
        return lines.Exists(line => line.StartsWith("Section: ", StringComparison.Ordinal))
            ? FromMap(path, lines, images[0])
            : lines.Exists(IsListed) ? FromListing(path, lines, images)
            : throw new HostFileException($"{path} is neither an lwasm listing nor an lwlink map");
    }

    /// <summary>The name in the first module of a listing; null for any other file.</summary>
    public static string? ModuleName(string path)
    {
        var text = SourceText.Lines(InputFile.Read(path));
        byte[] image = new byte[0x10000];
        foreach (var (index, line) in text.Index().Where(each => IsListed(each.Item) && each.Item[4] != '.').Reverse())
        {
            if (Hex(line[..4]) is { } address && ListedBytes(text, index) is var bytes
                && address + bytes.Length <= image.Length)
                bytes.CopyTo(image, address);
        }
        var header = text.Index().Where(each => IsListed(each.Item)).Select(each => ListedBytes(text, each.Index))
            .FirstOrDefault(bytes => bytes is [0x87, 0xCD, _, _, _, _, ..]);
        header?.CopyTo(image, 0);
        return header is not null && new Os9Module(image).Name is { Length: > 0 } name ? name : null;
    }

    static DebugInfo FromListing(string path, List<string> text, IReadOnlyList<CodeImage> images)
    {
        var module = images[0];
        List<DebugLine> lines = [], reserved = [];
        List<DebugSymbol> labels = [], variables = [];
        List<DebugSection> code = [new("code", AddressSpace.Image, 0, module.Size, lines, labels)];
        HashSet<int> taken = [];
        bool hasBegun =
            !text.Exists(line => IsListed(line) && line[BytesColumn..].StartsWith("87CD", StringComparison.Ordinal));
        foreach (var (index, line) in text.Index())
        {
            if (!IsListed(line) || Hex(line[..4]) is not { } address)
                continue;
            string source = line.Length > SourceColumn ? line[SourceColumn..] : "";
            string[] words = source.Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries);
            string? label = source is [not (' ' or '\t' or '*' or ';'), ..] ? words[0].TrimEnd(':') : null;
            string operation = words.ElementAtOrDefault(label is null ? 0 : 1)?.ToLowerInvariant() ?? "";
            bool isVariable = line[4] == '.' || (module.IsFixed && operation is ['r', 'm', _]);
            // Outside a module, `rmb` only numbers definitions, such as the system's calls.
            if (!isVariable && operation is ['r', 'm', _])
                continue;
            byte[] bytes = isVariable ? [] : ListedBytes(text, index);
            if (module.IsFixed && bytes.Length > 0 && address < MemoryMap.IoPage && !taken.Add(address))
            {
                // An overlay begins. The labels just before its first line are its own.
                var own = labels.AsEnumerable().Reverse().TakeWhile(each => each.Offset == address).ToList();
                labels.RemoveRange(labels.Count - own.Count, own.Count);
                code.Add(new("code", AddressSpace.Image, 0, module.Size, lines = [], labels = own));
                taken = [address];
            }
            int size = !module.IsFixed ? 0
                : isVariable ? Reserved(operation, words.ElementAtOrDefault(label is null ? 1 : 2))
                : MakesData(operation) ? bytes.Length : 0;
            if (isVariable && size > 0)
                reserved.Add(new(address, size, LineKind.Reserved, new(path, index + 1)));
            if (label is null && isVariable)
                variables.Add(new("", address, 0, false, false));
            else if (label is not null && operation is not ("macro" or "equ" or "set"))
                (isVariable ? variables : labels)
                    .Add(new(label, address, size, label.AsSpan().ContainsAny('@', '?'), false));
            // REL has bytes before its module, and Level 2's kernel has some after.
            hasBegun |= bytes is [0x87, 0xCD, ..];
            if (bytes.Length == 0 || !(module.IsFixed || (hasBegun && address < module.Size)))
                continue;
            if (operation is not ("mod" or "emod" or "dts" or "dtb")
                && !(module.IsFixed && address >= MemoryMap.IoPage)
                && !images.Any(image => image.Bytes.AsSpan(Math.Min(address, image.Size)).StartsWith(bytes)))
            {
                throw new HostFileException($"{path}:{index + 1}: these bytes are not in `{module.Name}`; "
                    + "the listing is of another build, or of an object, for which the linker's map is needed");
            }
            int length = Disassembler.Decode(at => bytes.ElementAtOrDefault(at), 0, CpuModel.Hd6309).Length;
            bool isCode = operation == "os9" || (length == bytes.Length && !MakesData(operation));
            lines.Add(new(address, bytes.Length, isCode ? LineKind.Instruction : LineKind.Data, new(path, index + 1)));
        }
        int dataSize = module.IsFixed ? module.Size : module.DataSize;
        var sized = module.IsFixed ? [.. variables] : WithSizes(variables, dataSize);
        return new([.. code,
            new("data", AddressSpace.Data, 0, dataSize, reserved, [.. sized.Where(each => each.Name != "")])]);
    }

    /// <summary>
    /// A listing does not show how much <c>rmb</c> reserves. If that is not a plain number, 1 is taken.
    /// </summary>
    static int Reserved(string operation, string? count) =>
        Math.Clamp(Expression.ParseNumber(count ?? "") ?? 1, 0, 0xFFFF) * (operation == "rmd" ? 2 : operation == "rmq"
            ? 4
            : 1);

    static bool MakesData(string operation) =>
        operation is ['f', 'c' or 'd' or 'q', _] or ['z', 'm', _] or "fill" or "rzb" or "includebin" or "mod" or "emod";

    static byte[] ListedBytes(List<string> text, int index)
    {
        string digits = text[index][BytesColumn..FileColumn].Trim();
        while (++index < text.Count && !IsListed(text[index])
            && text[index].StartsWith("     ", StringComparison.Ordinal))
        {
            digits += text[index].Trim();
        }
        return digits.Length % 2 == 0 && digits.All(char.IsAsciiHexDigit) ? Convert.FromHexString(digits) : [];
    }

    static bool IsListed(string line) =>
        line.Length > NumberColumn && line[FileColumn] == '(' && line[NumberColumn - 1] == ':';

    /// <summary>
    /// A map does not say which section a symbol is in, so it goes in each of its object's that it fits.
    /// </summary>
    static DebugInfo FromMap(string path, List<string> text, CodeImage module)
    {
        List<(string Object, DebugSection Section, List<DebugSymbol> Symbols)> sections = [];
        foreach (string[] words in text.Select(line => line.Split(' ')))
        {
            if (words is ["Section:", var name, .. var owner, "load", "at", var at, "length", var length]
                && Hex(at.TrimEnd(',')) is { } address && Hex(length) is { } size)
            {
                var space = name.Contains("bss", StringComparison.Ordinal) ? AddressSpace.Data : AddressSpace.Image;
                if (space == AddressSpace.Image && address + size > module.Size)
                    throw new HostFileException(
                        $"{path} is not the map of `{module.Name}`: its section {name} ends past the module");
                sections.Add((string.Join(' ', owner), new(name, space, address, size, [], []), []));
            }
            else if (words is ["Symbol:", [not '\\', ..] symbol, .. var from, "=", var number]
                && Hex(number) is { } value
                && sections.Where(each => each.Object == string.Join(' ', from)
                    && (uint)(value - each.Section.Address) < each.Section.Size)
                    .OrderBy(each => each.Section.Space).ToList() is [_, ..] homes)
            {
                foreach (var home in homes)
                    home.Symbols.Add(
                        new(symbol.Split('\\')[0], value - home.Section.Address, 0, symbol.Contains('\\'), false));
            }
        }
        return new([.. sections.Select(each => each.Section with
        {
            Symbols = each.Section.Space == AddressSpace.Data
                ? WithSizes(each.Symbols, each.Section.Size)
                : each.Symbols,
        })]);
    }

    /// <summary>Each variable reaches to the next.</summary>
    static DebugSymbol[] WithSizes(List<DebugSymbol> variables, int end)
    {
        int[] starts = [.. variables.Select(variable => variable.Offset).Append(end).Distinct().Order()];
        int Next(DebugSymbol variable) => starts.ElementAtOrDefault(Array.BinarySearch(starts, variable.Offset) + 1);
        return [.. variables.Select(each => each with { Size = Math.Max(Next(each) - each.Offset, 0) })];
    }

    static int? Hex(string digits) =>
        digits.Length <= 4
            && int.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out int value)
                ? value
                : null;
}
