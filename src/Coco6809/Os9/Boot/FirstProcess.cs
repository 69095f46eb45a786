using Coco6809.Cpu;
using Coco6809.Formats;
using Coco6809.Hardware.Machines;

namespace Coco6809.Os9.Boot;

/// <summary>
/// The process that the boot left running. It never goes back to its own code: it makes the calls that the host puts
/// into its data area, and so the program is loaded, forked and waited for by the real kernel in the ordinary way.
/// </summary>
sealed class FirstProcess(Computer computer, KernelTables kernel)
{
    const int StubSize = 6;

    public int Descriptor { get; } = kernel.Running;

    public int Id { get; } = kernel.Byte(kernel.Running);

    public SystemCall LatestCall => (SystemCall)kernel.Read(Descriptor, Stub + 2, 1)[0];

    /// <summary>Where the data of the latest call is in the process.</summary>
    int Buffer => Stub + StubSize;

    /// <summary>Whether the write to the host's port that has just been made ends one of its calls.</summary>
    public bool HasReturned => computer.Cpu.Pc == Buffer && kernel.Running == Descriptor;

    int Stub => kernel.DataStart(Descriptor);

    /// <summary>Sets it up to make a call and then write to the host's port. It must be the running process.</summary>
    /// <param name="data">Put at <see cref="Buffer"/>, for X to point at.</param>
    public void Begin(SystemCall call, Registers registers, ReadOnlySpan<byte> data = default)
    {
        // os9 call; sta >Port
        kernel.Write(
            Descriptor, Stub, [0x10, 0x3F, (byte)call, 0xB7, HostModules.Port >> 8, HostModules.Port & 0xFF, .. data]);
        var cpu = computer.Cpu;
        (cpu.D, cpu.X, cpu.Y, cpu.U) = (registers.D, data.IsEmpty ? registers.X : Buffer, registers.Y, registers.U);
        (cpu.Pc, cpu.S) = (Stub, Stub + kernel.DataSize(Descriptor));
    }
}
