namespace ActorPortfolio.Cluster.Tests;

internal static class Wait
{
    /// <summary>Only a failing test ever waits this long.</summary>
    public static TimeSpan Limit { get; } = TimeSpan.FromSeconds(90);

    public static async Task<T> Until<T>(Func<Task<T>> look, Func<T, bool> holds)
    {
        using var limit = new CancellationTokenSource(Limit);
        using var polls = new PeriodicTimer(TimeSpan.FromMilliseconds(50));
        while (true)
        {
            var seen = await look();
            if (holds(seen))
            {
                return seen;
            }

            Assert.False(limit.IsCancellationRequested, $"The condition never held; last seen: {seen}");
            await polls.WaitForNextTickAsync();
        }
    }
}
