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

    /// <summary>The name of each member's search.</summary>
    public string[] Algorithms { get; init; } = [];

    /// <summary>The members with a schedule of their own. A team with patience waits for them to finish.</summary>
    public int[] Scheduled { get; init; } = [];

    public bool IsTraced { get; init; }

    /// <summary>A clock and a trace both need to see every epoch.</summary>
    public bool MeetsEveryEpoch => TimeLimit is not null || IsTraced;

    /// <summary>The epoch that every unfinished member runs to before the team must meet.</summary>
    public int NextBarrier(TeamProgress progress)
    {
        var exchange = ((progress.Epoch / Migration.Every) + 1L) * Migration.Every;
        var next = MeetsEveryEpoch ? progress.Epoch + 1 : exchange;
        return (int)Math.Min(next, MaxEpochs ?? int.MaxValue);
    }

    /// <summary>Holds the barrier, given every member's state and the search time so far.</summary>
    public BarrierDecision Decide(TeamProgress progress, MemberState[] members, double seconds)
    {
        progress = Gathered(progress, members) with { Seconds = seconds };
        var exchanges = progress.Epoch % Migration.Every == 0;
        if (exchanges)
        {
            progress = WithAnyGain(progress, members);
        }

        var hasStalled = exchanges && Patience is not null && progress.Epoch >= progress.GiveUpEpoch;
        var givesUp = hasStalled && Array.TrueForAll(Scheduled, member => members[member].Finished);
        var stop = ReasonToStop(progress, isComplete: givesUp || members.All(member => member.Finished));
        progress = progress with { StoppedBy = stop };
        if (exchanges && stop is null && members.Length > 1)
        {
            return Exchange(progress, members);
        }

        return new BarrierDecision(new TeamSnapshot(progress, members), Array.ConvertAll(members, NoArrivals));

        static Portfolio[] NoArrivals(MemberState member) => [];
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

    private static TeamProgress Gathered(TeamProgress progress, MemberState[] members)
    {
        var epoch = 0;
        var evaluations = 0L;
        Portfolio? best = null;
        foreach (var member in members)
        {
            epoch = Math.Max(epoch, member.Epoch);
            evaluations += member.Evaluations;
            if (best is null || member.Best.Cost < best.Cost)
            {
                best = member.Best;
            }
        }

        return progress with { Epoch = epoch, Evaluations = evaluations, Best = best };
    }

    private static bool IsGain(double cost, double before) => cost < before - (SmallestGain * Math.Abs(before));

    private static CostPoint[] Thinned(CostPoint[] gains) =>
        gains.Length < MostGainsKept ? gains : [.. gains.Where((_, index) => index % 2 == 0)];

    private BarrierDecision Exchange(TeamProgress progress, MemberState[] members)
    {
        var migrants = Migration.Arrivals(progress.Epoch, members);
        var arrivals = new Portfolio[members.Length][];
        var received = new MemberState[members.Length];
        List<Transfer> transfers = [];
        for (var member = 0; member < members.Length; member++)
        {
            arrivals[member] = Array.ConvertAll(migrants[member], migrant => migrant.Portfolio);
            var accepted = new bool[arrivals[member].Length];
            received[member] = Migration.Receive(members[member], arrivals[member], accepted);
            foreach (var (place, (from, portfolio)) in migrants[member].Index())
            {
                transfers.Add(new Transfer(progress.Epoch, from, member, portfolio.Cost, accepted[place]));
            }
        }

        return new BarrierDecision(new TeamSnapshot(progress, received) { Transfers = [.. transfers] }, arrivals);
    }

    /// <summary>A gain since the last exchange is noted, and starts the wait afresh.</summary>
    private TeamProgress WithAnyGain(TeamProgress progress, MemberState[] members)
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
            GiveUpEpoch = (int)Math.Min(progress.Epoch + Wait(best, members), int.MaxValue),
            Gains = [.. Thinned(progress.Gains), new(progress.Evaluations, best.Cost)],
        };
    }

    /// <summary>
    /// A portfolio that every member found for itself is very likely the optimum. One that a single member came upon
    /// shows a rugged problem, where a better one may take much longer to turn up.
    /// </summary>
    private long Wait(Portfolio best, MemberState[] members)
    {
        var patience = Patience ?? 0L;
        var finders = members.Count(member => !IsGain(best.Cost, member.Best.Cost));
        if (finders == 1)
        {
            return 4 * patience;
        }

        return finders == members.Length ? (patience + 3) / 4 : patience;
    }
}

/// <param name="Snapshot">The run after the barrier.</param>
/// <param name="Arrivals">What each member took by <see cref="Migration.Receive"/>, for its copy elsewhere.</param>
internal sealed record BarrierDecision(TeamSnapshot Snapshot, Portfolio[][] Arrivals);
