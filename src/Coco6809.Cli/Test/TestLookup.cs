using Coco6809.Running;
using Coco6809.Testing;
using Coco6809.Text;

namespace Coco6809.Cli.Test;

/// <summary>Finds and builds the one test that <c>coco debug --test FILE:NAME</c> means.</summary>
static class TestLookup
{
    /// <summary>The first variation that can run, and of many runs the first that fails. Null after an error.</summary>
    public static TestCase? Find(string fileAndName, SystemChoice systems, BuildRequest common, Diagnostics diagnostics)
    {
        // A name may have colons, and so may a path.
        int colon = Enumerable.Range(0, fileAndName.Length)
            .FirstOrDefault(at => fileAndName[at] == ':' && File.Exists(fileAndName[..at]), -1);
        if (colon < 0)
        {
            diagnostics.Error(null, $"`{fileAndName}` is not a test file, a colon and a test's name",
                "`coco test --list` names them all");
            return null;
        }
        string name = fileAndName[(colon + 1)..];
        var plan = new TestPlan(systems, common, diagnostics);
        plan.Read(fileAndName[..colon]);
        if (diagnostics.HasErrors)
            return null;
        var test = plan.Cases.Find(each => each.Spec.Name == name || each.Name == name
            || Visible.Text(each.Spec.Name) == name);
        if (test is null)
        {
            string? near = NearMiss.Find(name, plan.Cases.Select(each => each.Spec.Name));
            diagnostics.Error(null, $"there is no test `{name}`", near is null
                ? "`coco test --list` names them all"
                : $"did you mean `{near}`?");
        }
        else if (test.Variation.Skip is { } reason)
        {
            diagnostics.Error(null, $"cannot run `{name}`: {reason}");
        }
        else
        {
            plan.Build([test]);
        }
        bool hasManyRuns = test is { Spec: { FailsEachCall: true } or { Setup.Routine.Ranges.Count: > 0 } };
        return diagnostics.HasErrors ? null : hasManyRuns ? new CaseRunner(test!, null).Run().Culprit : test;
    }
}
