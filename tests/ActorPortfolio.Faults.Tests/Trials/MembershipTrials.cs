namespace ActorPortfolio.Faults.Tests;

public sealed class MembershipTrials
{
    /// <summary>Thawed early it is still a member, and offers runs that others have taken. Thawed late it must rejoin.</summary>
    [SystemTheory, Seeds]
    public void FreezeAWorker(int seed) => Trial.Run(seed, Workload.Lasting, trial =>
    {
        var victim = trial.Pick(trial.Begin(Layout.OneCoordinator).Workers);
        trial.Strike($"SIGSTOP {victim.Name}", () => victim.Process.Send(Signal.Stop));
        trial.ShowsEvent("runs-reassigned", victim);
        if (trial.Variant(true, false))
        {
            trial.AwaitEvent("member-removed", victim);
        }

        Thaw(trial, victim);
    });

    /// <summary>It wakes believing that it still coordinates, with results to write.</summary>
    [SystemTheory(Needs.Postgres), Seeds]
    public void FreezeTheActiveCoordinator(int seed) => Trial.Run(seed, Workload.Lasting, trial =>
    {
        var victim = trial.Begin(Layout.ThreeCoordinators).Active;
        trial.Strike($"SIGSTOP {victim.Name}", () => victim.Process.Send(Signal.Stop));
        trial.ShowsTakeOver();
        Thaw(trial, victim);
        trial.AwaitEvent("node-rejoining", from: victim);
    });

    [SystemTheory, Seeds]
    public void WorkersJoinAndLeave(int seed) => Trial.Run(seed, Workload.Lasting, trial =>
    {
        var cluster = trial.Start(Layout.OneCoordinator with { Workers = 1 });
        var first = cluster.Workers.Single();
        trial.Submit();
        trial.Strike("a worker joins", () => cluster.AddWorker());
        trial.Shows("it is given work", () => cluster.Nodes[^1].Events("market-fetched").Any());
        if (trial.Variant(true, false))
        {
            trial.Strike($"cluster leave {first.Name}", () => first.Stop(() => cluster.Client("cluster", "leave", first.Address).AwaitSuccess()));
        }
        else
        {
            trial.Strike($"cluster down {first.Name}", () => cluster.Client("cluster", "down", first.Address).AwaitSuccess());
            trial.AwaitEvent("node-rejoining", from: first);
        }

        trial.ShowsEvent("runs-reassigned", first);
    });

    [SystemTheory(Needs.Postgres), Seeds]
    public void DrainOnSigterm(int seed) => Trial.Run(seed, Workload.LongRuns, trial =>
    {
        // No checkpoint is due, so a run can only go on from the one that the drain hands over.
        var victims = trial.Variant(Victims.Worker, Victims.Coordinator, Victims.All);
        var cluster = trial.Start((victims == Victims.Worker ? Layout.OneCoordinator : Layout.ThreeCoordinators) with { CheckpointSeconds = "3600" });
        trial.Submit();
        trial.Shows("every worker has its data", () => cluster.Workers.All(worker => worker == cluster.Active || worker.Events("market-fetched").Any()));

        // Until a first run has ended, the workers may still be warming up, with nothing to hand over.
        trial.AwaitMoment();
        Thread.Sleep(trial.Pick([200, 300, 400]));

        var leaving = victims == Victims.All ? cluster.Nodes : [victims == Victims.Worker ? trial.Pick(cluster.Workers) : cluster.Active];
        trial.Strike($"SIGTERM {string.Join(", ", leaving.Select(node => node.Name))}", () => Node.Terminate(leaving));
        trial.Note($"exit 0 after {(DateTime.UtcNow - trial.Struck).TotalSeconds:0.0} s");
        if (victims == Victims.All)
        {
            cluster.Nodes.ToList().ForEach(node => node.Start());
        }

        trial.ShowsEvent("run-resumed");
    });

    private static void Thaw(Trial trial, Node node)
    {
        var done = trial.Store.RunsDone;
        node.Process.Send(Signal.Cont);
        trial.Note($"thawed at {done} runs");
    }
}
