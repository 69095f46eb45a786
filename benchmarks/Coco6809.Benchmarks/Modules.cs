using System.Text;
using Coco6809.Assembler;
using Coco6809.Formats;

namespace Coco6809.Benchmarks;

/// <summary>The programs that the benchmarks load and run.</summary>
static class Modules
{
    /// <summary>An endless loop of loads, arithmetic, branches and calls.</summary>
    public static Os9Module Busy() => Assemble(
        """
        again ldx #0
        byte lda ,x+
         adda 3,u
         bsr mixed
         cmpx #200
         blo byte
         bra again
        mixed pshs a,x
         mul
         std 4,u
         puls a,x,pc
        """);

    public static Os9Module Assemble(string code)
    {
        string source = $" mod end,name,$11,$80,start,512\nname fcs /bench/\nstart\n{code}\n emod\nend\n";
        var options = new AssemblyOptions { Format = OutputFormat.Os9 };
        return new(Assembly.Assemble("bench", Encoding.ASCII.GetBytes(source), options, new()).Output!.Bytes);
    }
}
