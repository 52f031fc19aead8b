using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Experiments;
using ActorPortfolio.Text;
using Akka.Actor;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>Answers what operators ask about experiments, from the store and from the coordinator beside it, if there is one.</summary>
/// <param name="store">The store.</param>
/// <param name="owner">Who is to run what is submitted or resumed here.</param>
/// <param name="experiments">Validates submissions, and keeps them for this node's worker.</param>
/// <param name="coordinator">Null when no node runs.</param>
internal sealed class ExperimentService(Store store, string owner, ExperimentCache experiments, IActorRef? coordinator) : IEndpoint
{
    private const int LongestId = 64;
    private static readonly TimeSpan Abandonment = TimeSpan.FromSeconds(15);

    /// <exception cref="InputException">It has characters that an id may not have.</exception>
    public static string CheckId(string id) => id.Length is > 0 and <= LongestId && id[0] != '-' && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
        ? id
        : throw new InputException($"An experiment's id has 1 to {LongestId} letters, digits, dots, dashes or underscores. 'experiment list' shows those in use.");

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default) => request.KindCase switch
    {
        Request.KindOneofCase.Submit => await SubmitAsync(request.Submit, cancellation),
        Request.KindOneofCase.List => new Response { List = await ListAsync(cancellation) },
        Request.KindOneofCase.Status => new Response { Status = await StatusAsync(request.Status, cancellation) },
        Request.KindOneofCase.Results => new Response { Results = await ResultsAsync(request.Results) },
        Request.KindOneofCase.FetchBlob => new Response { Blob = await store.ReadBlobAsync(request.FetchBlob) },
        Request.KindOneofCase.Pause => await ChangeAsync(request.Pause, Statuses.Paused, cancellation),
        Request.KindOneofCase.Resume => await ChangeAsync(request.Resume, Statuses.Running, cancellation),
        Request.KindOneofCase.Cancel => await ChangeAsync(request.Cancel, Statuses.Cancelled, cancellation),
        _ => throw new InputException("This node does not know the request. Use the same release for clients and nodes."),
    };

    private async Task<Response> SubmitAsync(Submission submission, CancellationToken cancellation)
    {
        var wanted = new ExperimentRef { Id = CheckId(submission.Id), PlanHash = Blob.HashOf(submission.Plan), MarketHash = submission.MarketHash };
        if (await store.Catalogue.FindAsync(wanted.Id) is null)
        {
            if ((submission.Market.IsEmpty ? await store.FindBlobAsync(wanted.MarketHash) : submission.Market) is not { } market)
            {
                return new Response { MarketNeeded = new Nothing() };
            }

            var plan = await ValidateAsync(wanted, submission.Plan, market);
            await (submission.Market.IsEmpty ? Task.CompletedTask : store.PutBlobAsync(wanted.MarketHash, market));
            await store.PutBlobAsync(wanted.PlanHash, submission.Plan);

            // A node that holds the store's lease takes the experiment up within a second.
            var attended = coordinator is not null || (await new Lease(store.Database, owner).ReadAsync()).Holder.Length > 0;
            await store.Catalogue.AddAsync(new ExperimentRow(wanted, plan.Name, (int)plan.RunCount) { Owner = owner, Touched = attended ? Catalogue.Now : 0 });
        }

        // The plan holds the hash of the data's content, whereas the market's bytes also hold the path as it was typed.
        if ((await FindAsync(wanted.Id)).Ref.PlanHash != wanted.PlanHash)
        {
            throw new InputException($"The id '{wanted.Id}' belongs to an experiment with other options or data. Choose another --id.");
        }

        await SettleAsync(cancellation);
        return new Response { Status = await StatusAsync(wanted.Id, cancellation) };
    }

    // Estimating a large market takes seconds, which on the shared pool would delay heartbeats.
    private Task<ExperimentPlan> ValidateAsync(ExperimentRef wanted, ByteString planBytes, ByteString market) => Task.Factory.StartNew(
        () =>
        {
            var (plan, data) = (PlanCodec.Decode(planBytes), MarketCodec.Decode(market));
            if (Blob.HashOf(market) != wanted.MarketHash)
            {
                throw new InputException("The market data does not match its hash. Submit it again.");
            }

            PlanValidator.Validate(plan, data);
            experiments.Admit(wanted, plan, data);
            return plan;
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning | TaskCreationOptions.RunContinuationsAsynchronously,
        TaskScheduler.Default);

    private async Task<ExperimentList> ListAsync(CancellationToken cancellation)
    {
        var (live, list) = (await LiveAsync(cancellation), new ExperimentList());
        foreach (var row in await store.Catalogue.AllAsync())
        {
            if (row.Status is Statuses.Finished or Statuses.Failed)
            {
                // The catalogue has their counts, so a long history is listed without its journal.
                list.Experiments.Add(row.ToStatus());
            }
            else
            {
                var status = row.Status == Statuses.Running ? live?.Experiments.GetValueOrDefault(row.Ref.Id) : null;
                list.Experiments.Add(status ?? await DescribeAsync(row));
            }
        }

        return list;
    }

    private async Task<ExperimentStatus> StatusAsync(string id, CancellationToken cancellation)
    {
        if (await LiveAsync(cancellation) is { } live && live.Experiments.TryGetValue(id, out var status))
        {
            status.Workers.AddRange(live.Workers);
            return status;
        }

        return await DescribeAsync(await FindAsync(id));
    }

    private async Task<ExperimentStatus> DescribeAsync(ExperimentRow row)
    {
        var status = (await store.CountRunsAsync(row)).ToStatus();
        if (row.NeedsNewerRelease)
        {
            status.Status = Statuses.Paused;
            status.Note = NewerRelease(row);
        }
        else if (row.Status == Statuses.Running && (coordinator is null || row.Owner != owner) && Catalogue.Now - row.Touched > Abandonment.TotalMilliseconds)
        {
            (status.Status, status.Unattended) = (row.Owner == ExperimentRow.ClusterOwner ? Statuses.Queued : Statuses.Paused, true);
            status.Note = row.Owner == ExperimentRow.ClusterOwner
                ? $"No node is working on it. Start one on this store, or run it here with 'experiment resume {row.Ref.Id}'."
                : $"The process that ran it has ended. 'experiment resume {row.Ref.Id}' goes on with it.";
        }

        if (row.AwaitsTakeOver)
        {
            status.Note = $"{status.Note} {OlderRelease(row)}".TrimStart();
        }

        return status;
    }

    private async Task<ResultsPage> ResultsAsync(ResultsQuery query)
    {
        var row = await FindAsync(query.Id);
        var page = await store.ReadRunsAsync(query.Id, query.After);
        if (query.After == 0)
        {
            (page.Plan, page.MarketHash) = (await store.ReadBlobAsync(row.Ref.PlanHash), row.Ref.MarketHash);
        }

        return page;
    }

    private async Task<Response> ChangeAsync(string id, string wanted, CancellationToken cancellation)
    {
        var row = await FindAsync(id);
        if (wanted == Statuses.Running && row.NeedsNewerRelease)
        {
            throw new InputException(NewerRelease(row));
        }

        if (wanted == Statuses.Running && row.Status == Statuses.Cancelled)
        {
            throw new InputException($"The experiment {id} was cancelled, which is final. Submit it again.");
        }

        // An experiment that has ended stays as it is, and the answer says so.
        await (wanted switch
        {
            Statuses.Paused => store.Catalogue.PauseAsync(id),
            Statuses.Running => store.Catalogue.ResumeAsync(id, owner),
            _ => store.Catalogue.CloseAsync(id, wanted),
        });
        await SettleAsync(cancellation);
        return new Response { Status = wanted == Statuses.Running ? await StatusAsync(id, cancellation) : await DescribeAsync(await FindAsync(id)) };
    }

    private static string OlderRelease(ExperimentRow row) =>
        $"It comes from release {row.ProductVersion}. When this release goes on with it, the recorded runs stay, "
        + $"the others start afresh, and {row.ProductVersion} can no longer resume it.";

    private static string NewerRelease(ExperimentRow row) =>
        $"The experiment {row.Ref.Id} belongs to release {row.ProductVersion}, whose searches are newer than this "
        + "one's. Resume it with that release or a later one, or submit it again.";

    private async Task<ExperimentRow> FindAsync(string id) => await store.Catalogue.FindAsync(CheckId(id)) ?? throw new InputException(
        $"There is no experiment '{id}' in the store {store.Database.Location}.{Spelling.Suggest(id, (await store.Catalogue.AllAsync()).Select(row => row.Ref.Id))} 'experiment list' shows them all.");

    private async Task<LiveView?> LiveAsync(CancellationToken cancellation) =>
        coordinator is null ? null : await coordinator.AskAsync<LiveView>(new CoordinatorActor.Describe(), cancellation);

    private Task SettleAsync(CancellationToken cancellation) =>
        coordinator?.AskAsync<Response>(new CoordinatorActor.Settle(), cancellation) ?? Task.CompletedTask;
}
