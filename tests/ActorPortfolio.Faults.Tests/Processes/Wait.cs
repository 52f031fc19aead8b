using System.Diagnostics;

namespace ActorPortfolio.Faults.Tests;

internal static class Wait
{
    /// <summary>Far beyond what any step takes, so that a busy machine is slow and only a hang fails.</summary>
    public static TimeSpan Limit { get; } = TimeSpan.FromMinutes(3);

    public static void Until(string what, Func<bool> holds, int everyMilliseconds = 50)
    {
        for (var clock = Stopwatch.StartNew(); !holds(); Thread.Sleep(everyMilliseconds))
        {
            if (clock.Elapsed > Limit)
            {
                throw new TimeoutException($"Waited {Limit.TotalSeconds:0} s for {what}.");
            }
        }
    }

    public static T For<T>(string what, Func<T?> find)
        where T : class
    {
        T? found = null;
        Until(what, () => (found = find()) is not null);
        return found!;
    }
}
