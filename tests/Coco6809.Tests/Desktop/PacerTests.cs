using Coco6809.Desktop;
using Coco6809.Hardware.Board;

namespace Coco6809.Tests.Desktop;

public class PacerTests
{
    const long Frame = Ticks.PerSecond / 60;

    [Fact]
    public void Sleeps_that_overshoot_add_up_to_no_error()
    {
        var (pacer, random, now, ticks) = (new Pacer(), new Random(1), TimeSpan.Zero, 0L);
        while (now < TimeSpan.FromHours(1))
        {
            for (; pacer.Wait(now) == TimeSpan.Zero; ticks += Frame)
                pacer.Ran(Frame);
            now += pacer.Wait(now) + TimeSpan.FromMilliseconds(random.Next(30));
        }
        Assert.Equal(now.TotalSeconds, (double)ticks / Ticks.PerSecond, 0.1);
    }

    [Theory]
    [InlineData(0.205, 13)]
    [InlineData(60, 1)]
    public void A_short_stall_is_made_up_and_a_long_one_forgiven(double stall, int expected)
    {
        var (pacer, frames) = (new Pacer(), 0);
        for (; pacer.Wait(TimeSpan.FromSeconds(stall)) == TimeSpan.Zero; frames++)
            pacer.Ran(Frame);
        Assert.Equal(expected, frames);
    }
}
