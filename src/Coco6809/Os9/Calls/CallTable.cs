using Coco6809.Disks;
using Coco6809.Formats;
using Coco6809.Host;
using Coco6809.Os9.Io;
using Coco6809.Os9.Kernel;
using Coco6809.Targets;

namespace Coco6809.Os9.Calls;

/// <summary>Which method answers each system call.</summary>
static class CallTable
{
    public static Os9Error Answer(Call call)
    {
        try
        {
            return Choose(call);
        }
        catch (DiskException failure)
        {
            return (Os9Error)failure.Code;
        }
        catch (WriteLimitException)
        {
            call.Kernel.Stop(
                OutcomeKind.Limit,
                $"stopped at the limit of {call.Kernel.Settings.WriteLimit} bytes written to files",
                "raise it with --max-written");
            return Os9Error.MediaFull;
        }
        catch (Exception failure) when (HostFileException.IsFileFailure(failure))
        {
            return HostFolder.ErrorFor(failure);
        }
    }

    static Os9Error Choose(Call call) => call.Code switch
    {
        SystemCall.Link => ModuleCalls.Link(call),
        SystemCall.Load => ModuleCalls.Load(call),
        SystemCall.UnLink => ModuleCalls.UnLink(call),
        SystemCall.CRC => ModuleCalls.Crc(call),
        SystemCall.Fork => ProcessCalls.Fork(call),
        SystemCall.Wait => ProcessCalls.Wait(call),
        SystemCall.Chain => ProcessCalls.Chain(call),
        SystemCall.Exit => ProcessCalls.Exit(call),
        SystemCall.Send => ProcessCalls.Send(call),
        SystemCall.Icpt => ProcessCalls.Icpt(call),
        SystemCall.ID => ProcessCalls.Id(call),
        SystemCall.SPrior => ProcessCalls.SPrior(call),
        SystemCall.SSWI => ProcessCalls.SSwi(call),
        SystemCall.Mem => MemoryCalls.Mem(call),
        SystemCall.Sleep => TimeCalls.Sleep(call),
        SystemCall.Time => TimeCalls.Time(call),
        SystemCall.STime => TimeCalls.STime(call),
        SystemCall.PrsNam => NameCalls.PrsNam(call),
        SystemCall.CmpNam => NameCalls.CmpNam(call),
        SystemCall.SchBit => BitMapCalls.SchBit(call),
        SystemCall.AllBit => BitMapCalls.Change(call, set: true),
        SystemCall.DelBit => BitMapCalls.Change(call, set: false),
        SystemCall.Attach => FileCalls.Attach(call),
        SystemCall.Detach => Os9Error.None,
        SystemCall.Create => FileCalls.Create(call),
        SystemCall.Open => FileCalls.Open(call),
        SystemCall.MakDir => FileCalls.MakDir(call),
        SystemCall.ChgDir => FileCalls.ChgDir(call),
        SystemCall.Delete => FileCalls.Delete(call, Os9Access.Write),
        SystemCall.DeletX => FileCalls.Delete(call, (Os9Access)call.A),
        SystemCall.Dup => PathCalls.Dup(call),
        SystemCall.Seek => PathCalls.Seek(call),
        SystemCall.Read => PathCalls.Read(call, line: false),
        SystemCall.ReadLn => PathCalls.Read(call, line: true),
        SystemCall.Write => PathCalls.Write(call, line: false),
        SystemCall.WritLn => PathCalls.Write(call, line: true),
        SystemCall.GetStt => PathCalls.GetStt(call),
        SystemCall.SetStt => PathCalls.SetStt(call),
        SystemCall.Close => PathCalls.Close(call.Kernel, call.Process, call.A),
        SystemCall.PErr => PathCalls.PErr(call),
        SystemCall.Debug or SystemCall.VIRQ => NeedsMachine(call),
        SystemCall.SSvc when call.Level == 1 => NeedsMachine(call),
        _ => call.Kernel.Memory is Level2Memory memory ? ChooseAtLevel2(call, memory) : Os9Error.UnknownService,
    };

    static Os9Error ChooseAtLevel2(Call call, Level2Memory memory) => call.Code switch
    {
        SystemCall.NMLink => ModuleCalls.NMLink(call),
        SystemCall.NMLoad => ModuleCalls.NMLoad(call),
        SystemCall.UnLoad => ModuleCalls.UnLoad(call),
        SystemCall.CRCMod => ModuleCalls.CrcMod(call),
        SystemCall.GModDr => ModuleCalls.GModDr(call),
        SystemCall.SUser => ProcessCalls.SUser(call),
        SystemCall.GPrDsc => ProcessCalls.GPrDsc(call),
        SystemCall.Alarm => TimeCalls.Alarm(call),
        SystemCall.GBlkMp => MemoryCalls.GBlkMp(call, memory),
        SystemCall.CpyMem => MemoryCalls.CpyMem(call, memory),
        SystemCall.AllRAM => MemoryCalls.AllRam(call, memory),
        SystemCall.DelRAM => MemoryCalls.DelRam(call, memory),
        SystemCall.MapBlk => MemoryCalls.MapBlk(call),
        SystemCall.ClrBlk => MemoryCalls.ClrBlk(call),
        SystemCall.ReBoot or SystemCall.ModDsc => NeedsMachine(call),
        _ => Os9Error.UnknownService,
    };

    static Os9Error NeedsMachine(Call call) => call.NeedsMachine(Definitions.CallName((int)call.Code));
}
