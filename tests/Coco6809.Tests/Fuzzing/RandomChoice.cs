namespace Coco6809.Tests.Fuzzing;

static class RandomChoice
{
    public static T Pick<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];

    /// <summary>From 1 to <paramref name="most"/>, and more often small than large.</summary>
    public static int Length(this Random random, int most) =>
        1 + random.Next(Math.Min(most, 1 << random.Next(1 + int.Log2(most) + 1)));
}
