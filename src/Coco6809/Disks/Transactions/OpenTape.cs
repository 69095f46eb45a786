using Coco6809.Disks.Tapes;
using Coco6809.Host;

namespace Coco6809.Disks.Transactions;

/// <summary>A CAS or WAV file that a command reads or adds to.</summary>
sealed class OpenTape(Workspace workspace, string path)
{
    byte[] file = InputFile.Read(path, Tape.SizeLimit);
    Tape? signal;

    public string Path => path;

    public Tape Signal => signal ??= IsWave ? WaveFile.Read(file).ToTape() : Tape.FromBits(file);

    bool IsWave => Tape.IsWaveName(path) || WaveFile.IsOne(file);

    /// <summary>Records a file after all that is on the tape.</summary>
    public void Append(TapeFile added)
    {
        file = IsWave
            ? WaveFile.Read(file).Append(Tape.Of(added.Blocks())).ToBytes()
            : [.. file, .. Tape.ToCas(added.Blocks())];
        if (!IsWave && file.Length > Tape.MostHalves / Tape.HalvesPerByte)
            throw Tape.TooLong();
        signal = null;
        workspace.Stage(path, new(file));
    }
}
