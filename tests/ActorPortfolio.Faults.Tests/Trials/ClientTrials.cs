namespace ActorPortfolio.Faults.Tests;

public sealed class ClientTrials
{
    /// <summary>A frozen client keeps its connection open, as one behind a closed laptop lid does.</summary>
    [SystemTheory, Seeds]
    public void TheClientVanishes(int seed) => Trial.Run(seed, Workload.Brief, trial =>
    {
        var cluster = trial.Start(Layout.OneCoordinator with { Workers = 1 });
        var (client, signal) = (cluster.Client("experiment", "run", trial.Spec, "--id", Trial.Id), trial.Variant(Signal.Kill, Signal.Stop, Signal.Int));
        trial.AwaitMoment();
        trial.Strike($"{NameOf(signal)} to the client", () => client.Send(signal));
        Assert.Equal("finished", (string?)cluster.Client("experiment", "watch", Trial.Id).AwaitJson()["status"]);
        trial.Shows("it never had the results", client.Output.Length == 0);
    });

    [SystemTheory, Seeds]
    public void AnEmbeddedExperimentIsResumed(int seed) => Trial.Run(seed, Workload.LongRuns, trial =>
    {
        var signal = trial.Variant(Signal.Kill, Signal.Int, Signal.Term);
        Child Embedded(params string[] args) =>
            trial.Bench.StartProgram(args[0], ["experiment", .. args, "--store", trial.Store.Location, "--threads", "1", "--checkpoint-every", "0.2", "--format", "json"]);

        var first = Embedded("run", trial.Spec, "--id", Trial.Id);
        trial.Shows("a checkpoint is stored", () => trial.Store.CheckpointedRuns.Count > 0);
        Thread.Sleep(trial.Pick([0, 300, 600]));
        trial.Strike($"{NameOf(signal)} to the only process", () => first.Send(signal));
        trial.Shows($"exit {first.AwaitExit()}", first.AwaitExit() == (signal == Signal.Kill ? 137 : 130));
        trial.Shows($"{trial.Store.CheckpointedRuns.Count} checkpoints are left", trial.Store.CheckpointedRuns.Count > 0);
        Assert.Equal("finished", (string?)Embedded("resume", Trial.Id).AwaitJson()["status"]);
    });

    /// <summary>The coordinator dies between storing the experiment and saying so. Then people submit it again as it runs.</summary>
    [SystemTheory(Needs.Postgres), Seeds]
    public void ASubmissionIsRetried(int seed) => Trial.Run(seed, Workload.Brief, trial =>
    {
        var cluster = trial.Start(trial.Variant(new Layout(1, 1) { Postgres = true }, Layout.ThreeCoordinators));
        var victim = cluster.Active;
        string id;
        Child client;

        // A coordinator answers a submission after it has next renewed its lease.
        using (trial.Store.Lock("lease"))
        {
            trial.Until("the coordinator to wait for the lock", () => trial.Store.Query("SELECT 1 FROM pg_locks WHERE NOT granted", _ => true).Count > 0);
            client = cluster.Client("experiment", "submit", trial.Spec);
            id = Wait.For("the experiment's row", () => trial.Store.Query("SELECT id FROM experiments", row => row.GetString(0)).FirstOrDefault());
            trial.Strike($"kill -9 {victim.Name}", victim.Kill);
        }

        victim.Start();
        Assert.Equal(id, (string?)client.AwaitJson()["id"]);
        trial.Shows("stored but unanswered, so the client tried again", client.Errors.Contains("Trying again", StringComparison.Ordinal));

        Child[] again = [cluster.Client("experiment", "submit", trial.Spec, "--id", id), cluster.Client("experiment", "submit", trial.Spec, "--id", id)];
        Assert.All(again, other => Assert.Equal(id, (string?)other.AwaitJson()["id"]));
        trial.Note($"two more submissions found it {again[0].AwaitJson()["status"]}");
    });

    private static string NameOf(Signal signal) => "SIG" + signal.ToString().ToUpperInvariant();
}
