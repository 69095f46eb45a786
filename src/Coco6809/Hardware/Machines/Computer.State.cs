using Coco6809.Hardware.Board;
using Coco6809.Hardware.Media;

namespace Coco6809.Hardware.Machines;

// Saved states. A state holds what the guest has written to its disks, but neither the images nor the user's ROMs. It
// does hold our own firmware, which the guest may be in the middle of, and which changes from release to release.
abstract partial class Computer
{
    int? romIdentity;

    MountedDisk?[] AllDisks => [.. Drives.Select(drive => drive.Disk), .. HardDisks];

    int RomIdentity => romIdentity ??= Fingerprint.Of([.. Spec.Rom ?? [], .. Spec.Cartridge ?? []]);

    Span<byte> OwnFirmware => Memory.Rom[..(Spec.Rom is null ? Spec.RomSize : 0)];

    /// <summary>
    /// Writes the whole state, between runs. Machines that the guest cannot tell apart write the same bytes.
    /// </summary>
    public void Save(Stream stream) => StateEnvelope.Write(stream, OwnFirmware.Length + Memory.RamSize, writer =>
    {
        writer.Write(Spec.Description);
        writer.Write(RomIdentity);
        foreach (var disk in AllDisks)
        {
            writer.Write(disk is not null);
            writer.Write(disk?.Identity ?? 0);
        }
        foreach (var disk in AllDisks)
            disk?.Changes.Save(writer);
        SaveChips(writer);
        writer.Write(OwnFirmware);
        writer.Write(Memory.Ram);
    });

    /// <summary>
    /// Takes on a saved state. The machine must be built alike and hold the same images, except that a drive which was
    /// empty may hold anything and keeps it.
    /// </summary>
    /// <exception cref="MachineException">
    /// The state is damaged or is another machine's; nothing has changed.
    /// </exception>
    public void Load(Stream stream)
    {
        using var reader = StateEnvelope.Read(stream, out int version);
        using var before = new MemoryStream();
        SaveChips(new(before));
        try
        {
            Load(reader, version);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException or FormatException)
        {
            before.Position = 0;
            Serialize(new(new BinaryReader(before), StateEnvelope.Version));
            throw new MachineException(
                "the state is damaged: "
                + $"{(failure is InvalidDataException ? failure.Message : "a field is cut short")}");
        }
        Memory.PlainLimit = Clock.Rate == CpuRate.AddressDependent ? 0 : MemoryMap.IoPage;
        Memory.LastDeadCycle = 0;
        beam?.JumpTo(Time);
        Listen(speaker);
    }

    protected abstract void SerializeChips(StateCodec state);

    /// <summary>The disks and the memory are touched last, when nothing more can fail.</summary>
    void Load(BinaryReader reader, int version)
    {
        string description = reader.ReadString();
        if (description != Spec.Description)
            throw new MachineException($"the state is that of a {description}, not a {Spec.Description}");
        if (reader.ReadInt32() != RomIdentity)
            throw new MachineException("the state was saved with another ROM or cartridge");
        MountedDisk[] disks = [.. AllDisks.Select((disk, at) => SavedDisk(reader, disk, at)).OfType<MountedDisk>()];
        var changes = Array.ConvertAll(disks, _ => DiskChanges.Load(reader));
        Serialize(new(reader, version));
        if (reader.BaseStream.Length - reader.BaseStream.Position != OwnFirmware.Length + Memory.RamSize)
            throw new InvalidDataException("its memory is not the size of the machine's");

        foreach (var (disk, changed) in disks.Zip(changes))
            disk.Changes = changed;
        reader.ReadExactly(OwnFirmware);
        reader.ReadExactly(Memory.Ram);
    }

    MountedDisk? SavedDisk(BinaryReader reader, MountedDisk? present, int index)
    {
        var (wasPresent, identity) = (reader.ReadBoolean(), reader.ReadInt32());
        if (!wasPresent || identity == present?.Identity)
            return wasPresent ? present : null;
        string drive = index < Drives.Count ? $"drive {index}" : $"hard drive {index - Drives.Count}";
        throw new MachineException($"the state was saved with {(present is null ? "a" : "another")} disk in {drive}");
    }

    void SaveChips(BinaryWriter writer)
    {
        CatchUp(Time);
        Serialize(new(writer));
    }

    void Serialize(StateCodec state)
    {
        state.Part(Cpu.Save, Cpu.Load);
        Clock.Serialize(state);
        SerializeTiming(state);
        state.Field(ref lastIoCycle, StateCodec.LatestTime);
        state.Field(ref lastIoValue, 0xFF);
        Pia0.Serialize(state);
        Pia1.Serialize(state);
        Keyboard.Serialize(state);
        RightJoystick.Serialize(state);
        LeftJoystick.Serialize(state);
        floppyController.Serialize(state);
        hardDisk.Serialize(state);
        SerializeChips(state);
    }
}
