using Coco6809.Debugging.Checks;
using Coco6809.Os9.Checks;
using Coco6809.Symbols;

namespace Coco6809.Running;

static class Checkers
{
    /// <summary>A checker that takes the rules of whichever target it is attached to.</summary>
    public static Checker For(SourceMap sources, CheckKinds kinds, RunWarnings? warnings = null) =>
        new(sources, kinds, checker =>
            checker.Target.Os is null ? new CheckedMachine(checker) : new CheckedProcess(checker))
        {
            Warnings = warnings ?? new(),
            SystemRules = SystemModuleRules.For,
        };
}
