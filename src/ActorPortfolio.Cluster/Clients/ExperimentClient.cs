using System.Security.Cryptography;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Cluster.Clients;

/// <summary>An experiment as it is stored.</summary>
/// <param name="Status">Its state before the outcomes were read, so that a finished one has them all.</param>
/// <param name="Plan">Its runs.</param>
/// <param name="Outcomes">Those recorded so far, in the order of their runs.</param>
/// <param name="MarketHash">The name that its data is stored under.</param>
internal sealed record StoredExperiment(
    ExperimentStatus Status, ExperimentPlan Plan, IReadOnlyList<RunOutcome> Outcomes, string MarketHash)
{
    /// <summary>The runs without an outcome whose proofs have an answer so far.</summary>
    public IReadOnlyList<UnfinishedProof> Unfinished { get; init; } = [];
}

/// <summary>What operators ask of a cluster, an embedded node or a bare store.</summary>
internal sealed class ExperimentClient(IEndpoint endpoint)
{
    private static readonly TimeSpan QuickestPoll = TimeSpan.FromMilliseconds(20);
    private static readonly TimeSpan SlowestPoll = TimeSpan.FromMilliseconds(250);

    /// <summary>Without the letters that look like digits.</summary>
    public static string NewId() => RandomNumberGenerator.GetString("23456789abcdefghjkmnpqrstuvwxyz", 8);

    /// <summary>Returns once the experiment is in the store. The data is sent only if the store lacks it.</summary>
    public async Task<ExperimentStatus> SubmitAsync(
        string id, ExperimentPlan plan, MarketData data, CancellationToken cancellation = default)
    {
        var market = MarketCodec.Encode(data);
        var submission = new Submission { Id = id, Plan = PlanCodec.Encode(plan), MarketHash = Blob.HashOf(market) };
        return (await endpoint.CallAsync(new Request { Submit = submission }, cancellation)).Status
            ?? (await endpoint.CallAsync(new Request { Submit = new Submission(submission) { Market = market } }, cancellation)).Status;
    }

    public async Task<IReadOnlyList<ExperimentStatus>> ListAsync(CancellationToken cancellation = default) =>
        (await endpoint.CallAsync(new Request { List = new Nothing() }, cancellation)).List.Experiments;

    /// <summary>A page of the experiments, newest first, with the number of them all.</summary>
    public async Task<ExperimentList> ListAsync(int offset, int limit, CancellationToken cancellation = default)
    {
        var page = new ListQuery { Offset = offset, Limit = limit };
        return (await endpoint.CallAsync(new Request { ListPage = page }, cancellation)).List;
    }

    /// <summary>The nodes and their load. A bare store has none to ask.</summary>
    public async Task<ClusterView> NodesAsync(CancellationToken cancellation = default) =>
        (await endpoint.CallAsync(new Request { Show = new Nothing() }, cancellation)).Cluster;

    public Task<ExperimentStatus> StatusAsync(string id, CancellationToken cancellation = default) =>
        StatusAfterAsync(new Request { Status = id }, cancellation);

    public Task<ExperimentStatus> PauseAsync(string id, CancellationToken cancellation = default) =>
        StatusAfterAsync(new Request { Pause = id }, cancellation);

    public Task<ExperimentStatus> ResumeAsync(string id, CancellationToken cancellation = default) =>
        StatusAfterAsync(new Request { Resume = id }, cancellation);

    public Task<ExperimentStatus> CancelAsync(string id, CancellationToken cancellation = default) =>
        StatusAfterAsync(new Request { Cancel = id }, cancellation);

    /// <summary>Has the failed runs of an experiment that has ended computed again.</summary>
    public Task<ExperimentStatus> RetryAsync(string id, CancellationToken cancellation = default) =>
        StatusAfterAsync(new Request { Retry = id }, cancellation);

    /// <summary>Removes an experiment that has ended, with the data that no other uses.</summary>
    public async Task DeleteAsync(string id, CancellationToken cancellation = default)
    {
        // Only this look refuses an unknown id, so that the deletion itself can be repeated.
        var deletion = new Deletion { Id = id, Submitted = (await StatusAsync(id, cancellation)).Submitted };
        await endpoint.CallAsync(new Request { Delete = deletion }, cancellation);
    }

    /// <summary>Shows its state again and again, and waits through a store that is away.</summary>
    /// <returns>The last state seen: a final one, unless it was cancelled or <paramref name="givesUp"/> held.</returns>
    public async Task<ExperimentStatus> FollowAsync(
        ExperimentStatus status, Action<ExperimentStatus> show, Func<ExperimentStatus, bool> givesUp, CancellationToken cancellation = default)
    {
        show(status);
        for (var pause = QuickestPoll; !Statuses.IsFinal(status.Status) && !givesUp(status); pause = pause < SlowestPoll ? pause * 1.5 : pause)
        {
            try
            {
                await Task.Delay(status is { HasSecondsLeft: true, SecondsLeft: < 0.3, Note: "", RunsDone: > 0 } ? QuickestPoll : pause, cancellation);
                status = await StatusAsync(status.Id, cancellation);
            }
            catch (UnavailableException error)
            {
                status = new ExperimentStatus(status) { Note = error.Message };
            }
            catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
            {
                break;
            }

            show(status);
        }

        return status;
    }

    public async Task<StoredExperiment> ResultsAsync(string id, CancellationToken cancellation = default)
    {
        var status = await StatusAsync(id, cancellation);
        var first = await PageAsync(id, 0, cancellation);
        var (codec, outcomes) = (new OutcomeCodec(), new List<RunOutcome>(status.RunsDone));
        for (var page = first; page.Events.Count > 0; page = await PageAsync(id, page.Cursor, cancellation))
        {
            foreach (var recorded in page.Events.Select(bytes => RunsRecorded.Parser.ParseFrom(bytes)))
            {
                if (recorded.Reopened.ToHashSet() is { Count: > 0 } reopened)
                {
                    outcomes.RemoveAll(outcome => reopened.Contains(outcome.Run));
                }

                outcomes.AddRange(recorded.Outcomes.Select(codec.Decode));
            }
        }

        outcomes.Sort((one, other) => one.Run.CompareTo(other.Run));
        return new StoredExperiment(status, PlanCodec.Decode(first.Plan), outcomes, first.MarketHash)
        {
            Unfinished =
                [.. first.Interims.ExceptBy(outcomes.Select(one => one.Run), one => one.Run).Select(codec.Decode)],
        };
    }

    public async Task<MarketData> DataAsync(StoredExperiment experiment, CancellationToken cancellation = default) =>
        MarketCodec.Decode(
            (await endpoint.CallAsync(new Request { FetchBlob = experiment.MarketHash }, cancellation)).Blob);

    private async Task<ResultsPage> PageAsync(string id, long after, CancellationToken cancellation) =>
        (await endpoint.CallAsync(new Request { Results = new ResultsQuery { Id = id, After = after } }, cancellation)).Results;

    private async Task<ExperimentStatus> StatusAfterAsync(Request request, CancellationToken cancellation) =>
        (await endpoint.CallAsync(request, cancellation)).Status;
}
