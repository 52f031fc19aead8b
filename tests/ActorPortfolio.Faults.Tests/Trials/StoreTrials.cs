namespace ActorPortfolio.Faults.Tests;

public sealed class StoreTrials
{
    [SystemTheory(Needs.Postgres), Seeds]
    public void RestartPostgres(int seed) => Trial.Run(seed, Workload.Brief, trial =>
    {
        var (crash, losesCoordinator) = trial.Variant((true, false), (false, false), (true, true));
        var cluster = trial.Begin(Layout.ThreeCoordinators);
        trial.Strike(crash ? "PostgreSQL crashes" : "PostgreSQL shuts down", () => trial.Store.Server!.Stop(crash));
        AwaitWaiting(trial, "Waiting for the store");
        if (losesCoordinator)
        {
            var victim = cluster.Active;
            victim.Kill();
            trial.Note($"kill -9 {victim.Name}");
            trial.Until("a standby to take over", () => cluster.Active != victim);
            victim.Start();
        }

        trial.Store.Server!.Start();
        trial.Until("PostgreSQL to answer", () => trial.Store.RunsDone > 0);
        trial.AwaitEvent("store-available");
    });

    [SystemTheory(Needs.Namespaces), Seeds]
    public void FillTheDiskUnderSqlite(int seed) => Trial.Run(seed, Workload.Brief, trial =>
    {
        var cluster = trial.Begin(Layout.OneCoordinator with { OnMachines = true, SmallDisk = true });
        IDisposable? full = null;
        trial.Strike("the disk fills", () => full = trial.Store.FillDisk());
        using (full)
        {
            AwaitWaiting(trial, "the disk is full");
            if (trial.Variant(false, true))
            {
                var coordinator = cluster.Active;
                coordinator.Kill();
                coordinator.Start();
                trial.Until("the new process to meet the full disk", () => coordinator.Process.Log.Read().Any(one => one["reason"].Contains("the disk is full", StringComparison.Ordinal)));
                trial.Note("kill -9 and a restart on the full disk");
            }

            trial.Note($"room made at {trial.Store.RunsDone} runs");
        }
    });

    private static void AwaitWaiting(Trial trial, string reason)
    {
        trial.AwaitEvent("store-unavailable");
        var status = trial.Cluster.Client("experiment", "status", Trial.Id).AwaitJson();
        trial.Shows($"status is {status["status"]}", (string?)status["status"] == "running");
        Assert.Contains(reason, (string?)status["note"], StringComparison.Ordinal);
    }
}
