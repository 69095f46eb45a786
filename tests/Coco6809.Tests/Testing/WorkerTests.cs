using Coco6809.Testing;

namespace Coco6809.Tests.Testing;

public class WorkerTests
{
    [Fact]
    public void A_fault_on_another_thread_reaches_the_caller()
    {
        Assert.SkipWhen(Environment.ProcessorCount < 2, "there is one core");
        using var project = new TestProject("nop", "[[test]]|name = 'a'|[[test]]|name = 'b'");
        Assert.Equal("", project.Build());
        int caller = Environment.CurrentManagedThreadId;
        using var otherHasRun = new ManualResetEventSlim();
        void Finished(CaseResult result)
        {
            if (Environment.CurrentManagedThreadId == caller)
            {
                otherHasRun.Wait(TimeSpan.FromMinutes(1), TestContext.Current.CancellationToken);
                return;
            }
            otherHasRun.Set();
            throw new InvalidOperationException();
        }

        Assert.Throws<InvalidOperationException>(() => TestRunner.Run(project.Plan.Cases, null, Finished));
    }
}
