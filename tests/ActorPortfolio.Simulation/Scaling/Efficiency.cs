using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Simulation;

/// <summary>How a healthy cluster did with one experiment, from its submission until it was seen finished.</summary>
/// <param name="Share">The time that the runs took, over the time that all threads had.</param>
/// <param name="Seconds">The whole time.</param>
/// <param name="CoordinatorLoad">The share of that time for which the coordinator's processor was busy.</param>
/// <param name="RunsPerReport">The runs that a report brought, on average.</param>
internal sealed record Efficiency(double Share, double Seconds, double CoordinatorLoad, double RunsPerReport)
{
    public const int Threads = 8;

    private const int Cells = 10;
    private const double PollSeconds = 0.05;

    /// <param name="nodes">The workers, beside one coordinator that does not compute.</param>
    /// <param name="runSeconds">What a run takes, give or take a fifth.</param>
    /// <param name="runsPerThread">The size of the experiment.</param>
    /// <param name="costs">What messages and writes take.</param>
    public static Efficiency Of(int nodes, double runSeconds, int runsPerThread, Costs costs)
    {
        using var world = new SimulatedCluster(seed: 1, new Trace()) { Costs = costs };
        var cells = Enumerable.Repeat(new ExperimentCell([]), Cells).ToArray();
        var repetitions = nodes * Threads * runsPerThread / Cells;
        var study = new Study(1, "e", repetitions, cells, [.. cells.Select(_ => runSeconds)])
        {
            Footprint = new Footprint(0, 0, Cells),
        };
        world.Studies[study.PlanHash] = study;
        world.Nodes.Add(new Node(world, "coordinator") { CanCoordinate = true });
        for (var worker = 1; worker <= nodes; worker++)
        {
            world.Nodes.Add(new Node(world, $"worker{worker}") { Threads = Threads });
        }

        Efficiency? measured = null;
        world.Clock.Run(async () => measured = await MeasureAsync(world, study), afterEachStep: () => { });
        return measured!;
    }

    private static async Task<Efficiency> MeasureAsync(SimulatedCluster world, Study study)
    {
        world.Nodes.ForEach(node => node.Start());
        world.Membership.Beat();
        await world.Clock.WaitAsync(3);

        var host = world.Nodes[0].Coordinator!;
        var (began, busyBefore, reportsBefore) = (world.Clock.Now, host.BusySeconds, host.Reports);
        var desk = new Operator(world);
        var status = await desk.SubmitAsync(study);
        while (!Statuses.IsFinal(status.Status))
        {
            await world.Clock.WaitAsync(PollSeconds);
            status = await desk.Client.StatusAsync(study.Id);
        }

        var runs = (int)study.Plan.RunCount;
        Violation.Unless((status.RunsDone, status.RunsFailed) == (runs, 0), "The experiment did not succeed.");
        var seconds = (world.Clock.Now - began).TotalSeconds;
        var computed = Enumerable.Range(0, runs).Sum(study.SecondsOf);
        return new Efficiency(
            computed / (world.Nodes.Sum(node => node.Threads) * seconds),
            seconds,
            (host.BusySeconds - busyBefore) / seconds,
            (double)runs / (host.Reports - reportsBefore));
    }
}
