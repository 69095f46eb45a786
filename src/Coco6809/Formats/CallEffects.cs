namespace Coco6809.Formats;

enum BufferUse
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
readonly record struct CallBuffer(BufferUse Use, char Pointer, int Length = ushort.MaxValue, int Offset = 0);

/// <summary>The registers on which it depends what a call reads and writes.</summary>
readonly record struct CallRegisters(int D, int X, int Y, int U)
{
    public int B => D & 0xFF;
}

/// <summary>What a system call does with its caller's registers and memory, on either kind of system.</summary>
/// <param name="Reads">The registers that it acts on, besides those that point at buffers, by their letters.</param>
/// <param name="Writes">Those that it sets when it succeeds.</param>
readonly record struct CallEffects(string Reads, string Writes, params CallBuffer[] Buffers)
{
    const int Packet = 32;

    static readonly CallBuffer NameAtX = new(BufferUse.Name, 'X');

    /// <summary>
    /// Whether a program that goes on after the call has failed would use a result that it never got.
    /// </summary>
    public static bool MustBeTested(SystemCall call) => call is SystemCall.Link or SystemCall.Load or SystemCall.NMLink
        or SystemCall.NMLoad or SystemCall.Fork or SystemCall.AllRAM or SystemCall.MapBlk or SystemCall.Attach
        or SystemCall.Create or SystemCall.Open or SystemCall.Read or SystemCall.ReadLn;

    public static CallEffects Of(SystemCall call, CallRegisters r) => call switch
    {
        SystemCall.Link => new("A", "ABXYU", NameAtX),
        SystemCall.Load => new("", "ABXYU", NameAtX),
        SystemCall.NMLink => new("A", "ABXY", NameAtX),
        SystemCall.NMLoad => new("", "ABXY", NameAtX),
        SystemCall.UnLink => new("U", ""),
        SystemCall.UnLoad => new("A", "X", NameAtX),
        SystemCall.Fork or SystemCall.Chain => new("ABY", "AX", NameAtX, new(BufferUse.Copy, 'U', r.Y)),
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
        SystemCall.CmpNam =>
            new("B", "", new CallBuffer(BufferUse.Copy, 'X', 1), new CallBuffer(BufferUse.Copy, 'Y', 1)),
        SystemCall.SchBit => new("ABYU", "ABY", new CallBuffer(BufferUse.Copy, 'X', r.U - r.X)),
        SystemCall.AllBit or SystemCall.DelBit =>
            new("ABY", "", new CallBuffer(BufferUse.Output, 'X', r.Y == 0 ? 0 : (r.D % 8 + r.Y + 7) / 8, r.D / 8)),
        SystemCall.Time => new("", "", new CallBuffer(BufferUse.Output, 'X', 6)),
        SystemCall.STime => new("", "", new CallBuffer(BufferUse.Input, 'X', 6)),
        SystemCall.CRC => new(
            "Y", "", new(BufferUse.Input, 'X', r.Y), new(BufferUse.Input, 'U', 3), new(BufferUse.Output, 'U', 3)),
        SystemCall.GPrDsc => new("A", "", new CallBuffer(BufferUse.Output, 'X', 512)),
        SystemCall.GBlkMp => new("", "ABY", new CallBuffer(BufferUse.Received, 'X')),
        SystemCall.GModDr => new("", "YU", new CallBuffer(BufferUse.Output, 'X', 2048)),
        SystemCall.CpyMem => new("ABXY", "", new CallBuffer(BufferUse.Output, 'U', r.Y)),
        SystemCall.Alarm when r.D == 2 => new("AB", "AB", new CallBuffer(BufferUse.Output, 'X', 6)),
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
        SystemCall.Read or SystemCall.ReadLn => new("AY", "Y", new CallBuffer(BufferUse.Received, 'X', r.Y)),
        SystemCall.Write => new("AY", "Y", new CallBuffer(BufferUse.Input, 'X', r.Y)),
        SystemCall.WritLn => new("AY", "Y", new CallBuffer(BufferUse.Line, 'X', r.Y)),
        SystemCall.Close => new("A", ""),
        SystemCall.GetStt => GetStatus(r),
        SystemCall.SetStt => SetStatus(r),
        _ => new("", "ABXYU"),
    };

    static CallEffects GetStatus(CallRegisters r) => (StatusCode)r.B switch
    {
        StatusCode.Opt or StatusCode.DevNm => new("AB", "", new CallBuffer(BufferUse.Output, 'X', Packet)),
        StatusCode.FD => new("AB", "", new CallBuffer(BufferUse.Output, 'X', Math.Min(r.Y, 256))),
        StatusCode.FDInf => new("ABU", "", new CallBuffer(BufferUse.Output, 'X', r.Y & 0xFF)),
        StatusCode.Size or StatusCode.Pos => new("AB", "XU"),
        StatusCode.Ready or StatusCode.EOF => new("AB", "B"),
        (StatusCode)0x89 => new("AB", "", new CallBuffer(BufferUse.Output, 'X', Packet)), // SS.Mouse
        (StatusCode)0x91 => new("AB", "", new CallBuffer(BufferUse.Output, 'X', 16)), // SS.Palet
        _ => new("AB", "ABXYU"),
    };

    static CallEffects SetStatus(CallRegisters r) => (StatusCode)r.B switch
    {
        StatusCode.Opt => new("AB", "", new CallBuffer(BufferUse.Copy, 'X', 1)),
        StatusCode.FD => new("AB", "", new CallBuffer(BufferUse.Copy, 'X', 16)),
        StatusCode.Size => new("ABXU", ""),
        _ => new("AB", "ABXYU"),
    };
}
