using System.Text;
using Coco6809.Text;

namespace Coco6809.Debugging.Coverage;

/// <summary>The tracefile format of geninfo(1). Branch 0 of a block is the taken way, and 1 the other.</summary>
static class Lcov
{
    public static byte[] Write(SourceCoverage coverage)
    {
        var text = new StringBuilder();
        foreach (var (path, lines) in coverage.Files())
        {
            var totals = CoverageTotals.Of(lines.Values);
            text.Append($"TN:\nSF:{Visible.Text(Path.GetFullPath(path))}\n");
            var routines = lines.SelectMany(line => line.Value.Routines.Select(name => (name, line)))
                .DistinctBy(each => each.name).ToList();
            foreach (var (name, line) in routines)
                text.Append($"FN:{line.Key},{name}\n");
            foreach (var (name, line) in routines)
                text.Append($"FNDA:{line.Value.Runs},{name}\n");
            text.Append($"FNF:{routines.Count}\nFNH:{routines.Count(each => each.line.Value.Runs > 0)}\n");
            foreach (var (number, line) in lines)
            {
                foreach (var (block, (taken, notTaken)) in line.Branches.Index())
                {
                    string Count(long count) => taken + notTaken == 0 ? "-" : $"{count}";
                    text.Append($"BRDA:{number},{block},0,{Count(taken)}\nBRDA:{number},{block},1,{Count(notTaken)}\n");
                }
            }
            text.Append($"BRF:{totals.Branches}\nBRH:{totals.BranchesGone}\n");
            foreach (var (number, line) in lines)
                text.Append($"DA:{number},{line.Runs}\n");
            text.Append($"LF:{totals.Lines}\nLH:{totals.LinesRun}\nend_of_record\n");
        }
        return Encoding.UTF8.GetBytes(text.ToString());
    }
}
