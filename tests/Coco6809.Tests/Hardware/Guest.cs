using System.Text;
using Coco6809.Assembler;
using Coco6809.Disks.Containers;
using Coco6809.Hardware.Machines;
using Coco6809.Text;

namespace Coco6809.Tests.Hardware;

/// <summary>Makes machines that run our test programs.</summary>
static class Guest
{
    /// <summary>A machine with a program from Programs/ as its ROM, run until that program is done.</summary>
    public static Computer RunRom(MachineSpec spec, string program, params string[] defines)
    {
        const int Done = 0x8002;
        var computer = Computer.Create(spec with { Rom = Rom(spec, program, defines) });
        for (int field = 0; field < 600 && computer.Cpu.Pc != Done; field++)
            computer.RunFor(1.0 / 60);
        Assert.Equal(Done, computer.Cpu.Pc);
        return computer;
    }

    public static byte[] Rom(MachineSpec spec, string program, params string[] defines) => Assemble(
        Source(program), OutputFormat.Raw, spec.Model == MachineModel.Coco3 ? [.. defines, "COCO3"] : defines);

    /// <summary>A machine about to run these instructions, which are separated by <c>|</c>, from $2000.</summary>
    public static Computer Launch(MachineModel model, string instructions)
    {
        var computer = Computer.Create(new(model));
        ProgramLauncher.Launch(computer, ProgramLauncher.Parse(Binary(instructions)));
        return computer;
    }

    /// <summary>The same with the field interrupt turned off and masked.</summary>
    public static Computer Start(MachineModel model, string instructions)
    {
        var computer = Launch(model, instructions);
        computer.Out(0xFF03, 0x34);
        computer.Cpu.Cc |= 0x50;
        return computer;
    }

    /// <summary>A program from Programs/, as a file for LOADM.</summary>
    public static byte[] BinaryOf(string program, params string[] defines) =>
        Assemble(Source(program), OutputFormat.Decb, defines);

    /// <summary>A file for LOADM. A label ends in a colon.</summary>
    public static byte[] Binary(string instructions) =>
        Assemble(
            string.Join('\n', $"org $2000 | {instructions} | end $2000".Split('|').Select(Line)), OutputFormat.Decb);

    /// <summary>
    /// A 35-track disk with boot.asm on track 34, and in each other sector that sector's logical number.
    /// </summary>
    public static byte[] BootDisk(params string[] defines)
    {
        var disk = DiskImage.Blank(new(35, 1));
        for (int sector = 0; sector < 35 * 18; sector++)
            disk.Write(sector, [.. Enumerable.Repeat((byte)sector, 256)]);
        int next = 34 * 18;
        foreach (byte[] sector in Assemble(Source("boot.asm"), OutputFormat.Raw, defines).Chunk(256))
            disk.Write(next++, sector);
        return disk.ToBytes();
    }

    /// <summary>Does a bus cycle as if the CPU had, between runs.</summary>
    public static int In(this Computer computer, int address) => computer.Read(address, computer.Cpu.Cycles);

    public static void Out(this Computer computer, int address, int value = 0) =>
        computer.Write(address, value, computer.Cpu.Cycles);

    public static byte[] State(this Computer computer)
    {
        using var stream = new MemoryStream();
        computer.Save(stream);
        return stream.ToArray();
    }

    static string Line(string text) => (text.Contains(':') ? "" : " ") + text.Trim();

    static string PathOf(string program) => Repository.File($"tests/Coco6809.Tests/Hardware/Programs/{program}");

    static string Source(string program) => File.ReadAllText(PathOf(program));

    static byte[] Assemble(string source, OutputFormat format, params string[] defines)
    {
        var diagnostics = new Diagnostics();
        var options = new AssemblyOptions { Format = format, Defines = defines };
        var result =
            Assembly.Assemble(PathOf("guest.asm"), Encoding.UTF8.GetBytes(source), options, diagnostics).Output;
        Assert.True(result is not null, string.Join('\n', diagnostics.Items));
        return result.Bytes;
    }
}
