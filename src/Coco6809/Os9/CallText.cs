using System.Text;
using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Isa;

namespace Coco6809.Os9;

/// <summary>A system call and its result in words, with the text that its registers point at.</summary>
static class CallText
{
    const int LongestText = 40;

    public static string Request(SystemCall code, Registers r, Func<int, int> peek)
    {
        string Name() => Quoted(
            r.X, Until(r.X, LongestText, peek, value => value is <= ' ' or >= 0x80, withLast: false), peek, 0x7F);
        string arguments = code switch
        {
            SystemCall.Exit => $"status={r.B}",
            SystemCall.PErr => $"error={r.B}",
            SystemCall.Link or SystemCall.Load or SystemCall.NMLink or SystemCall.NMLoad or SystemCall.UnLoad =>
                $"{Name()} type=${r.A:X2}",
            SystemCall.Fork or SystemCall.Chain => $"{Name()} parameters={Quoted(r.U, r.Y, peek)} pages={r.B}",
            SystemCall.UnLink => $"module=${r.U:X4}",
            SystemCall.Mem => $"size={r.D}",
            SystemCall.Send => $"process={r.A} signal={r.B}",
            SystemCall.Icpt => $"routine=${r.X:X4}",
            SystemCall.Sleep => $"ticks={r.X}",
            SystemCall.Wait or SystemCall.ID or SystemCall.Time => "",
            SystemCall.PrsNam or SystemCall.Delete or SystemCall.MakDir => Name(),
            SystemCall.Open or SystemCall.ChgDir or SystemCall.DeletX or SystemCall.Attach =>
                $"{Name()} mode=${r.A:X2}",
            SystemCall.Create => $"{Name()} mode=${r.A:X2} attributes=${r.B:X2}",
            SystemCall.Dup or SystemCall.Close => $"path={r.A}",
            SystemCall.Seek => $"path={r.A} position={(long)r.X << 16 | (uint)r.U}",
            SystemCall.Read or SystemCall.ReadLn => $"path={r.A} count={r.Y}",
            SystemCall.Write => $"path={r.A} {Quoted(r.X, r.Y, peek)} count={r.Y}",
            SystemCall.WritLn =>
                $"path={r.A} {Quoted(r.X, Until(r.X, r.Y, peek, value => value == '\r', withLast: true), peek)} "
                + $"count={r.Y}",
            SystemCall.GetStt or SystemCall.SetStt => $"path={r.A} {Definitions.StatusName(r.B)}",
            _ => $"D=${r.D:X4} X=${r.X:X4} Y=${r.Y:X4} U=${r.U:X4}",
        };
        return $"{Definitions.CallName((int)code)} {arguments}".TrimEnd();
    }

    public static string Result(SystemCall code, Registers r, Func<int, int> peek) => (r.Cc & ConditionCodes.Carry) != 0
        ? code is SystemCall.CmpNam or SystemCall.SchBit ? "carry set" : Definitions.ErrorText(r.B)
        : code switch
        {
            SystemCall.Link or SystemCall.Load => $"module at ${r.U:X4}",
            SystemCall.Fork or SystemCall.ID => $"process {r.A}",
            SystemCall.Wait => r.A == 0 ? "a signal" : $"process {r.A}, status {r.B}",
            SystemCall.Mem => $"{r.D} bytes",
            SystemCall.Sleep => $"{r.X} ticks left",
            SystemCall.Open or SystemCall.Create or SystemCall.Dup => $"path {r.A}",
            SystemCall.Read or SystemCall.ReadLn => $"{r.Y} bytes {Quoted(r.X, r.Y, peek)}",
            SystemCall.Write or SystemCall.WritLn => $"{r.Y} bytes",
            _ => "ok",
        };

    static int Until(int address, int most, Func<int, int> peek, Func<int, bool> ends, bool withLast)
    {
        for (int length = 0; length < most; length++)
        {
            if (ends(peek(address + length)))
                return withLast || peek(address + length) >= 0x80 ? length + 1 : length;
        }
        return most;
    }

    static string Quoted(int address, int length, Func<int, int> peek, int mask = 0xFF)
    {
        var text = new StringBuilder("\"");
        for (int i = 0; i < Math.Min(length, LongestText); i++)
        {
            text.Append((char)(peek(address + i) & mask) switch
            {
                '\r' => "\\r",
                '\n' => "\\n",
                var special and ('"' or '\\') => $"\\{special}",
                var other and (< ' ' or > '~') => $"\\x{(int)other:X2}",
                var plain => plain.ToString(),
            });
        }
        return text.Append(length > LongestText ? "\"..." : "\"").ToString();
    }
}
