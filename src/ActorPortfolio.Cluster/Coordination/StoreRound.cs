using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using Microsoft.Extensions.Logging;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// The coordinator's visit to the store, every second and when something has changed: it writes checkpoints and endings,
/// then reads what should be running. One round follows another, so writes keep their order, and a failed one is repeated.
/// </summary>
internal sealed class StoreRound
{
    /// <summary>A coordinator that has lost an experiment notices within a round, and records what it holds.</summary>
    private static readonly TimeSpan HandOver = TimeSpan.FromSeconds(2);

    private const int MostNodesInNote = 3;

    private readonly HashSet<ExperimentRef> known = [];
    private readonly List<(LiveExperiment Experiment, int Run, CheckpointRecord? Checkpoint)> checkpoints = [];
    private readonly List<(LiveExperiment Experiment, InterimRecord Record)> interims = [];
    private readonly List<(LiveExperiment Experiment, AttemptsRecord Record)> attempts = [];
    private readonly List<(ExperimentRef Experiment, string Reason)> halted = [];
    private readonly List<(ExperimentRef Experiment, Tally Tally, string Note)> finished = [];

    /// <summary>Copies what it needs, since the coordinator goes on while the round runs.</summary>
    public StoreRound(IEnumerable<LiveExperiment> experiments, Func<LiveExperiment, AttemptsRecord> attemptsOf)
    {
        foreach (var experiment in experiments)
        {
            known.Add(experiment.Row.Ref);
            checkpoints.AddRange(experiment.Checkpoints.Unsaved.Select(run => (experiment, run.Key, run.Value)));
            interims.AddRange(experiment.Interims.Due.Select(interim => (experiment, interim)));
            if (attemptsOf(experiment) is var record && !experiment.Attempts.IsSaved(record))
            {
                attempts.Add((experiment, record));
            }

            if (experiment is { IsFinished: true, Stopping: false, Tally: { } tally })
            {
                finished.Add((experiment.Row.Ref, tally, FinalNote(experiment, tally)));
            }
            else if (experiment.ReasonToHalt is { } reason)
            {
                halted.Add((experiment.Row.Ref, reason));
            }
        }
    }

    /// <summary>Why the round failed.</summary>
    public string? Trouble { get; private set; }

    /// <summary>Another node has taken the lease.</summary>
    public bool Superseded { get; private set; }

    public HashSet<ExperimentRef> Running { get; } = [];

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
        attempts.ForEach(saved => saved.Experiment.Attempts.MarkSaved(saved.Record));
        interims.ForEach(saved => saved.Experiment.Interims.MarkSaved(saved.Record));
        checkpoints.ForEach(saved => saved.Experiment.Checkpoints.MarkSaved(saved.Run, saved.Checkpoint));
    }

    private static string FinalNote(LiveExperiment experiment, Tally tally)
    {
        var sentences = experiment.Setbacks.Summarise().Take(MostNodesInNote).ToList();
        if (tally.RunsFailed > 0)
        {
            var failed = tally.RunsFailed == tally.RunsDone ? "Every run" : Counted(tally.RunsFailed, "run");
            sentences.Insert(0, $"{failed} failed. 'experiment retry {experiment.Id}' tries again.");
        }

        return string.Join(' ', sentences);
    }

    private async Task WriteAsync(Store store, ILogger log)
    {
        foreach (var (experiment, record) in attempts)
        {
            await store.PutAttemptsAsync(experiment.Row.Ref, record);
        }

        foreach (var (experiment, reason) in halted)
        {
            await store.Catalogue.HaltAsync(experiment, reason);
            log.ExperimentHalted(experiment.Id, reason);
        }

        foreach (var (experiment, interim) in interims)
        {
            await store.PutInterimAsync(experiment.Row.Ref, interim);
        }

        foreach (var (experiment, run, checkpoint) in checkpoints)
        {
            if (checkpoint is null)
            {
                await store.DeleteCheckpointAsync(experiment.Id, run);
                continue;
            }

            await store.PutCheckpointAsync(experiment.Row.Ref, checkpoint);
            Metrics.Checkpoints.Add(1);
            log.CheckpointStored(experiment.Id, run, checkpoint.Epoch);
        }

        foreach (var (experiment, tally, note) in finished)
        {
            var status = tally.RunsFailed == tally.RunsDone ? Statuses.Failed : Statuses.Finished;
            await store.Catalogue.CloseAsync(experiment, status, tally.RunsDone, tally.RunsFailed, note);
            log.ExperimentEnded(experiment.Id, status, tally.RunsFailed);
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
            Running.Add(row.Ref);
            if (!known.Contains(row.Ref) && await OpenAsync(store, row, log) is { } experiment)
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
        var note = "The store has lost its plan or its data. Submit it again.";
        var plan = await store.FindBlobAsync(row.Ref.PlanHash);
        if (plan is not null && Blob.HashOf(plan) == row.Ref.PlanHash && await store.HasBlobAsync(row.Ref.MarketHash))
        {
            var checkpoints = await store.ReadCheckpointsAsync(row.Ref.Id);
            var attempts = await store.ReadAttemptsAsync(row.Ref.Id);
            try
            {
                return new LiveExperiment(row, PlanCodec.Decode(plan), checkpoints, attempts, log);
            }
            catch (Exception error) when (error is InputException or OutOfMemoryException)
            {
                // Failing the round would hold up every other experiment.
                note = $"The coordinator could not open it: {error.Message}";
            }
        }

        await store.Catalogue.CloseAsync(row.Ref, Statuses.Failed, row.RunsDone, row.RunsFailed, note);
        log.ExperimentEnded(row.Ref.Id, Statuses.Failed, row.RunsFailed);
        return null;
    }
}
