using Xunit.Sdk;

namespace Coco6809.Tests.Fuzzing;

/// <summary>The other fuzz tests prove nothing unless the fuzzer finds what is planted here.</summary>
public class FuzzerTests
{
    [Fact]
    public void An_exception_behind_two_conditions_is_found()
    {
        var fuzzer = new Fuzzer("planted-exception", "one two three\n") { Words = ["open", "sesame"] };
        var failure = Assert.ThrowsAny<XunitException>(() => fuzzer.Run(
            input => input.AsSpan().IndexOf("open"u8) < 0 ? "shut"
                : input.AsSpan().IndexOf("sesame"u8) < 0 ? "ajar"
                : throw new InvalidOperationException("planted")));
        Assert.Matches("FUZZ_SEED=.*saved as .*planted", failure.Message);
    }

    [Fact]
    public void A_large_allocation_is_found()
    {
        var fuzzer = new Fuzzer("planted-allocation", [new byte[] { 0, 1 }]) { AllocationLimit = 10_000, Runs = 100 };
        var failure = Assert.ThrowsAny<XunitException>(() => fuzzer.Run(
            input => new string('x', input.FirstOrDefault() << 8)));
        Assert.Contains("it allocates", failure.Message);
    }

    [Fact]
    public void A_hang_is_found()
    {
        var release = new TaskCompletionSource<string?>();
        var fuzzer = new Fuzzer("planted-hang", "x") { HangLimit = TimeSpan.FromMilliseconds(20), Runs = 1 };
        var failure = Assert.ThrowsAny<XunitException>(() => fuzzer.Run(_ => release.Task.Result));
        release.SetResult(null);
        Assert.Contains("it hangs", failure.Message);
    }
}
