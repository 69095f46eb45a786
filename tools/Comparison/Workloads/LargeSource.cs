using System.Text;

namespace Coco6809.Comparison.Workloads;

/// <summary>A long source of ordinary routines, for timing.</summary>
static class LargeSource
{
    const int LinesPerRoutine = 16;

    /// <summary>So many routines fit in memory; then the addresses start again.</summary>
    const int RoutinesPerOrigin = 1000;

    public static string Generate(int lines)
    {
        var text = new StringBuilder();
        int routines = lines / LinesPerRoutine;
        for (int i = 0; i < routines; i++)
        {
            text.Append($"""
                {(i % RoutinesPerOrigin == 0 ? "         org    $1000" : $"* Routine {i} copies its message")}
                size{i}  equ    {i % 200}
                start{i} pshs   a,b,x       keep the caller's registers
                         leax   text{i},pcr
                         ldb    #size{i}
                loop{i}  lda    ,x+
                         sta    size{i},u
                         decb
                         bne    loop{i}
                         ldd    $FF20
                         lbsr   start{(i * 7) % routines}
                         ldx    #start{i}+2
                         puls   a,b,x,pc
                text{i}  fcc    "message"
                         fdb    text{i}-start{i}


                """);
        }
        return text.ToString();
    }
}
