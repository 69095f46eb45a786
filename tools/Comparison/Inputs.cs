using System.CommandLine;

namespace Coco6809.Comparison;

/// <summary>The programs and files that the user supplies. What needs one that is not given is skipped.</summary>
static class Inputs
{
    public static readonly Option<FileInfo>
        Coco = File("--coco", "The published coco."),
        Lwasm = File("--lwasm", "lwasm 4.24, or 4.25 if COCO_LWTOOLS says so."),
        Lwlink = File("--lwlink", "lwlink 4.24."),
        Os9Emu = File("--os9emu", "OS9Emu."),
        XRoar = File("--xroar", "XRoar 1.12."),
        Empty = File("--empty", "tools/EmptyProgram, published."),
        Basic09 = File("--basic09", "The BASIC09 module."),
        Level1 = File("--level1", "A NitrOS-9 Level 1 floppy image."),
        Level2 = File("--level2", "A NitrOS-9 Level 2 floppy image."),
        Calls = File("--calls", "A build's lwasm calls: on each line a folder and the arguments, separated by tabs.");

    public static readonly Option<DirectoryInfo> Workloads =
        new Option<DirectoryInfo>("--workloads") { Description = "The folder of mix.asm and mix-rom.asm." }
            .AcceptExistingOnly();

    public static Option[] All =>
        [Coco, Lwasm, Lwlink, Os9Emu, XRoar, Empty, Workloads, Basic09, Level1, Level2, Calls];

    static Option<FileInfo> File(string name, string description) =>
        new Option<FileInfo>(name) { Description = description }.AcceptExistingOnly();
}
