using Coco6809.Targets;
using static System.Buffers.Binary.BinaryPrimitives;

namespace Coco6809.Os9.Kernel;

/// <summary>A process in the layout that OS-9's own tools expect. Names in comments are OS-9's.</summary>
static class ProcessDescriptor
{
    public const int Level2Size = 512;

    /// <summary>The first six bytes, which both levels share: P$ID, P$PID, P$SID, P$CID and P$SP.</summary>
    public static void WriteFamily(Span<byte> descriptor, Process process)
    {
        var older = process.Parent?.Children.SkipWhile(child => child != process).Skip(1).FirstOrDefault();
        descriptor[0] = (byte)process.Id;
        descriptor[1] = (byte)(process.Parent?.Id ?? 0);
        descriptor[2] = (byte)(older?.Id ?? 0);
        descriptor[3] = (byte)(process.Children.FirstOrDefault()?.Id ?? 0);
        WriteUInt16BigEndian(descriptor[4..], (ushort)(process.Registers.S - InterruptFrame.Size(process.Registers)));
    }

    /// <summary>P$State: in the kernel ($80), in a timed sleep ($40), condemned ($02), dead ($01).</summary>
    public static byte State(Process process) => (byte)(
        (process.Call is not null || process.State == ProcessState.Dead ? 0x80 : 0)
        | (process is { State: ProcessState.Sleeping, WakeTick: not null } ? 0x40 : 0)
        | (process.Condemned ? 0x02 : 0)
        | (process.State == ProcessState.Dead ? 0x01 : 0));

    /// <summary>What F$GPrDsc gives.</summary>
    public static byte[] Level2(Process process)
    {
        byte[] descriptor = new byte[Level2Size];
        void Set(int offset, int value) => WriteUInt16BigEndian(descriptor.AsSpan(offset), (ushort)value);
        WriteFamily(descriptor, process);
        descriptor[0x07] = (byte)process.DataPages;
        Set(0x08, process.User);
        (descriptor[0x0A], descriptor[0x0B], descriptor[0x0C]) =
            ((byte)process.Priority, (byte)process.Age, State(process));
        if (process.Module is { } module
            && process.Mappings.Find(each => each.Group.Modules.Contains(module)) is { } own)
        {
            Set(0x11, own.Address + module.Offset); // P$PModul
            for (int i = 0; i < process.SwiHandlers.Length; i++)
                Set(0x13 + 2 * i, process.SwiHandlers[i]);
        }
        descriptor[0x19] = (byte)process.Signal;
        Set(0x1A, process.InterceptRoutine);
        Set(0x1C, process.InterceptData);
        for (int i = 0; i < Process.PathCount; i++)
            descriptor[0x30 + i] = (byte)(process.Paths[i] is { } path ? 1 + Array.IndexOf(process.Paths, path) : 0);
        for (int slot = 0; slot < process.Blocks.Length; slot++)
            Set(0x40 + 2 * slot, process.Blocks[slot]); // P$DATImg
        foreach (var mapping in process.Mappings)
            Set(0x80 + 2 * (mapping.Address >> 13), mapping.Links); // P$Links
        return descriptor;
    }
}
