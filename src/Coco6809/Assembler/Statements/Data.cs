using Coco6809.Formats;

namespace Coco6809.Assembler;

/// <summary>Bytes that are known as soon as they are read: strings, dates and binary files.</summary>
sealed class Literal : Statement
{
    readonly ReadOnlyMemory<byte> bytes;

    public Literal(ReadOnlyMemory<byte> bytes) => (this.bytes, Size) = (bytes, bytes.Length);

    /// <summary>For <c>fcc</c> under <c>m80ext</c>: byte values after the string.</summary>
    public Literal(ReadOnlyMemory<byte> bytes, Value[] tail) : this(bytes) => (Tail, Size) = (tail, Size + tail.Length);

    Value[] Tail { get; } = [];

    public override void Emit(Emitter emitter)
    {
        emitter.Bytes(bytes.Span);
        foreach (var value in Tail)
            emitter.Data(value, 1);
    }
}

/// <summary><c>fcb</c>, <c>fdb</c> and <c>fqb</c>.</summary>
sealed class DataList : Statement
{
    readonly Value[] values;
    readonly int width;

    public DataList(Value[] values, int width) =>
        (this.values, this.width, Size) = (values, width, values.Length * width);

    /// <summary><c>fdbs</c>: the low byte comes first.</summary>
    public bool IsSwapped { get; init; }

    public override void Emit(Emitter emitter)
    {
        foreach (var value in values)
        {
            if (IsSwapped)
                emitter.SwappedWord(value);
            else
                emitter.Data(value, width);
        }
    }
}

/// <summary>A statement whose size is given by an expression, which may depend on later lines.</summary>
abstract class Block(Value count) : Statement
{
    public override bool TrySettle(Layout layout, bool force)
    {
        if (layout.Known(this, count) is not { } known || Measure(layout, known) is not { } size)
            return false;
        Size = size is < 0 or > Limits.OutputBytes ? 0 : (int)size;
        if (size < 0)
            layout.Reporter.Error(Line, $"the size is {size}, but it cannot be negative");
        else if (size > Limits.OutputBytes)
            layout.Reporter.Error(Line, $"the size is {size} bytes, over the limit of {Limits.OutputBytes >> 20} MB");
        return true;
    }

    /// <summary>Reports why the size cannot be worked out, and takes none.</summary>
    public void Abandon(Layout layout)
    {
        if (TrySettle(layout, force: true))
            return;
        var value = layout.Evaluator.Simplify(count);
        string problem = layout.Evaluator.Problem
            ?? (new Postfix().Of(value).Undefined is [var name, ..] ? $"`{name}` is not defined" : null)
            ?? "this line's size depends on itself, or on an address that only the linker knows";
        layout.Reporter.Error(Line, problem);
        Size = 0;
    }

    protected abstract long? Measure(Layout layout, int count);
}

/// <summary><c>rmb</c> and the like, and a variable of a struct's type.</summary>
sealed class Reservation(Value count, int unit) : Block(count)
{
    /// <summary>Between <c>mod</c> and <c>emod</c>, where it moves only the data address.</summary>
    public bool IsVariable { get; init; }

    public override void Emit(Emitter emitter)
    {
    }

    protected override long? Measure(Layout layout, int count) => (long)count * unit;
}

/// <summary><c>fill</c>, and <c>zmb</c> and the like.</summary>
sealed class Fill(Value count, int unit, Value filler) : Block(count)
{
    public override void Emit(Emitter emitter) => emitter.Repeat(filler, Size);

    protected override long? Measure(Layout layout, int count) => (long)count * unit;
}

sealed class Alignment(Value boundary, Value filler) : Block(boundary)
{
    public override void Emit(Emitter emitter)
    {
        // A variable area is padded without being given values.
        if (Section is not { Kind: not SectionKind.Code })
            emitter.Repeat(filler, Size);
    }

    protected override long? Measure(Layout layout, int count)
    {
        if (count < 1)
        {
            layout.Reporter.Error(Line, $"cannot align to a multiple of {count}");
            return 0;
        }
        var root = Address.Node is Anchor anchor ? anchor.Root : Address.Node;
        int? address = layout.Known(this, root is Section ? Address - new Value(0, root) : Address);
        return address is null ? null : (count - (address % (long)count)) % count;
    }
}

/// <summary><c>mod</c>.</summary>
sealed class ModuleHeader : Statement
{
    readonly Value[] fields;

    /// <param name="fields">Size, name, type and attributes, and then perhaps the entry and the data size.</param>
    public ModuleHeader(Value[] fields) => (this.fields, Size) = (fields, fields.Length == 4 ? 9 : 13);

    public override void Emit(Emitter emitter)
    {
        emitter.StartModule();
        emitter.Bytes([0x87, 0xCD]);
        for (int i = 0; i < fields.Length; i++)
        {
            emitter.Data(fields[i], i is 2 or 3 ? 1 : 2);
            if (i == 3)
                emitter.Byte(ModuleChecksums.Parity(emitter.Module));
        }
    }
}

/// <summary><c>emod</c>.</summary>
sealed class ModuleEnd : Statement
{
    public ModuleEnd() => Size = 3;

    public override void Emit(Emitter emitter)
    {
        int crc = emitter.ModuleCrc();
        emitter.Bytes([(byte)(crc >> 16), (byte)(crc >> 8), (byte)crc]);
        emitter.EndModule();
    }
}

/// <summary>A line of no size that needs the finished symbol table, or the bytes emitted before it.</summary>
sealed class Deferred : Statement
{
    readonly Action<Emitter> action;

    public Deferred(Action<Emitter> action) => (this.action, Size) = (action, 0);

    public override void Emit(Emitter emitter) => action(emitter);
}
