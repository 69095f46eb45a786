using Coco6809.Cpu;
using Coco6809.Disks;
using Coco6809.Disks.Rbf;
using Coco6809.Formats;
using Coco6809.Hardware.Machines;
using Coco6809.Isa;
using Coco6809.Os9.Io;

namespace Coco6809.Os9.Boot;

/// <summary>
/// Does the work of the driver and the file manager in roms/host.asm, by turning their calls into requests to the host.
/// All that it has to remember is in the guest's memory. This file has the drives.
/// </summary>
sealed partial class HostDevices(Computer computer, KernelTables kernel, Func<HostRequest, HostReply> host)
{
    /// <summary>
    /// A virtual interrupt's packet, the process and signal that it is to send, and the same for SS.SSig.
    /// </summary>
    public const int VariablesSize = 11;
    public const int InterruptStatus = 4;

    const int Recipient = 5, KeyWatcher = 7, TerminalStorage = 9;
    const int Init = 0, Read = 1, Write = 2, GetStatus = 3, SetStatus = 4;

    /// <summary>DD.SIZ: as much of sector 0 as a drive's table holds.</summary>
    const int HeaderInTable = 21;

    /// <summary>The system addresses of the modules; their variables come after them.</summary>
    public Range Code { get; set; }

    public int Variables => Code.End.Value;

    Processor Cpu => computer.Cpu;

    /// <summary>
    /// Answers the call that has just written to the port, unless that was a stray write by other code.
    /// </summary>
    public void Serve()
    {
        if (Cpu.Pc < Code.Start.Value || Cpu.Pc >= Code.End.Value || kernel.CurrentProcess != 0)
            return;
        int request = kernel.Byte(kernel.Word(Cpu.S));
        var error = request >= (int)SystemCall.Create ? OnStream((SystemCall)request, Cpu.Y)
            : kernel.Word(Cpu.U + 1) == HostModules.TerminalPort ? OnTerminal(request, Cpu.Y)
            : OnDrive(request, Cpu.Y);
        Cpu.Cc = (Cpu.Cc & ~(ConditionCodes.Carry | ConditionCodes.Overflow))
            | (error == Os9Error.Blocked ? ConditionCodes.Overflow : error != Os9Error.None ? ConditionCodes.Carry : 0);
        Cpu.B = Math.Max((int)error, 0);
    }

    /// <summary>Has the driver send a signal at the next tick; false if it has yet to send the last one.</summary>
    public bool Send(int process, int signal)
    {
        if (kernel.Word(Variables + Recipient) != 0)
            return false;
        kernel.Set(Variables + Recipient, (byte)process, (byte)signal);
        StartInterrupt();
        return true;
    }

    /// <summary>
    /// Makes it due if there is a signal to send. Called again each frame, as the clock may be counting it down.
    /// </summary>
    public void StartInterrupt()
    {
        if (kernel.Word(Variables + Recipient) != 0)
            kernel.SetWord(Variables, 1);
    }

    /// <summary>Writes what RBF still holds in memory of open files, as closing them would.</summary>
    public void FlushOpenFiles(IReadOnlyList<Drive> drives)
    {
        const int ModifiedSectorInBuffer = 3;
        foreach (int path in kernel.OpenPaths())
        {
            int Field(int offset, int length) => BigEndian.Read(kernel.Bytes(path + offset, length));
            int drive = Field(PathField.Drive, 1), file = Field(PathField.FileDescriptor, 3);
            if (((Os9Access)Field(PathField.Mode, 1) & (Os9Access.Write | Os9Access.Directory)) != Os9Access.Write
                || file == 0
                || drives.ElementAtOrDefault(drive)?.Volume.Name != kernel.DeviceName(path))
            {
                continue;
            }
            int sector =
                Field(PathField.SegmentOnDisk, 3) + Field(PathField.Position, 3) - Field(PathField.SegmentInFile, 3);
            byte[] buffer = kernel.Bytes(Field(PathField.Buffer, 2), Drive.SectorSize);
            if ((Field(PathField.BufferState, 1) & ModifiedSectorInBuffer) == ModifiedSectorInBuffer)
                host(new(HostService.WriteSector, drive, sector, buffer));
            if (host(new(HostService.ReadSector, drive, file)).Bytes is not { } bytes)
                continue;
            var descriptor = new RbfDescriptor([.. bytes]) { Size = (uint)Field(PathField.Size, 4) };
            host(new(HostService.WriteSector, drive, file, descriptor.Bytes));
        }
    }

    Os9Error OnDrive(int request, int path)
    {
        if (request == Init)
            FillDriveTables();
        // As on a floppy, a status that is not known can be got but not set.
        if (request is not (Read or Write))
            return request == SetStatus ? Os9Error.UnknownService : Os9Error.None;
        int drive = kernel.Byte(path + PathField.Drive), buffer = kernel.Word(path + PathField.Buffer);
        int sector = Cpu.B << 16 | Cpu.X;
        if (request == Write)
            return host(new(HostService.WriteSector, drive, sector, kernel.Bytes(buffer, Drive.SectorSize))).Error;
        sector = DirectorySearch.Advance(kernel, path, sector, Caller(path).X, host);
        var reply = host(new(HostService.ReadSector, drive, sector));
        kernel.Set(buffer, reply.Bytes);
        if (sector == 0 && reply.Bytes is { } header)
            SetDriveTable(drive, header);
        return reply.Error;
    }

    /// <summary>RBF takes the size of <c>/m@</c> from the table when it opens that, without reading sector 0.</summary>
    void FillDriveTables()
    {
        for (int drive = 0; host(new(HostService.ReadSector, drive, 0)).Bytes is { } header; drive++)
            SetDriveTable(drive, header);
    }

    void SetDriveTable(int drive, byte[] header) => kernel.Set(
        Cpu.U + HostModules.FirstDriveTable + drive * HostModules.DriveTableSize, header.AsSpan(0, HeaderInTable));

    /// <summary>The answer to a status code that is meant for the CoCo's own console; null for any other.</summary>
    Os9Error? ForConsole(StatusCode code) => code switch
    {
        // As the real driver says while there is no graphics screen.
        StatusCode.DStat => Os9Error.NotReady,
        _ when OpenPath.NeedsConsole(code) => host(new(HostService.NoteConsoleCall, Value: (int)code)).Error,
        _ => null,
    };

    CallerFrame Caller(int path) =>
        new(kernel, kernel.Word(path + PathField.Registers), (Cpu.Md & Processor.NativeMode) != 0);

    /// <summary>The registers of the process that made the call, where they are stacked.</summary>
    readonly struct CallerFrame(KernelTables kernel, int frame, bool isNative)
    {
        public int B { get => kernel.Byte(frame + 2); set => kernel.Set(frame + 2, (byte)value); }

        public int X { get => kernel.Word(Index(0)); set => kernel.SetWord(Index(0), value); }

        public int Y { get => kernel.Word(Index(1)); set => kernel.SetWord(Index(1), value); }

        public int U { get => kernel.Word(Index(2)); set => kernel.SetWord(Index(2), value); }

        int Index(int register) => frame + (isNative ? 6 : 4) + 2 * register;
    }
}
