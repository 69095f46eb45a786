using System.Net;
using System.Net.Sockets;
using Coco6809.Disks.Containers;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.DriveWire;
using Coco6809.Hardware.Machines;
using Coco6809.Tests.Fuzzing;

namespace Coco6809.Tests.Hardware.Storage;

/// <summary>The requests and their answers are those of the DriveWire 4 specification.</summary>
public class DriveWireTests
{
    const int Status = 0xFF41, Data = 0xFF42;

    static readonly byte[] Disk = Guest.BootDisk();
    static readonly string Fives = string.Concat(Enumerable.Repeat("05", 256)), Zeros = new('0', 512);

    /// <summary>A request and its answer in hex, with a space between the parts of an exchange.</summary>
    public static TheoryData<string, string> Exchanges => new()
    {
        { "D200000005 0500", $"{Fives} 00" },
        { "D200000005 0501", $"{Fives} F3" },
        { "F207000005 0000", $"{Zeros} F6" },
        { "5200000005", $"000500{Fives}" },
        { "5200FFFFFF", "F4" },
        { $"5700000009{Fives}0500 5200000009", $"00 000500{Fives}" },
        { $"5700000009{Fives}0501", "F3" },
        { $"5701000009{Fives}0500", "F2" },
        { "23", "57070417053B" },
        { "FF 49 470012 5A01 43", "   04 0000" },
        { $"C40128{Zeros[..52]} 810D 43 43", "  1001 0000" },
        { "010141", "00" },
    };

    [Theory, MemberData(nameof(Exchanges))]
    public void The_server_answers_on_the_Becker_port(string requests, string answers)
    {
        var computer = Served("sync");
        Assert.Equal(answers, string.Join(' ', requests.Split(' ').Select(request => Ask(computer, request))));
    }

    [Theory, InlineData, InlineData("FAST")]
    public void The_server_answers_on_the_serial_port(params string[] defines)
    {
        var computer = Computer.Create(new(MachineModel.Coco3));
        ProgramLauncher.Launch(computer, ProgramLauncher.Parse(Guest.BinaryOf("bitbanger.asm", defines)));
        computer.DriveWire.UseServer().SetClock(new(1987, 1, 1), computer.Time);
        computer.RunFor(0.01);
        Assert.Equal(87, computer.Peek(0x3000));
    }

    [Fact]
    public void A_request_that_stands_still_is_forgotten_and_printing_and_tracing_go_on()
    {
        var computer = Served("sync");
        List<string> trace = [];
        computer.DriveWire.Server!.Trace = trace.Add;
        Ask(computer, "5700");
        computer.RunFor(0.3);
        Ask(computer, "5048504946");
        Ask(computer, "5207000102");
        Assert.Equal("HI"u8.ToArray(), computer.DriveWire.Server.Printed);
        Assert.Equal(
            ["OP_PRINT $48", "OP_PRINT $49", "OP_PRINTFLUSH", "OP_READ drive 7, sector 258: error 246"], trace);
    }

    [Theory, InlineData(false), InlineData(true)]
    public void The_firmware_boots_from_the_server_if_no_floppy_boots(bool hasFloppy)
    {
        var computer = Computer.Create(new(MachineModel.Coco2));
        computer.DriveWire.UseServer().Disks.Add(new(DiskImage.Open(Disk)));
        computer.Drives[0].Disk = hasFloppy ? new(DiskImage.Blank(new(35, 1))) : null;
        computer.RunFor(3);
        Assert.StartsWith("BOOTED", computer.ScreenText());
    }

    [Fact]
    public void Any_bytes_from_the_guest_leave_a_server_that_answers_and_a_state_that_loads() =>
        new Fuzzer("drivewire", Exchanges.Select(row => Convert.FromHexString(row.Data.Item1.Replace(" ", ""))))
        {
            Runs = 150,
        }.Run(input =>
        {
            var computer = Computer.Create(new(MachineModel.Coco1) { RamKilobytes = 4 });
            var server = computer.DriveWire.UseServer();
            server.Disks.AddRange(new(DiskImage.Open(Disk)), new(DiskImage.Open(Disk)) { IsWriteProtected = true });
            server.Trace = _ => { };
            string answer = Ask(computer, Convert.ToHexString(input));
            computer.Load(new MemoryStream(computer.State()));
            Assert.False(server.Disks[1].IsModified);
            server.Send(0x23, computer.Time + Ticks.PerSecond);
            Assert.Equal((byte?)100, server.Waiting(computer.Time));
            return $"{answer.Length} {server.Disks[0].IsModified}";
        });

    [Fact]
    public async Task A_remote_server_hears_nothing_twice_when_the_machine_goes_back()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var heard = Task.Run(() => AnswerEachByteWithTheNext(listener), TestContext.Current.CancellationToken);
        var computer = Guest.Start(
            MachineModel.Coco2,
            "ldx #$3000 | ldb #5 | next: sta $FF42 | wait: lda $FF41 | beq wait | lda $FF42 | sta ,x+ | decb | bne next"
            + "| sync");
        var remote = RemoteServer.Connect($"{listener.LocalEndpoint}");
        computer.DriveWire.Connect(remote);
        computer.Cpu.A = 10;
        byte[] start = computer.State();
        computer.RunFor(20);
        byte[] end = computer.State();
        Assert.Equal([11, 12, 13, 14, 15], computer.Memory.Ram[0x3000..0x3005].ToArray());

        computer.Load(new MemoryStream(start));
        computer.RunFor(20);
        Assert.Equal(end, computer.State());

        // A past that has been changed is new to the server.
        computer.Load(new MemoryStream(start));
        computer.Cpu.A = 20;
        computer.RunFor(20);
        remote.Close();
        Assert.Equal([10, 11, 12, 13, 14, 20, 21, 22, 23, 24], await heard);
        Assert.Equal((25, null), (computer.Peek(0x3004), remote.Fault));
    }

    [Theory, InlineData("localhost"), InlineData(":1"), InlineData("localhost:0"), InlineData("localhost:99999")]
    public void An_address_needs_a_host_and_a_port(string address) =>
        Assert.Contains("HOST:PORT", Assert.Throws<MachineException>(() => RemoteServer.Connect(address)).Message);

    static List<int> AnswerEachByteWithTheNext(TcpListener listener)
    {
        using var client = listener.AcceptTcpClient();
        var stream = client.GetStream();
        List<int> heard = [];
        for (int value; (value = stream.ReadByte()) >= 0; heard.Add(value))
            stream.WriteByte((byte)(value + 1));
        return heard;
    }

    static Computer Served(string instructions)
    {
        var computer = Guest.Start(MachineModel.Coco2, instructions);
        var server = computer.DriveWire.UseServer();
        server.Disks.AddRange(new(DiskImage.Open(Disk)), new(DiskImage.Open(Disk)) { IsWriteProtected = true });
        server.SetClock(new(1987, 7, 4, 23, 5, 59), computer.Time);
        return computer;
    }

    static string Ask(Computer computer, string request)
    {
        foreach (byte value in Convert.FromHexString(request))
            computer.Out(Data, value);
        List<byte> answer = [];
        while ((computer.In(Status) & 2) != 0)
            answer.Add((byte)computer.In(Data));
        return Convert.ToHexString([.. answer]);
    }
}
