using System.Text;
using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Isa;
using Coco6809.Text;
using CsCheck;

namespace Coco6809.Tests.Assembler;

public class SourceRecoveryTests
{
    static readonly Gen<byte[]> Bytes = Gen.Byte.Array[0, 200];

    [Theory]
    [InlineData(CpuModel.Mc6809)]
    [InlineData(CpuModel.Hd6309)]
    internal void Every_opcode_and_postbyte_assembles_back(CpuModel cpu)
    {
        var source = new StringBuilder(" org $1000\n");
        List<byte> expected = [];
        foreach (var opcode in InstructionTable.All)
        {
            // One instruction of each kind is enough to try every postbyte with.
            bool isSample = opcode.Code is 0xA6 or 0x1F or 0x34 or 0x37 or 0x1138 or 0x1130 or 0x26;
            foreach (int postbyte in isSample ? Enumerable.Range(0, 256) : [0x12])
            {
                byte[] bytes = Convert.FromHexString($"{opcode.Code:X2}{postbyte:X2}008501");
                int address = 0x1000 + expected.Count;
                if (Disassembler.Decode(
                    at => bytes[at - address], address, cpu) is not { Reassembles: true } instruction)
                {
                    continue;
                }
                source.Append($" {instruction.Text}\n");
                expected.AddRange(bytes[..instruction.Length]);
            }
        }
        Assert.InRange(expected.Count, 2500, 9000);
        Assert.Equal(
            Convert.ToHexString([.. expected]),
            Assembled.Hex(cpu == CpuModel.Mc6809 ? "raw 6809" : "raw", $"{source}"));
    }

    [Theory]
    [InlineData("A69C10", CpuModel.Mc6809, "lda     [<$1013,pcr]", 3, 0x1013, true)]
    [InlineData("1027FFFC", CpuModel.Mc6809, "lbeq    $1000", 4, 0x1000, true)]
    [InlineData("0112", CpuModel.Mc6809, "neg     <$12", 2, null, false)]
    [InlineData("011234", CpuModel.Hd6309, "oim     #$12,<$34", 3, null, true)]
    [InlineData("A687", CpuModel.Mc6809, "lda     e,x", 2, null, false)]
    [InlineData("1F81", CpuModel.Mc6809, "tfr     a,x", 2, null, false)]
    [InlineData("1012", CpuModel.Mc6809, "nop", 2, null, false)]
    [InlineData("15", CpuModel.Hd6309, "fcb     $15", 1, null, false)]
    internal void One_instruction_is_decoded(
        string hex, CpuModel cpu, string text, int length, int? target, bool isDocumented)
    {
        var decoded = Disassembler.Decode(address => Convert.FromHexString(hex)[address - 0x1000], 0x1000, cpu);
        Assert.Equal(
            (text, length, target, isDocumented), (decoded.Text, decoded.Length, decoded.Target, decoded.IsDocumented));
    }

    [Fact]
    public void Any_raw_binary_comes_back() => Gen.Select(Bytes, Gen.OneOf(0, 0x80, 0x8000, 0xFFC0)).Seeded().Sample(
        (bytes, origin) => ComesBack(bytes, new(OutputFormat.Raw, origin)), iter: 500, threads: 1);

    [Fact]
    public void Any_disk_basic_binary_comes_back() =>
        Gen.Select(Gen.Select(Gen.OneOf(0, 0x100, 0x140, 0xFFF0), Bytes).Array[1, 3], Gen.Byte.Array[0, 1])
        .Seeded().Sample(
            (blocks, padding) =>
            {
                var file = blocks.SelectMany(block => (byte[])
                    [0, 0, (byte)block.Item2.Length, (byte)(block.Item1 >> 8), (byte)block.Item1, .. block.Item2]);
                return ComesBack([.. file, 0xFF, 0, 0, 1, 0, .. padding], new());
            },
            iter: 300,
            threads: 1);

    [Fact]
    public void Any_modules_come_back_sound_or_not() =>
        Gen.Select(
            Bytes,
            Gen.OneOf<byte>(0x11, 0xE1, 0xF1, 0x40),
            Gen.Byte[0, 40],
            Gen.Byte[0, 40],
            Gen.Int[0, 5],
            Module).Array[1, 2].Seeded().Sample(
            modules => ComesBack([.. modules.SelectMany(module => module)], new()),
            iter: 300,
            threads: 1);

    [Fact]
    public void A_module_gets_labels_and_the_names_of_its_calls()
    {
        const string Source = """
            * Assemble with: coco asm --format=os9

            F$Exit   equ    $06

                     mod    eom,name,$11,$81,start,$00C8
            name     fcs    "Hello"
            L0012    fcc    "Hi there"
            start    leax   <L0012,pcr
            L001D    decb
                     bne    L001D
                     os9    F$Exit
                     emod
            eom      equ    *

            """;
        Assert.Equal(
            Source.ReplaceLineEndings("\n"),
            SourceRecovery.Recover(Assembled.From("os9", Source).Result!.Bytes, new()).Text);
    }

    /// <param name="flaw">0 spoils the CRC, and 1 adds padding.</param>
    static byte[] Module(byte[] body, byte type, byte name, byte entry, int flaw)
    {
        byte[] module =
            [0x87, 0xCD, 0, (byte)(body.Length + 16), 0, name, type, 0x81, 0, 0, entry, 0, 0, .. body, 0, 0, 0];
        ModuleChecksums.Seal(module);
        module[^1] ^= (byte)(flaw == 0 ? 1 : 0);
        return flaw == 1 ? [.. module, 0x87, 0x39] : module;
    }

    static bool ComesBack(byte[] file, RecoveryOptions options)
    {
        var (text, format) = SourceRecovery.Recover(file, options);
        var diagnostics = new Diagnostics();
        var result =
            Assembly.Assemble("a.s", Encoding.ASCII.GetBytes(text), new() { Format = format }, diagnostics).Output;
        Assert.True(result is not null, text + string.Join('\n', diagnostics.Items));
        return result.Bytes.SequenceEqual(file);
    }
}
