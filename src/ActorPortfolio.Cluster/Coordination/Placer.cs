using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>Which workers may take which experiments' runs, by their memory, their health and their load.</summary>
internal sealed class Placer(Roster workers, IReadOnlyCollection<LiveExperiment> experiments)
{
    /// <summary>
    /// Each costs a worker the memory of a market, so busy workers share themselves between only this many of the
    /// oldest, and of the shortest.
    /// </summary>
    private const int ExperimentsOfEachKind = 4;

    /// <summary>
    /// An experiment whose runs take longer may never end, so it gives up its place, but not its runs.
    /// </summary>
    private static readonly TimeSpan LongestRunOfPlace = TimeSpan.FromSeconds(5);

    public static bool Fits(KnownWorker worker, LiveExperiment experiment) =>
        experiment.Row.Footprint.LeastBytes <= worker.Memory;

    public static bool IsAble(KnownWorker worker, LiveExperiment experiment, TimeSpan now) =>
        Fits(worker, experiment) && !experiment.Setbacks.IsResting(worker.Address, now);

    /// <summary>Evaluated only when it is read, which a healthy experiment never does.</summary>
    public IEnumerable<string> AbleFor(LiveExperiment experiment, TimeSpan now) =>
        workers.Present.Where(worker => IsAble(worker, experiment, now)).Select(worker => worker.Address);

    public int HeldBy(KnownWorker worker) => experiments.Sum(experiment => experiment.Board.HeldBy(worker.Address));

    public Share ShareOf(KnownWorker worker, LiveExperiment experiment)
    {
        if (experiment.Setbacks.IsOnProbation(worker.Address))
        {
            return new Share(Threads: 1, MostRuns: 1);
        }

        // Batches shrink towards the end, so that all workers finish together.
        var threads = Math.Min(worker.Threads, experiment.Row.Footprint.RunsWithin(worker.Memory));
        var fairPart = (long)experiment.Board.Remaining * threads / Math.Max(1, 2 * workers.Threads);
        return new Share(threads, (int)Math.Max(threads, fairPart));
    }

    public bool MayTake(KnownWorker worker, LiveExperiment experiment, TimeSpan now)
    {
        if (worker.Alone is not null || !IsAble(worker, experiment, now))
        {
            return false;
        }

        // A run that has failed elsewhere cannot be left to a worker that seems better placed, which may be that one.
        if (worker.LaneOf(experiment) is not null || experiment.Setbacks.AwaitsTryOn(worker.Address, experiment.Board))
        {
            return true;
        }

        var rivals = workers.Present.Where(other =>
            other.Alone is null && IsAble(other, experiment, now) && HasRoom(other, experiment));
        if (!HasRoom(worker, experiment))
        {
            // The run would wait there for others to end.
            return !rivals.Any() && IsFavoured(experiment, experiments);
        }

        // A busy worker takes on another experiment only when no idle one could.
        var inLine = experiments.Where(other =>
            other == experiment || !(other.TimeWithoutOutcome(now) > LongestRunOfPlace));
        return HasIdleThreads(worker) || (!rivals.Any(HasIdleThreads) && IsFavoured(experiment, inLine));
    }

    /// <summary>The nodes of each thread, for those of a worker's teams that get more than one.</summary>
    public IEnumerable<(LiveExperiment Experiment, Placement Placement)> PlaceTeams(KnownWorker home, TimeSpan now)
    {
        if (!WishesOf(home).Any())
        {
            yield break;
        }

        var wishes = workers.Present.SelectMany(WishesOf).ToList();
        var spreading = experiments.Where(experiment => wishes.Exists(wish => wish.Experiment == experiment.Id));
        var byId = spreading.ToDictionary(experiment => experiment.Id);
        var idle = workers.Present.ToDictionary(worker => worker.Address, worker => worker.Threads - HeldBy(worker));
        foreach (var (team, hosts) in TeamPlacer.Place(wishes, idle, MayHost))
        {
            if (team.Home == home.Address && hosts.Count > 1)
            {
                yield return (byId[team.Experiment], new Placement { Run = team.Run, Hosts = { hosts } });
            }
        }

        bool MayHost(TeamWish team, string node) =>
            workers.FindPresent(node) is { Alone: null } host
            && IsAble(host, byId[team.Experiment], now)
            && (node == team.Home || HasRoom(host, byId[team.Experiment]));
    }

    // A run under suspicion keeps to its node, so that it can take no other with it.
    private IEnumerable<TeamWish> WishesOf(KnownWorker worker) =>
        from experiment in experiments
        from run in worker.LaneOf(experiment)?.Progress ?? []
        where run.ThreadsWanted > 1 && !experiment.Attempts.IsSuspect(run.Run)
        select new TeamWish(worker.Address, experiment.Id, run.Run, run.ThreadsWanted);

    private bool HasIdleThreads(KnownWorker worker) => HeldBy(worker) < worker.Threads;

    /// <summary>Whether a run fits beside one of each other experiment that the worker has.</summary>
    private bool HasRoom(KnownWorker worker, LiveExperiment experiment) => worker.Memory >= experiments
        .Where(other => other == experiment || other.Board.HeldBy(worker.Address) > 0)
        .Sum(other => other.Row.Footprint.LeastBytes);

    // One that no worker could take must not use up a place.
    private bool IsFavoured(LiveExperiment experiment, IEnumerable<LiveExperiment> inLine)
    {
        var unfinished = inLine.Where(other =>
            other.Board.Remaining > 0 && !other.Stopping && workers.Present.Any(worker => Fits(worker, other)));
        return unfinished.Take(ExperimentsOfEachKind).Contains(experiment)
            || unfinished.OrderBy(other => other.Board.Remaining).Take(ExperimentsOfEachKind).Contains(experiment);
    }
}
