using Coco6809.Hardware.Board;
using Coco6809.Hardware.Media;
using Coco6809.Text;

namespace Coco6809.Hardware.Machines;

/// <summary>
/// Saves and loads a machine. A state holds what the guest has written to its disks, but neither the images nor the
/// user's ROMs. It does hold our own firmware, which the guest may be in the middle of, and which changes from release
/// to
/// release.
/// </summary>
sealed class SavedState(Computer computer)
{
    const string MachineTag = "machine", CpuTag = "cpu", MemoryTag = "memory";

    /// <summary>The drives of version 1, which had no tags.</summary>
    const int FirstDrives = 8;

    readonly Motherboard board = computer.Board;
    readonly MachineSpec spec = computer.Spec;
    int? romIdentity;

    int RomIdentity => romIdentity ??= Fingerprint.Of([.. spec.Rom ?? [], .. spec.Cartridge ?? []]);

    Span<byte> OwnFirmware => board.Memory.Rom[..(spec.Rom is null ? spec.RomSize : 0)];

    Span<byte> OwnDiskRom => board.Memory.Rom.Slice(
        MemoryMap.CartridgeOffset, spec is { Rom: null, Cartridge: null } ? MemoryMap.BankSize : 0);

    public void Save(Stream stream) => StateEnvelope.Write(stream, MemoryMap.RomSize + board.Memory.RamSize, writer =>
    {
        StateParts.Write(writer, MachineTag, () =>
        {
            writer.Write(spec.Description);
            writer.Write(RomIdentity);
        });
        foreach (var (drive, disk) in computer.Disks.Where(each => each.Disk is not null))
        {
            StateParts.Write(writer, drive, () =>
            {
                writer.Write(disk!.Identity);
                disk.Changes.Save(writer);
            });
        }
        SaveDevices(writer);
        StateParts.Write(writer, MemoryTag, () =>
        {
            writer.Write(OwnFirmware);
            writer.Write(OwnDiskRom);
            writer.Write(board.Memory.Ram);
        });
    });

    public void Load(Stream stream)
    {
        using var reader = StateEnvelope.Read(stream, out int version);
        using var before = new MemoryStream();
        SaveDevices(new(before));
        try
        {
            if (version == 1)
                LoadVersion1(reader);
            else
                Load(reader, version);
        }
        catch (Exception failure)
            when (failure is InvalidDataException or IOException or FormatException or MachineException)
        {
            before.Position = 0;
            using var earlier = new BinaryReader(before);
            LoadDevices(new(earlier), new(earlier, StateEnvelope.Version));
            string damage = failure is InvalidDataException ? failure.Message : "a field is cut short";
            throw failure as MachineException ?? new($"the state is damaged: {damage}");
        }
    }

    static MountedDisk SameDisk(int identity, string drive, MountedDisk? present) => identity == present?.Identity
        ? present
        : throw new MachineException($"the state was saved with {(present is null ? "a" : "another")} disk in {drive}");

    void SaveDevices(BinaryWriter writer)
    {
        var state = new StateCodec(writer);
        StateParts.Write(writer, CpuTag, () => SerializeBoard(state));
        foreach (var device in board.Devices)
        {
            device.CatchUp(state.Now);
            StateParts.Write(writer, device.Tag, () => device.Serialize(state));
        }
    }

    void LoadDevices(StateParts parts, StateCodec state)
    {
        parts.Read(CpuTag, () => SerializeBoard(state));
        foreach (var device in board.Devices)
        {
            if (state.Version >= device.FirstVersion)
                parts.Read(device.Tag, () => device.Serialize(state));
            else
                device.Reset(state.Now);
        }
    }

    void SerializeBoard(StateCodec state)
    {
        board.SerializeCpu(state);
        board.SerializeBus(state);
    }

    void Load(BinaryReader reader, int version)
    {
        var parts = new StateParts(reader);
        parts.Read(MachineTag, () => CheckMachine(reader));
        List<(MountedDisk, DiskChanges)> disks = [];
        foreach (var (drive, disk) in computer.Disks.Where(each => parts.Has(each.Drive)))
        {
            parts.Read(drive, () =>
                disks.Add((SameDisk(reader.ReadInt32(), drive, disk), DiskChanges.Load(reader, version))));
        }
        LoadDevices(parts, new(reader, version));
        if (parts.Unread.FirstOrDefault(tag => tag != MemoryTag) is { } other)
            throw new MachineException($"the state has a part `{Visible.Text(other)}`, which this machine lacks");
        int length = parts.LengthOf(MemoryTag);
        parts.Read(MemoryTag, () => LoadMemory(reader, length, OwnDiskRom.Length, disks));
    }

    /// <summary>Version 1 lists the fields of the devices that there were, in this order.</summary>
    void LoadVersion1(BinaryReader reader)
    {
        CheckMachine(reader);
        List<MountedDisk> present = [];
        foreach (var (drive, disk) in computer.Disks.Take(FirstDrives))
        {
            if ((reader.ReadBoolean(), reader.ReadInt32()) is (true, var identity))
                present.Add(SameDisk(identity, drive, disk));
        }
        var disks = present.ConvertAll(disk => (disk, DiskChanges.Load(reader, 1)));
        var state = new StateCodec(reader, 1);
        var controller = computer.Slot.Controller;
        board.SerializeCpu(state);
        // The time of the state and two alarms, all of which follow from the rest.
        state.Bytes(stackalloc byte[3 * sizeof(long)]);
        controller.Alarm.Serialize(state);
        computer.Raster.Serialize(state);
        board.SerializeBus(state);
        Device[] listed =
            [computer.Pias, computer.Input, controller, computer.HardDisk, computer.Chipset, computer.Slot];
        foreach (var device in listed)
            device.Serialize(state);
        LoadMemory(reader, reader.BaseStream.Length - reader.BaseStream.Position, 0, disks);
        foreach (var device in board.Devices.Except([.. listed, computer.Raster]))
            device.Reset(state.Now);
        OwnDiskRom.Fill(0xFF);
    }

    void CheckMachine(BinaryReader reader)
    {
        string description = reader.ReadString();
        if (description != spec.Description)
            throw new MachineException($"the state is that of a {description}, not a {spec.Description}");
        if (reader.ReadInt32() != RomIdentity)
            throw new MachineException("the state was saved with another ROM or cartridge");
    }

    /// <summary>The disks and the memory are touched last, when nothing more can fail.</summary>
    void LoadMemory(BinaryReader reader, long length, int diskRomLength, List<(MountedDisk, DiskChanges)> disks)
    {
        if (length != OwnFirmware.Length + diskRomLength + board.Memory.RamSize)
            throw new InvalidDataException("its memory is not the size of the machine's");
        foreach (var (disk, changes) in disks)
            disk.Changes = changes;
        reader.ReadExactly(OwnFirmware);
        reader.ReadExactly(OwnDiskRom[..diskRomLength]);
        reader.ReadExactly(board.Memory.Ram);
    }
}
