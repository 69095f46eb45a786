using System.Buffers;
using System.Buffers.Binary;
using Coco6809.Formats;
using Coco6809.Isa;

namespace Coco6809.Assembler;

/// <summary>Has each statement write its bytes, once every size is chosen.</summary>
sealed class Emitter(Unit unit)
{
    const int AddressSpaceSize = 0x10000;

    readonly ArrayBufferWriter<byte> code = new(4096);
    readonly Evaluator evaluator = unit.Evaluator;
    readonly Postfix postfix = new();
    readonly AbsoluteAddressCheck absoluteAddresses = new(unit);
    readonly HashSet<Section> lostData = [];
    Statement current = null!;
    int moduleStart = -1, lastModuleEnd, moduleOrder;
    long totalSize, relocationBytes;
    bool hasWrapped, hasReportedAddress;

    public Reporter Reporter => unit.Reporter;

    public Layout Layout => unit.Layout;

    public DirectPageCheck DirectPage { get; } = new(unit);

    /// <summary>What has been emitted since the last <c>mod</c> or <c>emod</c>.</summary>
    public ReadOnlySpan<byte> Module => code.WrittenSpan[Math.Max(moduleStart, lastModuleEnd)..];

    public void EmitAll()
    {
        foreach (var statement in unit.Statements)
        {
            current = statement;
            totalSize += statement is Reservation && unit.Format != OutputFormat.Raw && statement.Section is null
                ? 0 : statement.Size;
            if (totalSize > Limits.OutputBytes)
                Reporter.GiveUp(statement.Line, $"the output is over the limit of {Limits.OutputBytes >> 20} MB");
            if (Reporter.HasGivenUp)
                return;
            statement.CodeStart = code.WrittenCount;
            if (!statement.Pragmas.Has(Pragmas.NoOutput) || statement is Deferred)
                statement.Emit(this);
            statement.CodeLength = code.WrittenCount - statement.CodeStart;
            unit.HasGaps |= statement.CodeLength != statement.Size;
            Place(statement);
        }
        unit.Code = code.WrittenMemory;
        DirectPage.Report();
        absoluteAddresses.Report();
    }

    public ReadOnlySpan<byte> CodeOf(Statement statement) =>
        code.WrittenSpan.Slice(statement.CodeStart, statement.CodeLength);

    public void Error(string message, string? hint = null) => Reporter.Error(current.Line, message, hint);

    public void Byte(int value)
    {
        code.GetSpan(1)[0] = (byte)value;
        code.Advance(1);
    }

    public void Bytes(ReadOnlySpan<byte> bytes) => code.Write(bytes);

    public void Opcode(Opcode opcode) => Number(opcode.Code, opcode.Length);

    /// <summary>
    /// Emits a value, or leaves it to the linker. Returns it if it is known, for the caller to check.
    /// </summary>
    public int? Field(Value value, int width)
    {
        value = value.IsConstant ? value : evaluator.Simplify(value);
        if (value.IsConstant && evaluator.Problem is null)
        {
            Number(value.Offset, width);
            return value.Offset;
        }
        if (Resolve(value) is { } terms)
        {
            // The linker works in 16 bits, so of four bytes it fills in the last two.
            Relocate(terms, width == 1 ? RelocationWidth.Byte : RelocationWidth.Word, Math.Max(width - 2, 0));
        }
        Number(0, width);
        return null;
    }

    /// <summary>As <see cref="Field"/>, with a warning if the value does not fit.</summary>
    public int? Data(Value value, int width)
    {
        int? written = Field(value, width);
        if (written is { } number)
            CheckFits(number, width);
        return written;
    }

    public void SwappedWord(Value value)
    {
        if (Field(value, 1) is { } number)
            CheckFits(number, 2);
        var simple = evaluator.Simplify(value);
        Field(
            simple.IsConstant ? new(simple.Offset >> 8) : Value.Combine(RelocationOperator.Divide, value, new(256)), 1);
    }

    /// <summary>The immediate byte of AIM and the like.</summary>
    public void Mask(Value value) => Data(new(Constant(value, "this instruction's mask") ?? 0), 1);

    public void Repeat(Value value, int count)
    {
        value = evaluator.Simplify(value);
        if (!value.IsConstant)
        {
            int errors = Reporter.ErrorCount;
            for (int i = 0; i < Math.Min(count, AddressSpaceSize) && errors == Reporter.ErrorCount; i++)
                Field(value, 1);
        }
        else if (count > 0)
        {
            CheckFits(value.Offset, 1);
            code.GetSpan(count)[..count].Fill((byte)value.Offset);
            code.Advance(count);
        }
    }

    /// <summary>A value that the linker cannot fill in; null after an error.</summary>
    public int? Constant(Value value, string what, string? hint = null)
    {
        value = evaluator.Simplify(value);
        if (value.IsConstant && evaluator.Problem is null)
            return value.Offset;
        if (Resolve(value) is not null)
            Error($"{what} must be known before linking", hint);
        return null;
    }

    /// <summary>How far a target is from the end of the current statement.</summary>
    public Value Distance(Value target) =>
        evaluator.Simplify(target) - (evaluator.Simplify(current.RunAddress) + current.Size);

    int? AddressOf(Statement statement) =>
        evaluator.Simplify(statement.Address) is { IsConstant: true } address ? address.Offset : null;

    public void SetEntry(Value value)
    {
        int entry = Constant(value, "the execution address") ?? 0;
        if (unit.Format != OutputFormat.Flex)
        {
            unit.Entry = entry;
        }
        else if (entry != 0)
        {
            Reporter.Warn(
                Warnings.FlexRecord,
                current.Line,
                $"as in lwasm 4.25, the FLEX file's transfer address is $0000, not ${entry & 0xFFFF:X4}",
                "it is the file's last two bytes");
        }
    }

    public void DependOn(External symbol) => Relocate([symbol.Term], RelocationWidth.None, 0);

    public void StartModule() => moduleStart = code.WrittenCount;

    /// <summary>
    /// In other formats than OS-9's, <c>org</c> may go back to patch a module, so the CRC is that of the memory below
    /// the <c>emod</c>.
    /// </summary>
    public int ModuleCrc()
    {
        if (unit.Format == OutputFormat.Os9)
            return ModuleChecksums.Crc(Module);
        int size = AddressOf(current) is > 0 and < AddressSpaceSize and { } end ? end : AddressSpaceSize;
        if (!evaluator.Spend(size + unit.Statements.Count))
            return 0;
        byte[] memory = new byte[size];
        foreach (var earlier in unit.Statements.TakeWhile(statement => statement != current))
        {
            if (AddressOf(earlier) is >= 0 and { } at && at <= size - earlier.CodeLength)
                CodeOf(earlier).CopyTo(memory.AsSpan(at));
        }
        return ModuleChecksums.Crc(memory);
    }

    public void EndModule()
    {
        if (Module.Length >= AddressSpaceSize && unit.Format == OutputFormat.Os9)
            Error($"the module is {Module.Length} bytes, but its size field holds at most 65535");
        (moduleStart, lastModuleEnd) = (-1, code.WrittenCount);
    }

    /// <summary>Warns if the current statement uses a label's offset in a module as if it were its address.</summary>
    /// <param name="remedy">The instruction to write instead, with <c>{0}</c> for the label.</param>
    public void CheckPositionIndependent(string remedy)
    {
        if (moduleStart >= 0 && unit.Format == OutputFormat.Os9)
            absoluteAddresses.Add(current, moduleOrder, remedy);
    }

    void Number(int value, int width)
    {
        BinaryPrimitives.WriteInt32BigEndian(code.GetSpan(sizeof(int)), value << (32 - 8 * width));
        code.Advance(width);
    }

    // A complement such as ~$80 is negative, and loses nothing but ones. CMOC writes the byte -8 as $FFF8.
    void CheckFits(int value, int width)
    {
        if (width == 4 || value >> (8 * width) is 0 or -1 || value is >= 0xFF80 and <= 0xFFFF)
            return;
        int mask = width == 1 ? 0xFF : 0xFFFF;
        string kept = width == 1 ? $"{value & mask:X2}" : $"{value & mask:X4}";
        Reporter.Warn(
            Warnings.Truncated,
            current.Line,
            $"{Reporter.Show(value)} does not fit in {8 * width} bits, and becomes ${kept}",
            $"if that is meant, write `(...)&${mask:X}`");
    }

    /// <summary>The terms of a value that is no number, or null after reporting why it cannot be linked.</summary>
    RelocationTerm[]? Resolve(Value value)
    {
        if (Reporter.HasGivenUp)
            return null;
        string? problem = evaluator.Problem;
        postfix.Of(value);
        if (postfix.Undefined.Count > 0)
        {
            foreach (var name in postfix.Undefined.DistinctBy(name => name.ToString()))
                ReportUndefined(name);
            return null;
        }
        problem ??= postfix.HasUnknownShift ? "the count of a shift must be known before linking" : null;
        if (problem is not null || postfix.IsTooLong)
            Error(problem ?? "this expression is too complex");
        return problem is null && !postfix.IsTooLong ? postfix.ToArray() : null;
    }

    void ReportUndefined(Reference name)
    {
        if (name.Name.IsEmpty)
            Error("no `!` label follows this `>`");
        else if (Reporter.ReportPasted(current.Line, name.Name))
            return;
        else if (name.Line.Order == current.Line.Order)
            Reporter.Error(current.Line, $"`{name}` is not defined", unit.Symbols.Suggest(name), name.Name);
        else
            Error($"`{name}`, which {name.Line.Location} uses, is not defined", unit.Symbols.Suggest(name));
    }

    void Relocate(RelocationTerm[] terms, RelocationWidth width, int skipped)
    {
        const int Overhead = 3;
        foreach (var term in terms)
            relocationBytes += Overhead + term.Symbol.Length;
        if (relocationBytes > Limits.RelocationBytes)
        {
            Reporter.GiveUp(
                current.Line, $"the references for the linker are over the limit of {Limits.RelocationBytes >> 20} MB");
        }
        current.Section?.Relocations.Add(
            new(current.Section.Size + code.WrittenCount - current.CodeStart + skipped, width, terms));
    }

    void Place(Statement statement)
    {
        if (statement is ModuleHeader)
            moduleOrder = statement.Line.Order;
        if (statement.Section is { } section)
        {
            section.Statements.Add(statement);
            section.Size += statement.Size;
            if (section.Size >= AddressSpaceSize && section.Size - statement.Size < AddressSpaceSize
                && !section.IsConstant)
            {
                Error($"section `{section.Name}` passes 65535 bytes here, the most that an object can hold");
            }
            if (section.IsBss && CodeOf(statement).ContainsAnyExcept((byte)0) && lostData.Add(section))
            {
                Reporter.Warn(
                    Warnings.DataInBss,
                    statement.Line,
                    $"these and any later values in `{section.Name}` are lost, because it is a bss section",
                    "reserve room with `rmb`, and store the values when the program starts");
            }
        }
        else if (statement.CodeLength > 0)
        {
            CheckAddress(statement);
        }
    }

    void CheckAddress(Statement statement)
    {
        if (unit.Format == OutputFormat.Object)
        {
            if (!hasReportedAddress)
                Error("code and data in an object must be inside a section", "write `section code` before this line");
            hasReportedAddress = true;
        }
        else if (AddressOf(statement) is not { } address)
        {
            if (!hasReportedAddress)
                Constant(statement.Address, "this line's address");
            hasReportedAddress = true;
        }
        else if (!hasWrapped && address + statement.Size > AddressSpaceSize && moduleStart < 0)
        {
            hasWrapped = true;
            // A plain file of more than 64K is data, and is not meant to load at its addresses.
            if (unit.Format is OutputFormat.Raw or OutputFormat.Os9 && code.WrittenCount > AddressSpaceSize)
                return;
            Reporter.Warn(Warnings.AddressWraps, statement.Line, "the address passes $FFFF here, and wraps to $0000");
        }
    }
}
