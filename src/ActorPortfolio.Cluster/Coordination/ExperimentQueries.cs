using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Text;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>Looks experiments up, in the store and in what the coordinator has not stored yet.</summary>
/// <param name="store">The store.</param>
/// <param name="owner">Who runs experiments here.</param>
/// <param name="coordinator">Null when no node runs.</param>
internal sealed class ExperimentQueries(Store store, string owner, ICoordinatorLink? coordinator)
{
    private static readonly TimeSpan Abandonment = TimeSpan.FromSeconds(15);

    public async Task<ExperimentList> ListAsync(ListQuery? page, CancellationToken cancellation)
    {
        var live = await LiveAsync(cancellation);
        var rows = await (page is null ? store.Catalogue.AllAsync() : store.Catalogue.PageAsync(page));
        var list = new ExperimentList { Total = page is null ? rows.Count : await store.Catalogue.CountAsync() };
        foreach (var row in rows)
        {
            if (row.Status is Statuses.Finished or Statuses.Failed)
            {
                // The catalogue has their counts, so a long history is listed without its journal.
                list.Experiments.Add(row.ToStatus());
            }
            else
            {
                var status = row.Status == Statuses.Running ? live?.Experiments.GetValueOrDefault(row.Ref.Id) : null;
                status?.Teams.Clear();
                status?.Convergence.Clear();
                list.Experiments.Add(status ?? await DescribeAsync(row));
            }
        }

        return list;
    }

    public async Task<ExperimentStatus> StatusAsync(string id, CancellationToken cancellation)
    {
        if (await LiveAsync(cancellation) is { } live && live.Experiments.TryGetValue(id, out var status))
        {
            status.Workers.AddRange(live.Workers);
            return status;
        }

        return await DescribeWithProofsAsync(await FindAsync(id));
    }

    /// <summary>A paused or cancelled experiment still shows how far its proofs came.</summary>
    public async Task<ExperimentStatus> DescribeWithProofsAsync(ExperimentRow row)
    {
        var status = await DescribeAsync(row);
        var interims = await store.ReadInterimsAsync(row.Ref.Id, WorkerViews.MostTeams);
        status.Teams.AddRange(interims.Select(ProofViews.Of));
        return status;
    }

    public async Task<ExperimentStatus> DescribeAsync(ExperimentRow row)
    {
        var status = (await store.CountRunsAsync(row)).ToStatus();
        if (row.NeedsNewerRelease)
        {
            status.Status = Statuses.Paused;
            status.Note = NewerRelease(row);
        }
        else if (row.Status == Statuses.Running && IsAbandoned(row))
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

    private bool IsAbandoned(ExperimentRow row) =>
        (coordinator is null || row.Owner != owner)
        && store.Catalogue.Now - row.Touched > Abandonment.TotalMilliseconds;

    public async Task<ResultsPage> ResultsAsync(ResultsQuery query, CancellationToken cancellation)
    {
        var row = await FindAsync(query.Id);
        if (query.After == 0 && row.Status is Statuses.Paused or Statuses.Cancelled)
        {
            // It may have stopped just now, with its proofs so far still in the coordinator's memory.
            await SettleAsync(cancellation);
        }

        var page = await store.ReadRunsAsync(row.Ref, query.After);
        if (query.After == 0)
        {
            (page.Plan, page.MarketHash) = (await store.ReadBlobAsync(row.Ref.PlanHash), row.Ref.MarketHash);
            var live = row.Status == Statuses.Running ? await LiveAsync(cancellation) : null;
            var unsaved = live?.Interims.GetValueOrDefault(row.Ref.Id) ?? [];
            var stored = await store.ReadInterimsAsync(row.Ref.Id, int.MaxValue);
            page.Interims.AddRange(unsaved.UnionBy(stored, interim => interim.Run).OrderBy(interim => interim.Run));
        }

        return page;
    }

    private static string OlderRelease(ExperimentRow row) =>
        $"It comes from release {row.ProductVersion}. When this release goes on with it, the recorded runs stay, "
        + $"the others start afresh, and {row.ProductVersion} can no longer resume it.";

    public static string NewerRelease(ExperimentRow row) =>
        $"The experiment {row.Ref.Id} belongs to release {row.ProductVersion}, whose searches are newer than this "
        + "one's. Resume it with that release or a later one, or submit it again.";

    public async Task<ExperimentRow> FindAsync(string id) =>
        await store.Catalogue.FindAsync(ExperimentService.CheckId(id)) ?? throw new InputException(
        $"There is no experiment '{id}' in the store {store.Database.Location}.{Spelling.Suggest(id, (await store.Catalogue.AllAsync()).Select(row => row.Ref.Id))} 'experiment list' shows them all.");

    public async Task<LiveView?> LiveAsync(CancellationToken cancellation) =>
        coordinator is null ? null : await coordinator.DescribeAsync(cancellation);

    public Task SettleAsync(CancellationToken cancellation) =>
        coordinator?.SettleAsync(cancellation) ?? Task.CompletedTask;
}
