using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>What operators see of the workers' latest reports. Its size does not grow with their work.</summary>
internal static class WorkerViews
{
    public const int MostTeams = 8;

    private const int MostRunsOfNode = 8;

    /// <summary>The running runs of the lowest numbers, which stay in view until they end.</summary>
    public static IEnumerable<TeamView> TeamsOf(LiveExperiment experiment, IEnumerable<KnownWorker> workers) => workers
        .SelectMany(worker => worker.LaneOf(experiment)?.Teams ?? [])
        .Where(team => experiment.Board.IsHeldBy(team.Node, team.Run))
        .OrderBy(team => team.Run)
        .Take(MostTeams);

    public static NodeView Describe(KnownWorker worker, int runsHeld, IEnumerable<string> warnings)
    {
        var report = worker.Report;
        return new NodeView
        {
            Address = worker.Address,
            Threads = worker.Threads,
            BusyThreads = report.BusyThreads,
            EpochsDone = report.EpochsDone,
            RunsDone = report.RunsDone,
            RunsHeld = runsHeld,
            MemoryBytes = report.MemoryBytes,
            Usage = report.Usage,
            RunsRunning = report.Lanes.Sum(lane => lane.Started),
            Running = { report.Lanes.SelectMany(lane => lane.Teams, RunOf).Take(MostRunsOfNode) },
            Warnings = { warnings },
        };
    }

    private static RunView RunOf(LaneReport lane, TeamView team)
    {
        var run = new RunView { Experiment = lane.Experiment?.Id ?? "", Run = team.Run, Epoch = team.Epoch };
        if (team.HasBest)
        {
            run.Best = team.Best;
        }

        return run;
    }
}
