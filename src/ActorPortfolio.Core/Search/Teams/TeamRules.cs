namespace ActorPortfolio.Search.Teams;

/// <summary>
/// When a team meets, who hears from whom, and when it stops. It needs no market, so any node can hold the barrier.
/// Meeting more often than <see cref="NextBarrier"/> asks changes nothing.
/// </summary>
/// <param name="Members">Each member's kind.</param>
/// <param name="Migration">How portfolios travel.</param>
/// <param name="Patience">The usual wait for another gain, in epochs; null where the members' own schedules end the run.</param>
/// <param name="MaxEpochs">The user's cap on epochs.</param>
/// <param name="TimeLimit">The user's cap on seconds.</param>
/// <param name="ExpectedEpochs">The epochs in all, where the schedule fixes them.</param>
internal sealed record TeamRules(MemberKind[] Members, Migration Migration, int? Patience, int? MaxEpochs, double? TimeLimit, int? ExpectedEpochs)
{
    private const int MostGainsKept = 32;
    private const double SmallestGain = 1e-11;

    /// <summary>The epoch that every unfinished member runs to before the team must meet.</summary>
    public int NextBarrier(TeamProgress progress)
    {
        var exchange = ((progress.Epoch / Migration.Every) + 1L) * Migration.Every;
        return (int)Math.Min(TimeLimit is null ? exchange : progress.Epoch + 1, MaxEpochs ?? int.MaxValue);
    }

    /// <summary>Takes every member's report, in member order, and the search time so far.</summary>
    public BarrierDecision Decide(TeamProgress progress, IReadOnlyList<MemberReport> reports, double seconds)
    {
        var (epoch, evaluations, allFinished, best) = (0, 0L, true, (Candidate?)null);
        foreach (var report in reports)
        {
            epoch = Math.Max(epoch, report.Epoch);
            evaluations += report.Evaluations;
            allFinished &= report.Finished;
            best = best is null || report.Offered[0].Cost < best.Cost ? report.Offered[0] : best;
        }

        progress = progress with { Epoch = epoch, Evaluations = evaluations, Seconds = seconds, Best = best };
        var exchanges = epoch % Migration.Every == 0;
        if (exchanges && best is not null && (epoch <= Migration.Every || IsGain(best.Cost, progress.Gains[^1].Cost)))
        {
            var giveUp = (int)Math.Min(epoch + Wait(best, reports), int.MaxValue);
            progress = progress with { GiveUpEpoch = giveUp, Gains = [.. Thinned(progress.Gains), new(evaluations, best.Cost)] };
        }

        var stalled = exchanges && Patience is not null && epoch >= progress.GiveUpEpoch;
        StopReason? stop = allFinished || stalled ? StopReason.Completed
            : epoch >= MaxEpochs ? StopReason.Epochs
            : seconds >= TimeLimit ? StopReason.TimeLimit
            : null;
        var arrivals = new Candidate[reports.Count][];
        for (var member = 0; member < arrivals.Length; member++)
        {
            arrivals[member] = exchanges && stop is null ? Migration.Arrivals(member, reports) : [];
        }

        return new BarrierDecision(progress with { StoppedBy = stop }, arrivals);
    }

    /// <summary>
    /// A portfolio that every member found for itself is very likely the optimum. One that a single member came upon
    /// shows a rugged problem, where a better one may take much longer to turn up.
    /// </summary>
    private long Wait(Candidate best, IReadOnlyList<MemberReport> reports)
    {
        var (patience, finders) = (Patience ?? 0L, reports.Count(report => !IsGain(best.Cost, report.Offered[0].Cost)));
        return finders == 1 ? 4 * patience : finders == reports.Count ? (patience + 3) / 4 : patience;
    }

    private static bool IsGain(double cost, double before) => cost < before - (SmallestGain * Math.Abs(before));

    private static CostPoint[] Thinned(CostPoint[] gains) =>
        gains.Length < MostGainsKept ? gains : [.. gains.Where((_, index) => index % 2 == 0)];
}

/// <param name="Progress">The run after the barrier.</param>
/// <param name="Arrivals">For each member, what to pass to <see cref="Migration.Receive"/> before its next epoch.</param>
internal sealed record BarrierDecision(TeamProgress Progress, Candidate[][] Arrivals);
