using Coco6809.Hardware.Board;
using Coco6809.Hardware.Chips;

namespace Coco6809.Hardware.Cartridges;

/// <summary>
/// A cartridge that starts itself. It is wired as the Games Master Cartridge is: an even address chooses the ROM's
/// bank,
/// and an odd one is an SN76489. A plain game writes to neither.
/// </summary>
sealed class GameCartridge : Device
{
    const int SoundSource = 2;
    const float Volume = 0.7f;

    readonly Motherboard board;
    readonly Sn76489 chip = new();
    readonly int sound;
    bool isAudible;

    public GameCartridge(Motherboard board)
    {
        (this.board, sound) = (board, board.Mixer.AddInput());
        board.Cart.Connect(() => true);
        board.Changed += UpdateSound;
        board.Mixer.Generate += Generate;
    }

    public override string Tag => "game";

    public override void Write(int address, int value, long time)
    {
        if ((address & 1) == 0)
        {
            board.Memory.Bank = value;
            return;
        }
        board.Mixer.Flush(time);
        chip.Write(value);
        UpdateSound(time);
    }

    public override void Reset(long time)
    {
        board.Memory.Bank = 0;
        chip.Silence();
    }

    public override void Serialize(StateCodec state)
    {
        board.Memory.Bank = state.Value(board.Memory.Bank, 0, 0xFF, "bank");
        chip.Serialize(state);
        isAudible &= !state.IsLoading;
    }

    void UpdateSound(long time)
    {
        board.Mixer.Flush(time);
        bool wasAudible = isAudible;
        isAudible = board.Mixer.IsHeard && board.Sounds(SoundSource);
        if (isAudible && !wasAudible)
            chip.JumpTo(time);
        if (isAudible || wasAudible)
            board.Mixer.Put(sound, isAudible ? Volume * chip.Level : 0, time);
    }

    void Generate(long time)
    {
        while (isAudible && chip.NextChange <= time)
        {
            long when = chip.NextChange;
            chip.Advance();
            board.Mixer.Put(sound, Volume * chip.Level, when);
        }
    }
}
