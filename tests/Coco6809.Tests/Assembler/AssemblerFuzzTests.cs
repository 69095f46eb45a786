using System.Text;
using Coco6809.Assembler;
using Coco6809.Formats;
using Coco6809.Symbols;
using Coco6809.Tests.Fuzzing;
using Coco6809.Text;

namespace Coco6809.Tests.Assembler;

public class AssemblerFuzzTests
{
    static readonly Dictionary<string, byte[]> Files = new()
    {
        ["./defs.i"] = "k equ 7\nl@ nop\n end\n"u8.ToArray(),
        ["./defs.j"] = " endc"u8.ToArray(),
        ["./data.bin"] = [1, 2, 3, 4, 5],
    };

    static readonly string[] Sources =
    [
        """
        *D
         org $2000
         setdp $20
        go lda v
         ldb e-go,x
         leax [t,pcr]
         beq >
         aim #1,<v
        ! nop
         bne <
         tfm x+,y+
         band a,1,2,<v
         ldq #-1
         pshs a,b,pc
         tfr d,x
         stb ,--w
        v rmb n
         align 8,$FF
        t fdb v*2,(e-t)/2,~v&255
         fdbs 'a,"bc
         fill 1,e-e
         fcs /hi/
         dts
        n equ 3
         phase 100
        p jmp p
         dephase
         org 10
         fqb *,.
         reorg
        e end go
        """,
        """
        *R
         pragma noforwardrefmax,autobranchlength,cescapes,c,ct,6800compat
         *pragmapush list
        put macro noexpand
        x@ fcb \1,\#,{2},\L1
         ifstr ieq,"\2",b
         warning \*
         else
         bra x@
         endc
         endm
        s set 1
         put s,2
        s set s+f
         lbra f
         lda f
         ldx f-*,y
         if 2>=1
         zmb 120
         endc
         ifdef f|s
         setstr w="nop\n"
         includestr " %(w) %(w)"
         endc
         *pragmapop list
         includebin data.bin,1,2
        f fcn "a\x41\101"
         pragma m80ext,testmode,newsource
         lda # 1 + 2 ;.8603
         lda nothing ;.E:1
         use defs.i
         aba
        """,
        """
        *J
         pragma undefextern,importundefexport,export
        point struct
        x rmb 1
        y rmd 2
         endstruct
        box struct
        a point
         rmq 1
         ends
         import far
         export go,b,gone
         section code
        go ldx #b.a.y+sizeof{box}
         lbsr far
         lda <b
         leax m,pcr
         fcb (far-go)/256,-b,go>far
         fill b,2
         extdep other
        d equ go+b
         align 4
         section bss
        b box
         section k,constant
        m rmb 2
         section code
         os9 $06
         endsection
        """,
        """
        *M
        F$Exit equ 6
         mod e,n,$11,$81,go,size
        v rmb 2
        size equ .
        n fcs /Hi/
        go leax n,pcr
         ldx #n
         sta v,u
         jsr go
         os9 F$Exit
         emod
        e equ *
         mod 13,9,$40,0
         fcs /A/
         emod
        """,
        """
        *R
         pragma asm09
        load macro
         ifc '\2',
         exitm
         endc
        k\2 lda \1
         endm
         load (1<<k::2,x),2
         load (k>>1|2&!1)
         fcb 4|2&k==1 + k
         lda #$20
         tfr a,dp
         inc <$2100
         org $100
         mod 0,0,0,0
        k rmb 1
         emod
         lib defs.j
        """,
    ];

    [Fact]
    public void Any_source_gives_output_or_an_error()
    {
        string[] words = [.. Keywords.Names, .. PragmaSetting.Names, "pcr", "dp", "\\1", "{1}", "sizeof{", "%(w)"];
        new Fuzzer("source", Sources) { Words = words, Runs = 1500, AllocationLimit = 2L << 30 }.Run(Assemble);
    }

    [Fact]
    public void The_samples_assemble() =>
        Assert.All(Sources, source => Assert.Equal("assembled", Assemble(Encoding.ASCII.GetBytes(source))));

    [Fact]
    public void Any_binary_is_disassembled_to_source_that_gives_it_back()
    {
        var samples = Sources.Select(source => Encoding.ASCII.GetBytes(source))
            .Select(source => Assembly.Assemble("a.s", source, OptionsFor(source), new()).Output!.Bytes);
        new Fuzzer("disasm", samples) { Mend = ModuleSeals.Mend, Runs = 300 }.Run(file =>
        {
            var source = SourceRecovery.Recover(file, new());
            var options = new AssemblyOptions { Format = source.Format };
            var again = Assembly.Assemble("a.s", Encoding.ASCII.GetBytes(source.Text), options, new()).Output;
            Assert.Equal(file, again?.Bytes);
            return $"{source.Format} {(source.Text.Contains("emod") ? "sound" : "")}";
        });
    }

    /// <summary>The letter after the first star chooses the format; without one, the length does.</summary>
    static AssemblyOptions OptionsFor(byte[] source) => new()
    {
        Format = (char)source.ElementAtOrDefault(1) switch
        {
            'D' => OutputFormat.Decb,
            'R' => OutputFormat.Raw,
            'J' => OutputFormat.Object,
            'M' => OutputFormat.Os9,
            _ => Enum.GetValues<OutputFormat>() is var all ? all[source.Length % all.Length] : default,
        },
        WithDebugInfo = true,
        WithReports = true,
        WithNames = true,
        ReadFile = Files.GetValueOrDefault,
        BuildTime = DateTime.UnixEpoch,
    };

    static string Assemble(byte[] source)
    {
        var diagnostics = new Diagnostics();
        var result = Assembly.Assemble("a.s", source, OptionsFor(source), diagnostics).Output;
        foreach (var message in diagnostics.Items)
            Assert.DoesNotContain('\e', DiagnosticText.Format(message));
        Assert.Equal(result is null, diagnostics.HasErrors);
        if (result is not { Reports: { } reports })
            return diagnostics.Items.First(message => message.Severity == Severity.Error).Message;
        reports.Listing(new(ShowsSymbols: true));
        reports.Listing(new() { Columns = [0, 8, 16, 32] });
        reports.Map("a.out");
        reports.SymbolDump();
        reports.Preprocessed();
        DebugEncoding.Read(DebugEncoding.Write([new(Fingerprint.Of(result.Bytes), result.Debug!)]));
        if (result.Object is not null)
            Assert.Equal(result.Bytes, ObjectWriter.Write(ObjectReader.Read(result.Bytes)));
        return source is [_, (byte)'D' or (byte)'R' or (byte)'J' or (byte)'M', ..]
            ? "assembled"
            : $"assembled as {result.Format}";
    }
}
