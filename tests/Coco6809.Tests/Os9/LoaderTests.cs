using Coco6809.Formats;
using Coco6809.Os9;
using Coco6809.Targets;
using CsCheck;

namespace Coco6809.Tests.Os9;

public class LoaderTests
{
    static readonly byte[] Good = Os9Program.Module("ldb #7|bra exit");

    [Fact]
    public void The_CRC_is_the_one_that_NitrOS9_computes() =>
        Assert.Equal(0xDFF05A, ModuleChecksums.Accumulate(ModuleChecksums.CrcSeed, "123456789"u8));

    [Theory]
    [InlineData(0, 0x86, false, 2, 205, "expected $87CD, found $86CD")]
    [InlineData(8, 0x00, false, 2, 236, "found $00")]
    [InlineData(8, 0x00, false, 1, 205, "bad header parity")]
    [InlineData(20, 0x00, false, 2, 232, "bad CRC: expected $")]
    [InlineData(2, 0x01, true, 2, 211, "cut short")]
    [InlineData(3, 0x05, true, 2, 211, "impossible size")]
    [InlineData(4, 0x40, true, 2, 235, "found offset $400D")]
    [InlineData(5, 0x02, true, 2, 235, "found offset $0002")]
    [InlineData(6, 0x41, true, 2, 234, "found $41 (data")]
    [InlineData(6, 0x12, true, 2, 234, "BASIC09")]
    [InlineData(10, 0x0C, true, 2, 234, "found $000C")]
    [InlineData(9, 0x01, true, 2, 234, "past the body")]
    [InlineData(11, 0xE1, true, 2, 207, "expected at most 57344 bytes")]
    [InlineData(11, 0xB0, true, 1, 207, "found 45056")]
    public void A_refusal_has_its_error_and_both_values(
        int offset, byte value, bool reseal, int level, int error, string text)
    {
        byte[] module = [.. Good];
        module[offset] = value;
        if (reseal)
            ModuleChecksums.Seal(module);

        var (outcome, _) = Os9Program.Run(module, new() { Level = level });

        Assert.Equal((OutcomeKind.Refused, error), (outcome.Kind, outcome.Status));
        Assert.Contains(text, outcome.Message);
    }

    [Fact]
    public void No_change_of_one_bit_and_no_truncation_is_loaded()
    {
        byte[] merged = [.. Good, .. Os9Program.Module("", "second")];
        static bool Refused(byte[] file) => Loader.Read(file, level: 2).Exists(module => module.Refusal is not null);

        Assert.False(Refused(merged));
        for (int bit = 0; bit < merged.Length * 8; bit++)
            Assert.True(
                Refused([.. merged.Select((value, at) => at == bit / 8 ? (byte)(value ^ (1 << (bit % 8))) : value)]),
                $"bit {bit}");
        for (int length = 0; length < merged.Length; length++)
            Assert.Equal(length != Good.Length, Refused(merged[..length]));
    }

    [Theory]
    [InlineData(0x00)]
    [InlineData(0x1A)]
    [InlineData(0xE5)]
    [InlineData(0xFF)]
    public void Padding_after_the_last_module_is_no_error(byte filler) =>
        Assert.Equal(7, Os9Program.Run([.. Good, .. Enumerable.Repeat(filler, 100)]).Outcome.Status);

    [Fact]
    public void Other_types_may_hold_anything_where_a_program_has_its_entry()
    {
        byte[] descriptor = Os9Program.Module("", "d0", 0xF1, data: 0xFFFF);
        (descriptor[9], descriptor[10]) = (0xFF, 0xFF);
        ModuleChecksums.Seal(descriptor);

        Assert.Equal(7, Os9Program.Run([.. Good, .. descriptor]).Outcome.Status);
    }

    [Fact]
    public void Random_code_always_comes_to_an_outcome() =>
        Gen.Select(Gen.Byte.Array[200], Gen.Byte[0, 0x91].Array[20], Gen.Int[1, 2], Gen.Bool).Seeded().Sample(
            (bytes, calls, level, hitachi) =>
            {
                // Every few bytes a system call, with whatever the code before has left in the registers.
                string code = string.Join('|', calls.Select((call, i) =>
                    $"ldd #{bytes[i * 10] * 256 + bytes[i * 10 + 1]}|fcb "
                    + $"{string.Join(',', bytes[(i * 10 + 2)..(i * 10 + 2 + i % 4)].Append((byte)0x12))}|os9 {call}"));
                var settings = new RunSettings
                {
                    Level = level,
                    Cpu = hitachi ? Coco6809.Isa.CpuModel.Hd6309 : default,
                    MaxCycles = 100_000,
                };
                var (outcome, _) = Os9Program.Run(code, settings);
                Assert.Contains(
                    outcome.Kind, (OutcomeKind[])[OutcomeKind.Exited, OutcomeKind.Crashed, OutcomeKind.Limit]);
            },
            iter: 300);
}
