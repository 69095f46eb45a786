using Coco6809.Targets;

namespace Coco6809.Debugging.Checks;

/// <summary>The checks of an operating system's own code, for the parts of it that the user has given.</summary>
abstract class SystemRules
{
    /// <summary>What must stop the run, if it was found outside those parts.</summary>
    public RunOutcome? Fault { get; set; }

    /// <summary>Called before each instruction of the system. Null if the instruction is not to be checked.</summary>
    /// <param name="leadsCalls">It must show the tracker the instructions that are not checked.</param>
    public abstract CheckedThread? Select(int address, long cycle, bool leadsCalls);

    public abstract void Vectoring(int vector);
}
