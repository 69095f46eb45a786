using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Coco6809.Hardware.Board;

/// <summary>
/// Moves a chip's fields to or from a saved state. A chip lists its fields once, so the two directions cannot differ,
/// and each with its range, so that no state can put it where it could never have got to.
/// </summary>
/// <remarks>
/// Old states must stay readable. To add a field, raise <see cref="StateEnvelope.Version"/> and list the field under a
/// test
/// of <see cref="Version"/>, with a value for older states; to drop one, read past it likewise.
/// </remarks>
sealed class StateCodec
{
    /// <summary>Of ticks or cycles: 160 years, and far from overflowing.</summary>
    public const long LatestTime = 1L << 56;

    readonly BinaryReader? reader;
    readonly BinaryWriter? writer;

    public StateCodec(BinaryReader reader, int version) => (this.reader, Version) = (reader, version);

    public StateCodec(BinaryWriter writer) => (this.writer, Version) = (writer, StateEnvelope.Version);

    /// <summary>Of the format that is being read or written.</summary>
    public int Version { get; }

    public bool IsLoading => reader is not null;

    /// <summary>The machine's time in the state, for the chips that come after the clock.</summary>
    public long Now { get; set; }

    /// <exception cref="InvalidDataException">A state is being loaded, and this does not hold in it.</exception>
    public void Require([DoesNotReturnIf(false)] bool holds, string what)
    {
        if (!holds && IsLoading)
            throw new InvalidDataException($"`{what}` has a value that it cannot have");
    }

    public void Field(ref bool value) => value = Value(value);

    public void Field(ref int value, int most, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value = Value(value, 0, most, name);

    public void Field(ref long value, long most, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        long saved = reader?.ReadInt64() ?? value;
        writer?.Write(value);
        Require(saved >= 0 && saved <= most, name);
        value = saved;
    }

    public void Field(ref string value)
    {
        writer?.Write(value);
        value = reader?.ReadString() ?? value;
    }

    /// <summary>When something will next happen: within a second, or never.</summary>
    public void Due(ref long time, [CallerArgumentExpression(nameof(time))] string name = "")
    {
        Field(ref time, Ticks.Never, name);
        Require(time == Ticks.Never || Math.Abs(time - Now) <= Ticks.PerSecond, name);
    }

    /// <summary>For a value that is no field: writes it and gives it back, or gives the saved one.</summary>
    public int Value(int value, int least, int most, [CallerArgumentExpression(nameof(value))] string name = "")
    {
        writer?.Write(value);
        value = reader?.ReadInt32() ?? value;
        Require(value >= least && value <= most, name);
        return value;
    }

    public bool Value(bool value)
    {
        writer?.Write(value);
        return reader?.ReadBoolean() ?? value;
    }

    public void Bytes(Span<byte> bytes)
    {
        writer?.Write(bytes);
        reader?.ReadExactly(bytes);
    }

    /// <summary>Numbers whose count varies.</summary>
    public void List<T>(List<T> items, int most, [CallerArgumentExpression(nameof(items))] string name = "")
        where T : unmanaged
    {
        int count = Value(items.Count, 0, most, name);
        Require(reader is null || count <= reader.BaseStream.Length, name);
        CollectionsMarshal.SetCount(items, count);
        Bytes(MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(items)));
    }

    /// <summary>For a part that saves and loads itself.</summary>
    public void Part(Action<BinaryWriter> save, Action<BinaryReader> load)
    {
        if (reader is null)
            save(writer!);
        else
            load(reader);
    }
}
