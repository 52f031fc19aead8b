using ActorPortfolio.Numerics;

namespace ActorPortfolio.Runs.Teams;

/// <summary>An epoch of a proof can take seconds, so one that is no longer wanted is given up.</summary>
internal static class Deadline
{
    /// <param name="epoch">It must change nothing unless it ends.</param>
    /// <param name="timeLeft">Null for no limit.</param>
    /// <param name="cancellation">The user's.</param>
    /// <returns>Why it was given up; null if it ended.</returns>
    public static StopReason? Attempt(Action epoch, TimeSpan? timeLeft, CancellationToken cancellation)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var deadline = Turns.Clock + timeLeft;
        try
        {
            using var host = Turns.Hosted(deadline is null ? null : StopIfLate, stop.Token);
            epoch();
            return null;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return cancellation.IsCancellationRequested ? StopReason.Interrupted : StopReason.TimeLimit;
        }

        void StopIfLate()
        {
            if (Turns.Clock >= deadline)
            {
                stop.Cancel();
            }
        }
    }

    /// <summary>What a time limit leaves after so many seconds; null without one.</summary>
    public static TimeSpan? Left(double? limit, double seconds)
    {
        // No timer takes more, and no epoch does either.
        const double Day = 86_400;
        return limit is { } allowed ? TimeSpan.FromSeconds(Math.Clamp(allowed - seconds, 0, Day)) : null;
    }
}
