using Coco6809.Targets;

namespace Coco6809.Os9.Boot;

/// <summary>
/// The structures that system code is given, with their fields by OS-9's names. In a layout each field follows the
/// last, and has one byte unless a size comes after a colon. <c>-</c> is room that is not shown.
/// </summary>
static class KernelFields
{
    const string Path = "PD.PD PD.MOD PD.CNT PD.DEV:2 PD.CPR PD.RGS:2 PD.BUF:2";

    const string ScfPath = Path + " PD.DV2:2 PD.RAW PD.MAX:2 PD.MIN PD.STS:2 PD.STM:2 -:12 PD.DTP PD.UPC PD.BSO PD.DLO "
        + "PD.EKO PD.ALF PD.NUL PD.PAU PD.PAG PD.BSP PD.DEL PD.EOR PD.EOF PD.RPR PD.DUP PD.PSC PD.INT PD.QUT PD.BSE "
        + "PD.OVF PD.PAR PD.BAU";

    const string RbfPath = Path + " PD.SMF PD.CP:4 PD.SIZ:4 PD.SBL:3 PD.SBP:3 PD.SSZ:3 PD.DSK:2 PD.DTB:2 PD.DTP PD.DRV "
        + "PD.STP PD.TYP PD.DNS PD.CYL:2 PD.SID PD.VFY PD.SCT:2 PD.T0S:2 PD.ILV PD.SAS PD.TFM PD.Exten:2 PD.SToff "
        + "PD.ATT PD.FD:3 PD.DFD:3 PD.DCP:4 PD.DVT:2";

    const string Level1Process = "P$ID P$PID P$SID P$CID P$SP:2 P$CHAP P$ADDR P$PagCnt P$User:2 P$Prior P$Age P$State "
        + "P$Queue:2 P$IOQP P$IOQN P$PModul:2 P$SWI:2 P$SWI2:2 P$SWI3:2 P$DIO:12 P$PATH:16 P$Signal P$SigVec:2 "
        + "P$SigDat:2";

    const string Level2Process = "P$ID P$PID P$SID P$CID P$SP:2 P$Task P$PagCnt P$User:2 P$Prior P$Age P$State "
        + "P$Queue:2 P$IOQP P$IOQN P$PModul:2 P$SWI:2 P$SWI2:2 P$SWI3:2 P$Signal P$SigVec:2 P$SigDat:2 P$DeadLk - "
        + "P$DIO:16 P$Path:16 P$DATImg:16";

    const string Registers = "R$CC R$A R$B R$DP R$X:2 R$Y:2 R$U:2 R$PC:2";
    const string NativeRegisters = "R$CC R$A R$B R$E R$F R$DP R$X:2 R$Y:2 R$U:2 R$PC:2";

    const string Storage = "V.PAGE V.PORT:2 V.LPRC V.BUSY V.WAKE";

    const int DeviceType = 0x20;

    /// <summary>Those that there are. The kernel's own variables have no fields here, only a prefix.</summary>
    /// <param name="storage">U as the entry point was given it, which may be a device's static storage.</param>
    /// <param name="path">Y as the entry point was given it, which may be a path's descriptor.</param>
    public static IEnumerable<Structure> Of(KernelTables kernel, int storage, int path, bool isNative)
    {
        yield return new("System variables", "D.", 0, []);
        if (new DeviceTables(kernel).Devices().Any(device => device.Storage == storage))
            yield return At(storage, "Static storage", null, Storage);
        if (kernel.IsPathDescriptor(path))
        {
            string layout = kernel.Byte(path + DeviceType) switch { 0 => ScfPath, 1 => RbfPath, _ => Path };
            yield return At(path, "Path descriptor", "PD.", layout);
            if (kernel.Word(path + PathField.Registers) is > 0 and var registers)
                yield return At(registers, "Caller's registers", "R$", isNative ? NativeRegisters : Registers);
        }
        if (kernel.Running != 0)
            yield return At(kernel.Running, "Process descriptor", "P$", kernel.Level == 1
                ? Level1Process
                : Level2Process);
    }

    static Structure At(int address, string title, string? prefix, string layout)
    {
        List<(string, int, int)> fields = [];
        int offset = 0;
        foreach (string[] parts in layout.Split(' ').Select(field => field.Split(':')))
        {
            int size = parts.Length > 1 ? int.Parse(parts[1]) : 1;
            if (parts[0] != "-")
                fields.Add((parts[0], offset, size));
            offset += size;
        }
        return new(title, prefix, address, fields);
    }
}
