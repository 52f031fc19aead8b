using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Cluster.Tests;

internal static class Runs
{
    public static StoreLocation Store(this ScratchFolder folder, string name = "store.db") => StoreLocation.Parse(folder.PathOf(name));

    public static Task<ExperimentStatus> StatusUntil(this ExperimentClient client, string id, Func<ExperimentStatus, bool> holds) => Wait.Until(() => client.StatusAsync(id), holds);

    public static async Task<StoredExperiment> FinishAsync(this ExperimentClient client, string id)
    {
        await client.StatusUntil(id, status => Statuses.IsFinal(status.Status));
        return await client.ResultsAsync(id);
    }

    public static async Task<StoredExperiment> RunAsync(this ExperimentClient client, ExperimentPlan plan, MarketData? data = null) =>
        await client.FinishAsync((await client.SubmitAsync(ExperimentClient.NewId(), plan, data ?? SimulatedSource.Data)).Id);

    /// <summary>Asserts that every run is there once, with the bits that a plain loop on one thread gives.</summary>
    public static void AssertSameAsPlainLoop(this StoredExperiment stored, IRunSource source) =>
        Assert.Equal(LocalRunner.Run(stored.Plan, source, 1).Select(Timeless), stored.Outcomes.Select(Timeless));

    public static OutcomeRecord Outcome(int run, double seconds = 1) => new() { Run = run, Result = new ResultRecord { Value = run }, ComputeSeconds = seconds };

    public static OutcomeRecord Timeless(RunOutcome outcome)
    {
        var result = outcome.Result is null ? null : outcome.Result with { Seconds = 0 };
        return OutcomeCodec.Encode(outcome with { Result = result }, 0);
    }
}
