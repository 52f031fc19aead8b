using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Faults.Tests;

public sealed class ProofTrials
{
    /// <summary>
    /// First the proof's home dies, so another worker must go on from the checkpoint. Then the coordinator does, and in
    /// the second variant the new home with it, so that only the store knows the proof.
    /// </summary>
    [SystemTheory, Seeds]
    public void KillAWorkerThenTheCoordinatorDuringAProof(int seed) => Trial.Run(seed, Workload.LongProof, trial =>
    {
        var cluster = trial.Start(Layout.OneCoordinator);
        cluster.AwaitWorkers(2);
        trial.Submit();
        trial.Shows("a second worker has subtrees", () => cluster.Events("subtrees-hosted").Any());
        var home = cluster.Workers.First(worker => !worker.Events("subtrees-hosted").Any());
        var saved = AwaitCheckpoint(trial, after: 0);

        trial.Strike($"kill -9 {home.Name}, the proof's home", home.Kill);
        home.Start();
        ShowsResumed(trial, saved);
        saved = AwaitCheckpoint(trial, after: StoredEpoch(trial));

        List<Node> victims = trial.Variant(false, true) ? [.. cluster.Nodes] : [cluster.Active];
        trial.Strike($"kill -9 {string.Join(", ", victims.Select(node => node.Name))}", () => Node.Kill(victims));
        victims.ForEach(node => node.Start());
        if (victims.Count > 1)
        {
            ShowsResumed(trial, saved);
        }

        trial.ShowsTakeOver();
        Assert.All(
            cluster.Events("checkpoint-stored").Where(stored => stored.Time > trial.Struck),
            stored => Assert.InRange((int)stored.Fields["epoch"]!, saved + 1, int.MaxValue));
    });

    private static int StoredEpoch(Trial trial) => trial.Store
        .Peek("SELECT content FROM checkpoints", row => CheckpointRecord.Parser.ParseFrom(row.GetFieldValue<byte[]>(0)))
        .Where(checkpoint => checkpoint.Proof is { Basis.Tuned: not null })
        .Select(checkpoint => checkpoint.Epoch)
        .FirstOrDefault();

    private static int AwaitCheckpoint(Trial trial, int after)
    {
        trial.Shows($"a proof's checkpoint after epoch {after}", () => StoredEpoch(trial) > after);
        return StoredEpoch(trial);
    }

    private static void ShowsResumed(Trial trial, int saved)
    {
        trial.ShowsEvent("run-resumed");
        Assert.All(
            trial.Cluster.Events("run-resumed").Where(resumed => resumed.Time > trial.Struck),
            resumed => Assert.InRange((int)resumed.Fields["epoch"]!, saved, int.MaxValue));
    }
}
