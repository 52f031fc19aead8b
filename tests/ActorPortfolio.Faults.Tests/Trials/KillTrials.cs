namespace ActorPortfolio.Faults.Tests;

public sealed class KillTrials
{
    [SystemTheory, Seeds]
    public void KillAWorker(int seed) => Trial.Run(seed, Workload.Brief, trial =>
    {
        var victim = trial.Pick(trial.Begin(Layout.OneCoordinator).Workers);
        trial.Strike($"kill -9 {victim.Name}", victim.Kill);

        // A service manager brings it back at its old address before the cluster has missed it.
        if (trial.Variant(false, true))
        {
            victim.Start();
            trial.Note("restarted at once");
        }

        trial.ShowsEvent("runs-reassigned", victim);
    });

    [SystemTheory(Needs.Postgres), Seeds]
    public void KillTheActiveCoordinator(int seed) => Trial.Run(seed, Workload.Brief, trial =>
    {
        var (layout, standbysToo, restartsAtOnce) = trial.Variant(
            (Layout.ThreeCoordinators, 0, false), (Layout.OneCoordinator, 0, true), (Layout.ThreeCoordinators, 0, true), (Layout.ThreeCoordinators, 1, false));
        var cluster = trial.Begin(layout);
        List<Node> victims = [cluster.Active, .. cluster.Nodes.Where(node => node != cluster.Active).Take(standbysToo)];
        trial.Strike($"kill -9 {string.Join(", ", victims.Select(node => node.Name))} of {layout.Coordinators}", () => Node.Kill(victims));
        if (restartsAtOnce)
        {
            victims.ForEach(node => node.Start());
            trial.Note("restarted at once");
        }

        trial.ShowsTakeOver();
        victims.FindAll(node => !node.ShouldLive).ForEach(node => node.Start());
    });

    [SystemTheory(Needs.Postgres), Seeds]
    public void KillEveryNode(int seed) => Trial.Run(seed, Workload.LongRuns, trial =>
    {
        var cluster = trial.Start(trial.Variant(Layout.OneCoordinator, Layout.ThreeCoordinators));
        trial.Submit();
        trial.Shows("a checkpoint is stored", () => trial.Store.CheckpointedRuns.Count > 0);
        KillAndRestartAll(trial, cluster);
    });

    /// <summary>The teams' members are dealt over all workers and exchange after every epoch, so each call between them carries migrants.</summary>
    [SystemTheory(Needs.Postgres), Seeds]
    public void KillDuringAMigration(int seed) => Trial.Run(seed, Workload.Teams, trial =>
    {
        var victims = trial.Variant(Victims.Worker, Victims.Coordinator, Victims.All);
        var cluster = trial.Start((victims == Victims.Coordinator ? Layout.ThreeCoordinators : Layout.OneCoordinator) with { SpreadsTeams = true });
        trial.Submit();
        trial.Shows("every worker hosts members", () => cluster.Workers.All(worker => worker.Events("member-hosted").Any()) && trial.Store.CheckpointedRuns.Count > 0);
        if (victims == Victims.All)
        {
            KillAndRestartAll(trial, cluster);
            return;
        }

        var victim = victims == Victims.Worker ? trial.Pick(cluster.Workers) : cluster.Active;
        trial.Strike($"kill -9 {victim.Name}", victim.Kill);
        trial.ShowsEvent("member-moved", victim);
    });

    private static void KillAndRestartAll(Trial trial, TestCluster cluster)
    {
        trial.Strike($"kill -9 all {cluster.Nodes.Count} nodes", () => Node.Kill(cluster.Nodes));
        cluster.Nodes.ToList().ForEach(node => node.Start());
        trial.ShowsEvent("run-resumed");
    }
}
