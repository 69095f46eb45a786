using Coco6809.Cpu;
using Coco6809.Isa;
using Coco6809.Os9.Io;

namespace Coco6809.Os9.Checks;

enum Use
{
    /// <summary>The call acts on every byte.</summary>
    Input,

    /// <summary>The same, up to a CR.</summary>
    Line,

    /// <summary>The same, up to the end of a name or a pathlist.</summary>
    Name,

    /// <summary>It copies the bytes, or looks at only some of them.</summary>
    Copy,

    /// <summary>It sets them.</summary>
    Output,

    /// <summary>It sets as many of them as it returns in Y.</summary>
    Received,
}

/// <summary>Memory that a system call is pointed at.</summary>
readonly record struct Buffer(Use Use, Holder Pointer, int Length = ushort.MaxValue, int Offset = 0);

/// <summary>What a system call does with its caller's registers and memory, on either kind of system.</summary>
/// <param name="Reads">The registers that it acts on, besides those that point at buffers, by their letters.</param>
/// <param name="Writes">Those that it sets when it succeeds.</param>
readonly record struct CallEffects(string Reads, string Writes, params Buffer[] Buffers)
{
    const int Packet = 32;

    static readonly Buffer NameAtX = new(Use.Name, Holder.X);

    public static CallEffects Of(SystemCall call, in Registers r) => call switch
    {
        SystemCall.Link => new("A", "ABXYU", NameAtX),
        SystemCall.Load => new("", "ABXYU", NameAtX),
        SystemCall.NMLink => new("A", "ABXY", NameAtX),
        SystemCall.NMLoad => new("", "ABXY", NameAtX),
        SystemCall.UnLink => new("U", ""),
        SystemCall.UnLoad => new("A", "X", NameAtX),
        SystemCall.Fork or SystemCall.Chain => new("ABY", "AX", NameAtX, new(Use.Copy, Holder.U, r.Y)),
        SystemCall.Wait => new("", "AB"),
        SystemCall.Exit or SystemCall.PErr => new("B", ""),
        SystemCall.Mem => new("AB", "ABY"),
        SystemCall.Send or SystemCall.SPrior => new("AB", ""),
        SystemCall.Icpt => new("X", ""),
        SystemCall.Sleep => new("X", "X"),
        SystemCall.ID => new("", "AY"),
        SystemCall.SSWI => new("AX", ""),
        SystemCall.SUser => new("Y", ""),
        SystemCall.PrsNam => new("", "ABXY", NameAtX),
        SystemCall.CmpNam => new("B", "", new Buffer(Use.Copy, Holder.X, 1), new Buffer(Use.Copy, Holder.Y, 1)),
        SystemCall.SchBit => new("ABYU", "ABY", new Buffer(Use.Copy, Holder.X, r.U - r.X)),
        SystemCall.AllBit or SystemCall.DelBit =>
            new("ABY", "", new Buffer(Use.Output, Holder.X, r.Y == 0 ? 0 : (r.D % 8 + r.Y + 7) / 8, r.D / 8)),
        SystemCall.Time => new("", "", new Buffer(Use.Output, Holder.X, 6)),
        SystemCall.STime => new("", "", new Buffer(Use.Input, Holder.X, 6)),
        SystemCall.CRC => new(
            "Y", "", new(Use.Input, Holder.X, r.Y), new(Use.Input, Holder.U, 3), new(Use.Output, Holder.U, 3)),
        SystemCall.GPrDsc => new("A", "", new Buffer(Use.Output, Holder.X, 512)),
        SystemCall.GBlkMp => new("", "ABY", new Buffer(Use.Received, Holder.X)),
        SystemCall.GModDr => new("", "YU", new Buffer(Use.Output, Holder.X, 2048)),
        SystemCall.CpyMem => new("ABXY", "", new Buffer(Use.Output, Holder.U, r.Y)),
        SystemCall.Alarm when r.D == 2 => new("AB", "AB", new Buffer(Use.Output, Holder.X, 6)),
        SystemCall.AllRAM => new("B", "AB"),
        SystemCall.DelRAM => new("BX", ""),
        SystemCall.MapBlk => new("BX", "U"),
        SystemCall.ClrBlk => new("BU", ""),
        SystemCall.Attach => new("", "XU", NameAtX),
        SystemCall.Dup => new("A", "A"),
        SystemCall.Create => new("A", "AX", NameAtX),
        SystemCall.Open => new("A", "AX", NameAtX),
        SystemCall.MakDir => new("B", "X", NameAtX),
        SystemCall.ChgDir or SystemCall.DeletX => new("A", "X", NameAtX),
        SystemCall.Delete => new("", "X", NameAtX),
        SystemCall.Seek => new("AXU", ""),
        SystemCall.Read or SystemCall.ReadLn => new("AY", "Y", new Buffer(Use.Received, Holder.X, r.Y)),
        SystemCall.Write => new("AY", "Y", new Buffer(Use.Input, Holder.X, r.Y)),
        SystemCall.WritLn => new("AY", "Y", new Buffer(Use.Line, Holder.X, r.Y)),
        SystemCall.Close => new("A", ""),
        SystemCall.GetStt => GetStatus(r),
        SystemCall.SetStt => SetStatus(r),
        _ => new("", "ABXYU"),
    };

    static CallEffects GetStatus(in Registers r) => (StatusCode)r.B switch
    {
        StatusCode.Opt or StatusCode.DevNm => new("AB", "", new Buffer(Use.Output, Holder.X, Packet)),
        StatusCode.FD => new("AB", "", new Buffer(Use.Output, Holder.X, Math.Min(r.Y, 256))),
        StatusCode.FDInf => new("ABU", "", new Buffer(Use.Output, Holder.X, r.Y & 0xFF)),
        StatusCode.Size or StatusCode.Pos => new("AB", "XU"),
        StatusCode.Ready or StatusCode.EOF => new("AB", "B"),
        (StatusCode)0x89 => new("AB", "", new Buffer(Use.Output, Holder.X, Packet)), // SS.Mouse
        (StatusCode)0x91 => new("AB", "", new Buffer(Use.Output, Holder.X, 16)), // SS.Palet
        _ => new("AB", "ABXYU"),
    };

    static CallEffects SetStatus(in Registers r) => (StatusCode)r.B switch
    {
        StatusCode.Opt => new("AB", "", new Buffer(Use.Copy, Holder.X, 1)),
        StatusCode.FD => new("AB", "", new Buffer(Use.Copy, Holder.X, 16)),
        StatusCode.Size => new("ABXU", ""),
        _ => new("AB", "ABXYU"),
    };
}
