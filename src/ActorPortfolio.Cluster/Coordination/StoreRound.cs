using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// The coordinator's visit to the store, every second and when something has changed: it writes checkpoints and endings,
/// then reads what should be running. One round follows another, so writes keep their order, and a failed one is repeated.
/// </summary>
internal sealed class StoreRound
{
    /// <summary>A coordinator that has lost an experiment notices within a round, and records what it holds.</summary>
    private static readonly TimeSpan HandOver = TimeSpan.FromSeconds(2);

    private readonly HashSet<string> known;
    private readonly List<(LiveExperiment Experiment, int Run, CheckpointRecord? Checkpoint)> checkpoints;
    private readonly List<(string Id, Tally Tally)> finished;

    /// <summary>Copies what it needs, since the coordinator goes on while the round runs.</summary>
    public StoreRound(IReadOnlyCollection<LiveExperiment> experiments)
    {
        known = [.. experiments.Select(experiment => experiment.Row.Ref.Id)];
        checkpoints = [.. experiments.SelectMany(experiment => experiment.UnsavedCheckpoints.Select(unsaved => (experiment, unsaved.Key, unsaved.Value)))];
        finished = [.. experiments.Where(experiment => experiment.IsFinished && !experiment.Stopping).Select(experiment => (experiment.Row.Ref.Id, experiment.Tally!))];
    }

    /// <summary>Why the round failed.</summary>
    public string? Trouble { get; private set; }

    /// <summary>Another node has taken the lease.</summary>
    public bool Superseded { get; private set; }

    public HashSet<string> Running { get; } = [];

    public List<LiveExperiment> Opened { get; } = [];

    public async Task<StoreRound> RunAsync(CoordinatorSetup setup)
    {
        try
        {
            Superseded = setup.Lease is { } lease && !await lease.HoldAsync();
            if (!Superseded)
            {
                await WriteAsync(setup.Store, setup.Log);
                await setup.Store.Catalogue.TouchAsync(setup.Owner);
                await ReadAsync(setup.Store, setup.Owner, setup.Log);
            }
        }
        catch (Exception error)
        {
            Trouble = error is InputException or UnavailableException ? error.Message : setup.Store.Database.Explain(error).Message;
        }

        return this;
    }

    /// <summary>For the coordinator to call after a round without trouble.</summary>
    public void MarkSaved()
    {
        foreach (var (experiment, run, checkpoint) in checkpoints)
        {
            if (ReferenceEquals(experiment.UnsavedCheckpoints.GetValueOrDefault(run), checkpoint))
            {
                experiment.UnsavedCheckpoints.Remove(run);
            }
        }
    }

    private async Task WriteAsync(Store store, ILogger log)
    {
        foreach (var (experiment, run, checkpoint) in checkpoints)
        {
            var id = experiment.Row.Ref.Id;
            await (checkpoint is null ? store.DeleteCheckpointAsync(id, run) : store.PutCheckpointAsync(id, checkpoint));
            if (checkpoint is not null)
            {
                Metrics.Checkpoints.Add(1);
                log.CheckpointStored(id, run, checkpoint.Epoch);
            }
        }

        foreach (var (id, tally) in finished)
        {
            var (status, note) = tally.RunsFailed == tally.RunsDone ? (Statuses.Failed, "Every run failed.") : (Statuses.Finished, "");
            await store.Catalogue.CloseAsync(id, status, tally.RunsDone, tally.RunsFailed, note);
            log.ExperimentEnded(id, status, tally.RunsFailed);
        }
    }

    private async Task ReadAsync(Store store, string owner, ILogger log)
    {
        var running = await store.Catalogue.RunningAsync(owner);
        if (running.Exists(row => row.AwaitsTakeOver))
        {
            await TakeOverAsync(store, running.Where(row => row.AwaitsTakeOver), log);
            running = await store.Catalogue.RunningAsync(owner);
        }

        // One that was resumed in the meantime is taken over by the next round.
        foreach (var row in running.Where(row => !row.AwaitsTakeOver))
        {
            Running.Add(row.Ref.Id);
            if (!known.Contains(row.Ref.Id) && await OpenAsync(store, row, log) is { } experiment)
            {
                Opened.Add(experiment);
            }
        }
    }

    private static async Task TakeOverAsync(Store store, IEnumerable<ExperimentRow> older, ILogger log)
    {
        foreach (var row in older)
        {
            await store.Catalogue.TakeOverAsync(row.Ref.Id);
            log.ExperimentTakenOver(row.Ref.Id, row.ProductVersion);
        }

        // The older release may still be running. Its bits differ, so if both computed the same linked window, the
        // next one might go on from weights other than the recorded ones.
        await Task.Delay(HandOver);
    }

    private static async Task<LiveExperiment?> OpenAsync(Store store, ExperimentRow row, ILogger log)
    {
        row = await store.CountRunsAsync(row);
        if (await store.FindBlobAsync(row.Ref.PlanHash) is { } plan && Blob.HashOf(plan) == row.Ref.PlanHash && await store.HasBlobAsync(row.Ref.MarketHash))
        {
            return new LiveExperiment(row, PlanCodec.Decode(plan), await store.ReadCheckpointsAsync(row.Ref.Id));
        }

        await store.Catalogue.CloseAsync(row.Ref.Id, Statuses.Failed, row.RunsDone, row.RunsFailed, "The store has lost its plan or its data. Submit it again.");
        log.ExperimentEnded(row.Ref.Id, Statuses.Failed, row.RunsFailed);
        return null;
    }
}
