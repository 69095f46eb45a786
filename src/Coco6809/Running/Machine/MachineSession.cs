using Coco6809.Formats;
using Coco6809.Hardware.Board;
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
    const int RomLimit = MachineSpec.LargestCartridge, ProgramLimit = 4 << 20;

    readonly MachineDisks disks;

    /// <param name="running">A machine that is already booted, to use in place of a new one.</param>
    public MachineSession(MachineSetup setup, Computer? running = null)
    {
        Setup = setup;
        disks = new(setup);
        if (setup is { LoadState: not null, Program: not null })
            throw new MachineException("--load starts a machine afresh, so it cannot go with --load-state");
        RefuseClashes(setup);
        Computer = running ?? SwitchOn(setup, disks.Wanted);
        Computer.Display = setup.Display ?? Computer.Display;
        disks.Insert(Computer);
    }

    public MachineSetup Setup { get; }

    public Computer Computer { get; }

    /// <summary>
    /// Loads the saved state or the program, and queues the typed text. With a program, the machine is left at its
    /// first instruction.
    /// </summary>
    /// <param name="program">A binary in memory, which takes the place of the setup's file.</param>
    /// <returns>Null if there is no program.</returns>
    public LaunchedProgram? Start(LoadImage? program = null)
    {
        string typed = About("--type", () => TypedText.Parse(Setup.Typed, Computer.Keyboard.Layout));
        if (Setup.LoadState is { } state)
            About(state, () => LoadState(state));
        var launched = program is not null ? ProgramLauncher.Launch(Computer, program)
            : Setup.Program is { } path ? About(path, () => Launch(path))
            : null;
        Computer.Keyboard.Type(typed);
        return launched;
    }

    /// <summary>Writes all that the setup asks for. One file that fails does not cost the others.</summary>
    /// <param name="print">Takes the text screen.</param>
    /// <returns>An error for each output that could not be written.</returns>
    public List<Diagnostic> Finish(Action<string> print)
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
        // Last, for the machine runs on while the picture is drawn.
        TryWrite(Setup.Screenshot, () => Screenshot.ToPng(Screenshot.Take(Computer)), errors);
        return errors;
    }

    static Computer SwitchOn(MachineSetup setup, MachineSpec? wanted)
    {
        byte[]? rom = setup.Roms.Count > 0 ? ReadRom(setup.Roms) : null;
        var model = setup.Model ?? (rom is not null ? SystemRom.ModelFor(rom) : wanted?.Model);
        var spec = new MachineSpec(model ?? MachineModel.Coco3, setup.Cpu ?? wanted?.Cpu ?? CpuModel.Mc6809);
        var computer = Computer.Create(spec with
        {
            RamKilobytes = setup.RamKilobytes ?? spec.RamKilobytes,
            Rom = rom,
            Cartridge = setup.CartridgeBytes ?? (setup.Cartridge is { } path ? InputFile.Read(path, RomLimit) : null),
        });
        computer.Keyboard.Layout = rom is not null || wanted is null ? KeyLayout.Basic
            : wanted.Model == MachineModel.Coco3 ? KeyLayout.Os9Level2
            : KeyLayout.Os9Level1;
        return computer;
    }

    static byte[] ReadRom(IReadOnlyList<string> paths) => About(
        string.Join(", ", paths), () => SystemRom.Join([.. paths.Select(path => InputFile.Read(path, RomLimit))]));

    bool LoadState(string path)
    {
        Computer.Load(new MemoryStream(InputFile.Read(path, StateEnvelope.LengthLimit)));
        return true;
    }

    LaunchedProgram Launch(string path) =>
        ProgramLauncher.Launch(Computer, ProgramLauncher.Parse(InputFile.Read(path, ProgramLimit)));

    ReadOnlySpan<byte> SavedState()
    {
        using var state = new MemoryStream();
        Computer.Save(state);
        return state.ToArray();
    }
}
