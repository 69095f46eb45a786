using System.IO.Hashing;
using Coco6809.Hardware.Board;
using Coco6809.Hardware.Machines;
using Coco6809.Hardware.Video;

namespace Coco6809.Tests.Hardware.Video;

/// <summary>Scenes on which MAME and XRoar give the same frame. recorded-frames.txt says how it was made.</summary>
public class RecordedFrameTests
{
    const int FirstScene = 0x8200;

    static readonly string[][] Rows =
    [
        .. File.ReadLines(Repository.File("tests/Coco6809.Tests/Hardware/Video/recorded-frames.txt"))
            .Where(line => !line.StartsWith('#')).Select(line => line.Split(' ')),
    ];

    public static TheoryData<string, string> Groups => [.. Rows.Select(row => (row[0], row[1])).Distinct()];

    [Theory, MemberData(nameof(Groups))]
    public void Each_frame_is_the_one_that_was_recorded(string model, string fill)
    {
        var scenes = Rows.Where(row => row[0] == model && row[1] == fill).ToList();
        var spec = new MachineSpec(Enum.Parse<MachineModel>(model, ignoreCase: true));
        byte[] rom = Guest.Rom(spec, "scenes.asm", $"FILL={fill}");
        Convert.FromHexString(string.Concat(scenes.Select(row => $"{row[2]}FF"))).CopyTo(rom, FirstScene - 0x8000);
        var computer = Computer.Create(spec with { Rom = rom });
        computer.Display = DisplayKind.Rgb;

        List<string> wrong = [];
        int address = FirstScene;
        foreach (string[] row in scenes)
        {
            while (computer.Cpu.U != address || computer.Cpu.Dp != 2)
                Assert.True(computer.RunUntil(computer.Time + Ticks.PerSecond / 200) && computer.Time < 1L << 32);
            byte[] scene = Convert.FromHexString(row[2]);
            if (Checksum(Screenshot.Take(computer), scene, spec.Model == MachineModel.Coco3) != row[3])
                wrong.Add(row[2]);
            address += scene.Length + 1;
        }
        Assert.True(wrong.Count == 0, $"{wrong.Count} of {scenes.Count} differ:\n{string.Join('\n', wrong)}");
    }

    static string Checksum(Frame frame, byte[] scene, bool isGime)
    {
        int vres = scene is [0x90, 0x42, _, _, 0x99, var value, ..] ? value : 0;
        int width = (vres & 4) != 0 ? 640 : 512, left = (Frame.Width - width) / 2;
        var (top, height) = (vres >> 5) switch { 1 => (21, 199), 3 => (7, 225), _ => (24, 192) };
        var (dots, count) = (new byte[1 + width * height], 0);
        Dictionary<uint, byte> numbers = [];
        Add(frame.Pixels.AsSpan((top - 3) * Frame.Width + Frame.Width / 2, 1));
        for (int y = top; y < top + height; y++)
            Add(frame.Pixels.AsSpan(y * Frame.Width + left, width));
        return $"{Crc32.HashToUInt32(dots):X8}";

        void Add(Span<uint> pixels)
        {
            for (int x = 0; x < pixels.Length; x++, count++)
            {
                dots[count] = x > 0 && pixels[x] == pixels[x - 1] ? dots[count - 1]
                    : numbers.TryGetValue(pixels[x], out byte known) ? known
                    : numbers[pixels[x]] = isGime ? byte.Parse(VideoTests.RgbBits(pixels[x])) : VdgColour(pixels[x]);
            }
        }
    }

    static byte VdgColour(uint pixel)
    {
        string[] names = ["green", "yellow", "blue", "red", "buff", "cyan", "magenta", "orange"];
        var (red, green) = ((byte)pixel, (byte)(pixel >> 8));
        return VideoTests.Name(pixel) switch
        {
            "dark" => (byte)(red == green ? 8 : green > red ? 9 : 10),
            "orange" when green > 0xA0 => 11,
            var name => (byte)Array.IndexOf(names, name),
        };
    }
}
