using ActorPortfolio.Modeling;
using ActorPortfolio.Search;

namespace ActorPortfolio.Runs.Teams;

/// <summary>
/// When a team meets, who hears from whom, and when it stops. It needs no market, so any node can hold the barrier.
/// Meeting more often than <see cref="NextBarrier"/> asks changes nothing.
/// </summary>
/// <param name="Members">Each member's kind.</param>
/// <param name="Migration">How portfolios travel.</param>
/// <param name="Patience">The usual wait for a gain, in epochs; null where the members' schedules end the run.</param>
/// <param name="MaxEpochs">The user's cap on epochs.</param>
/// <param name="TimeLimit">The user's cap on seconds.</param>
/// <param name="ExpectedEpochs">The epochs in all, where the schedule fixes them.</param>
internal sealed record TeamRules(
    MemberKind[] Members,
    Migration Migration,
    int? Patience,
    int? MaxEpochs,
    double? TimeLimit,
    int? ExpectedEpochs)
{
    private const int MostGainsKept = 32;
    private const double SmallestGain = 1e-11;

    /// <summary>The epoch that every unfinished member runs to before the team must meet.</summary>
    public int NextBarrier(TeamProgress progress)
    {
        var exchange = ((progress.Epoch / Migration.Every) + 1L) * Migration.Every;
        var next = TimeLimit is null ? exchange : progress.Epoch + 1;
        return (int)Math.Min(next, MaxEpochs ?? int.MaxValue);
    }

    /// <summary>Takes every member's report, in member order, and the search time so far.</summary>
    public BarrierDecision Decide(TeamProgress progress, IReadOnlyList<MemberReport> reports, double seconds)
    {
        progress = Gathered(progress, reports) with { Seconds = seconds };
        var exchanges = progress.Epoch % Migration.Every == 0;
        if (exchanges)
        {
            progress = WithAnyGain(progress, reports);
        }

        var hasStalled = exchanges && Patience is not null && progress.Epoch >= progress.GiveUpEpoch;
        var stop = ReasonToStop(progress, isComplete: hasStalled || reports.All(report => report.Finished));
        var arrivals = new Portfolio[reports.Count][];
        for (var member = 0; member < arrivals.Length; member++)
        {
            arrivals[member] = exchanges && stop is null ? Migration.Arrivals(member, reports) : [];
        }

        return new BarrierDecision(progress with { StoppedBy = stop }, arrivals);
    }

    /// <summary>Null while a phase goes on. The user's caps hold for the search and its proof together.</summary>
    public StopReason? ReasonToStop(TeamProgress progress, bool isComplete)
    {
        if (isComplete)
        {
            return StopReason.Completed;
        }

        if (progress.Epoch >= MaxEpochs)
        {
            return StopReason.Epochs;
        }

        return progress.Seconds >= TimeLimit ? StopReason.TimeLimit : null;
    }

    private static TeamProgress Gathered(TeamProgress progress, IReadOnlyList<MemberReport> reports)
    {
        var epoch = 0;
        var evaluations = 0L;
        Portfolio? best = null;
        foreach (var report in reports)
        {
            epoch = Math.Max(epoch, report.Epoch);
            evaluations += report.Evaluations;
            if (best is null || report.Offered[0].Cost < best.Cost)
            {
                best = report.Offered[0];
            }
        }

        return progress with { Epoch = epoch, Evaluations = evaluations, Best = best };
    }

    private static bool IsGain(double cost, double before) => cost < before - (SmallestGain * Math.Abs(before));

    private static CostPoint[] Thinned(CostPoint[] gains) =>
        gains.Length < MostGainsKept ? gains : [.. gains.Where((_, index) => index % 2 == 0)];

    /// <summary>A gain since the last exchange is noted, and starts the wait afresh.</summary>
    private TeamProgress WithAnyGain(TeamProgress progress, IReadOnlyList<MemberReport> reports)
    {
        if (progress.Best is not { } best)
        {
            return progress;
        }

        var isFirstExchange = progress.Epoch <= Migration.Every;
        if (!isFirstExchange && !IsGain(best.Cost, progress.Gains[^1].Cost))
        {
            return progress;
        }

        return progress with
        {
            GiveUpEpoch = (int)Math.Min(progress.Epoch + Wait(best, reports), int.MaxValue),
            Gains = [.. Thinned(progress.Gains), new(progress.Evaluations, best.Cost)],
        };
    }

    /// <summary>
    /// A portfolio that every member found for itself is very likely the optimum. One that a single member came upon
    /// shows a rugged problem, where a better one may take much longer to turn up.
    /// </summary>
    private long Wait(Portfolio best, IReadOnlyList<MemberReport> reports)
    {
        var patience = Patience ?? 0L;
        var finders = reports.Count(report => !IsGain(best.Cost, report.Offered[0].Cost));
        if (finders == 1)
        {
            return 4 * patience;
        }

        return finders == reports.Count ? (patience + 3) / 4 : patience;
    }
}

/// <param name="Progress">The run after the barrier.</param>
/// <param name="Arrivals">What each member takes by <see cref="Migration.Receive"/> before its next epoch.</param>
internal sealed record BarrierDecision(TeamProgress Progress, Portfolio[][] Arrivals);
