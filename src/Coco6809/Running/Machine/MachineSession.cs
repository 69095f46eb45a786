using Coco6809.Disks.Tapes;
using Coco6809.Formats;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.DriveWire;
using Coco6809.Hardware.Input;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;
using Coco6809.Host;
using Coco6809.Isa;
using Coco6809.Text;
using static Coco6809.Running.Machine.MachineFiles;

namespace Coco6809.Running.Machine;

/// <summary>
/// The machine that a <see cref="MachineSetup"/> describes, and the files that it leaves. Make one, call
/// <see cref="Start"/>, run <see cref="Computer"/>, and call <see cref="Finish"/>.
/// </summary>
/// <remarks>
/// A setup that cannot be used gives a <see cref="MachineException"/> or a <see cref="HostFileException"/>. The
/// message names the file or the option.
/// </remarks>
sealed class MachineSession
{
    public const string BasicIsNeeded =
        $"it needs BASIC; give --rom, or set {RomFolder.Variable} to a folder with Tandy's ROMs";

    const int RomLimit = MachineSpec.LargestCartridge, RecordingRate = 44_100;

    readonly MachineDisks disks;
    readonly GuestProgram? loaded;

    /// <param name="running">A machine that is already booted, to use in place of a new one.</param>
    public MachineSession(MachineSetup setup, Computer? running = null)
    {
        Setup = setup;
        disks = new(setup);
        if (setup is { LoadState: not null, Program: not null })
            throw new MachineException("--load starts a machine afresh, so it cannot go with --load-state");
        RefuseClashes(setup);
        loaded = setup.Program is { } path ? GuestProgram.Read(path) : null;
        if (setup.Roms.Count == 0 && (setup.NeedsBasic || loaded?.Basic is not null))
        {
            string folder = setup.BasicFolder ?? throw new MachineException($"{setup.Program}: {BasicIsNeeded}");
            setup = setup with { Roms = [Directory.Exists(folder) ? folder : throw NoRomFolder(folder)] };
        }
        Computer = running ?? SwitchOn(setup, disks.Wanted, isFromTape: loaded?.Source is not null);
        Computer.Display = setup.Display ?? Computer.Display;
        disks.Insert(Computer);
        InsertTape();
        ConnectDriveWire(isNew: running is null);
    }

    public MachineSetup Setup { get; }

    public Computer Computer { get; }

    /// <summary>
    /// Loads the saved state or the program, and queues the typed text. With a program, the machine is left at its
    /// first instruction.
    /// </summary>
    /// <param name="program">A binary in memory, which takes the place of the setup's file.</param>
    /// <returns>Null if there is no program in machine language.</returns>
    public LaunchedProgram? Start(LoadImage? program = null)
    {
        string typed = About("--type", () => TypedText.Parse(Setup.Typed, Computer.Keyboard.Layout));
        if (Setup.LoadState is { } state)
            About(state, () => LoadState(state));
        var launched = program is not null ? ProgramLauncher.Launch(Computer, program)
            : loaded is not null ? About(Setup.Program!, () => Launch(loaded))
            : null;
        Computer.Keyboard.Type(typed);
        return launched;
    }

    /// <summary>Writes all that the setup asks for. One file that fails does not cost the others.</summary>
    /// <param name="print">Takes the text screen.</param>
    /// <param name="mayRunOn">False if the picture must be drawn from the machine as it stands.</param>
    /// <returns>An error for each output that could not be written.</returns>
    public List<Diagnostic> Finish(Action<string> print, bool mayRunOn = true)
    {
        List<Diagnostic> errors = [];
        try
        {
            if (Setup.ScreenText)
                print(Computer.ScreenText());
        }
        catch (HostFileException failure)
        {
            errors.Add(new(Severity.Error, null, failure.Message));
        }
        disks.WriteBack(errors);
        TryWrite(Setup.SaveState, SavedState, errors);
        TryWrite(Setup.RecordedTape, RecordedTape, errors);
        TryWrite(Setup.Printer, () => Computer.DriveWire.Server!.Printed.ToArray(), errors);
        // Last, for the machine runs on while the picture is drawn.
        Func<Computer, Frame> picture = mayRunOn ? Screenshot.Take : Screenshot.Still;
        TryWrite(Setup.Screenshot, () => Screenshot.ToPng(picture(Computer)), errors);
        if (Computer.DriveWire.Link is RemoteServer remote)
        {
            remote.Close();
            if (remote.Fault is not null)
                errors.Add(new(Severity.Error, null, $"--becker {Setup.Becker}: {remote.Fault}"));
        }
        return errors;
    }

    static Computer SwitchOn(MachineSetup setup, MachineSpec? wanted, bool isFromTape)
    {
        var folder = setup.Roms is [var only] && Directory.Exists(only) ? new RomFolder(only) : null;
        byte[]? rom = folder is null && setup.Roms.Count > 0 ? ReadRom(setup.Roms) : null;
        var model = setup.Model ?? (rom is not null ? SystemRom.ModelFor(rom) : wanted?.Model ?? folder?.Model);
        var spec = new MachineSpec(model ?? MachineModel.Coco3, setup.Cpu ?? wanted?.Cpu ?? CpuModel.Mc6809);
        rom ??= folder is null ? null : About(setup.Roms[0], () => folder.SystemRomFor(spec.Model));
        byte[]? cartridge =
            setup.CartridgeBytes ?? (setup.Cartridge is { } path ? InputFile.Read(path, RomLimit) : null);
        var computer = Computer.Create(spec with
        {
            RamKilobytes = setup.RamKilobytes ?? spec.RamKilobytes,
            Rom = rom,
            // Disk BASIC takes memory that programs on tape expect to have.
            Cartridge = cartridge ?? (isFromTape && setup.Disks.Count == 0 ? null : folder?.DiskRom(spec.Model)),
        });
        computer.Keyboard.Layout = rom is not null || wanted is null ? KeyLayout.Basic
            : wanted.Model == MachineModel.Coco3 ? KeyLayout.Os9Level2
            : KeyLayout.Os9Level1;
        return computer;
    }

    static MachineException NoRomFolder(string path) => new($"{RomFolder.Variable} is {path}, which is not a folder");

    static byte[] ReadRom(IReadOnlyList<string> paths) => About(
        string.Join(", ", paths), () => SystemRom.Join([.. paths.Select(path => InputFile.Read(path, RomLimit))]));

    bool LoadState(string path)
    {
        Computer.Load(new MemoryStream(InputFile.Read(path, StateEnvelope.LengthLimit)));
        return true;
    }

    LaunchedProgram? Launch(GuestProgram program)
    {
        if (program.Binary is not null)
            return ProgramLauncher.Launch(Computer, program.Binary);
        ProgramLauncher.LoadBasic(Computer, program.Basic);
        Computer.Keyboard.Type("RUN\r");
        return null;
    }

    void InsertTape()
    {
        Computer.Cassette.IsRecording = Setup.RecordedTape is not null;
        if (Setup.RecordedTape is { } output && !Tape.IsTapeName(output))
            throw new MachineException($"--record-tape takes a name that ends in .cas or .wav, not {output}");
        if (Setup.Tape is { } path)
            Computer.Cassette.Insert(About(path, () => ReadTape(path)));
        else if (loaded?.Source is var (tape, end))
            Computer.Cassette.Insert(tape, end);
    }

    void ConnectDriveWire(bool isNew)
    {
        var ports = Computer.DriveWire;
        if (Setup.Becker is { } address)
        {
            if (ports.Link is not null || Setup.Printer is not null)
                throw new MachineException("--becker cannot go with the built-in DriveWire server's disks or printer");
            ports.Connect(About($"--becker {address}", () => RemoteServer.Connect(address)));
        }
        else if (Setup.Printer is not null)
            ports.UseServer();
        if (isNew)
            ports.Server?.SetClock(DateTime.Now, Computer.Time);
        ports.Link?.Trace = Setup.DriveWireTrace;
    }

    ReadOnlySpan<byte> RecordedTape()
    {
        var (path, recording) = (Setup.RecordedTape!, Computer.Cassette.Recording);
        bool isWave = Tape.IsWaveName(path);
        bool isBlank = isWave ? recording.Halves.Count <= 1 : TapeBlock.Find(recording).Count == 0;
        if (isBlank && new FileInfo(path) is { Exists: true, Length: > 0 })
            throw new HostFileException($"nothing was recorded, so {path} is left as it was; to play it, use --tape");
        return isWave
            ? new WaveFile(RecordingRate, 16, default).Append(recording).ToBytes()
            : Tape.ToCas(TapeBlock.Find(recording));
    }

    ReadOnlySpan<byte> SavedState()
    {
        using var state = new MemoryStream();
        Computer.Save(state);
        return state.ToArray();
    }
}
