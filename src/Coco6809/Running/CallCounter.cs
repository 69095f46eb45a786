using Coco6809.Cpu;
using Coco6809.Debugging;
using Coco6809.Formats;
using Coco6809.Os9;

namespace Coco6809.Running;

/// <summary>Lists a run's system calls, each as the failure that it could meet.</summary>
sealed class CallCounter() : TargetObserver(Interest.Execute)
{
    /// <summary>Each costs a run, and a longer program has longer runs.</summary>
    public const int Most = 5_000;

    readonly int[] counts = new int[256];

    /// <summary>In order. It stops one past <see cref="Most"/>.</summary>
    public List<InjectedFailure> Failures { get; } = [];

    public override bool Executing(int address, long cycle)
    {
        if (!Target.IsInSystem && Target.Os?.CallAt(address) is { } call and not (int)SystemCall.Exit
            && Failures.Count <= Most)
        {
            Failures.Add(new(call, ++counts[call], Definitions.FindError(UsualError((SystemCall)call))!.Value));
        }
        return true;
    }

    static string UsualError(SystemCall call) => call switch
    {
        SystemCall.Read or SystemCall.ReadLn => "E$Read",
        SystemCall.Write or SystemCall.WritLn or SystemCall.Close => "E$Write",
        SystemCall.Create or SystemCall.MakDir => "E$Full",
        SystemCall.Open or SystemCall.ChgDir or SystemCall.Delete or SystemCall.DeletX or SystemCall.Load
            or SystemCall.NMLoad => "E$PNNF",
        SystemCall.Link or SystemCall.NMLink => "E$MNF",
        SystemCall.Mem or SystemCall.Fork or SystemCall.Chain => "E$MemFul",
        SystemCall.Dup => "E$PthFul",
        _ => "E$UnkSvc",
    };
}
