using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Text;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>Answers what operators ask about experiments, from the store and from the coordinator beside it, if there is one.</summary>
/// <param name="store">The store.</param>
/// <param name="owner">Who is to run what is submitted or resumed here.</param>
/// <param name="admission">Checks submissions.</param>
/// <param name="coordinator">Null when no node runs.</param>
internal sealed class ExperimentService(Store store, string owner, IAdmission admission, ICoordinatorLink? coordinator)
    : IEndpoint
{
    private const int LongestId = 64;
    private const int MostAttemptsToAdd = 3;
    private static readonly TimeSpan Abandonment = TimeSpan.FromSeconds(15);

    private bool IsEmbedded => owner != ExperimentRow.ClusterOwner;

    /// <exception cref="InputException">It has characters that an id may not have.</exception>
    public static string CheckId(string id) => id.Length is > 0 and <= LongestId && id[0] != '-' && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
        ? id
        : throw new InputException($"An experiment's id has 1 to {LongestId} letters, digits, dots, dashes or underscores. 'experiment list' shows those in use.");

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default) =>
        request.KindCase switch
    {
        Request.KindOneofCase.Submit => await SubmitAsync(request.Submit, cancellation),
        Request.KindOneofCase.List => new Response { List = await ListAsync(page: null, cancellation) },
        Request.KindOneofCase.ListPage => new Response { List = await ListAsync(request.ListPage, cancellation) },
        Request.KindOneofCase.Status => new Response { Status = await StatusAsync(request.Status, cancellation) },
        Request.KindOneofCase.Results => new Response { Results = await ResultsAsync(request.Results, cancellation) },
        Request.KindOneofCase.FetchBlob => new Response { Blob = await store.ReadBlobAsync(request.FetchBlob) },
        Request.KindOneofCase.Pause => await ChangeAsync(request.Pause, Statuses.Paused, cancellation),
        Request.KindOneofCase.Resume => await ChangeAsync(request.Resume, Statuses.Running, cancellation),
        Request.KindOneofCase.Cancel => await ChangeAsync(request.Cancel, Statuses.Cancelled, cancellation),
        Request.KindOneofCase.Retry => new Response { Status = await RetryAsync(request.Retry, cancellation) },
        Request.KindOneofCase.Delete => await DeleteAsync(request.Delete),
        _ => throw new InputException("This node does not know the request. Use the same release for clients and nodes."),
    };

    private async Task<Response> SubmitAsync(Submission submission, CancellationToken cancellation)
    {
        var wanted = new ExperimentRef { Id = CheckId(submission.Id), PlanHash = Blob.HashOf(submission.Plan), MarketHash = submission.MarketHash };
        var row = await store.Catalogue.FindAsync(wanted.Id);
        if (row is null)
        {
            if ((submission.Market.IsEmpty ? await store.FindBlobAsync(wanted.MarketHash) : submission.Market) is not { } market)
            {
                return new Response { MarketNeeded = new Nothing() };
            }

            row = await AddAsync(wanted, submission.Plan, market, cancellation);
        }

        // The plan holds the hash of the data's content, whereas the market's bytes also hold the path as it was typed.
        if (row.Ref.PlanHash != wanted.PlanHash && !IsListedInRow(submission.Plan, row))
        {
            throw new InputException($"The id '{wanted.Id}' belongs to an experiment with other options or data. Choose another --id.");
        }

        await SettleAsync(cancellation);
        return new Response { Status = await StatusAsync(wanted.Id, cancellation) };
    }

    /// <summary>Release 0.1.0, which kept no footprint, stored even the largest grid cell by cell.</summary>
    private static bool IsListedInRow(ByteString plan, ExperimentRow row) =>
        row.Footprint == Footprint.Unknown
        && PlanCodec.Decode(plan) is { Cells: GridCells } grid
        && grid.RunCount == row.RunsTotal
        && Blob.HashOf(PlanCodec.Encode(grid, listsCells: true)) == row.Ref.PlanHash;

    private async Task<ExperimentRow> AddAsync(
        ExperimentRef wanted, ByteString planBytes, ByteString market, CancellationToken cancellation)
    {
        var room = IsEmbedded ? Room.ThisMachine : await LargestWorkerAsync(cancellation);
        var (plan, footprint) = await admission.CheckAsync(wanted, planBytes, market, room, cancellation);

        // A node that holds the store's lease takes the experiment up within a second.
        var lease = new Lease(store.Database, owner);
        var attended = coordinator is not null || (await lease.ReadAsync()).Holder.Length > 0;
        var now = store.Catalogue.Now;
        var row = new ExperimentRow(new ExperimentRef(wanted) { Stamp = $"@{now}" }, plan.Name, (int)plan.RunCount)
        {
            Owner = owner,
            Touched = attended ? now : 0,
            Footprint = footprint,
        };

        // The deletion of another experiment may free the data just before this one names it.
        for (var attempt = 0; attempt < MostAttemptsToAdd; attempt++)
        {
            if (!await store.HasBlobAsync(wanted.MarketHash))
            {
                await store.PutBlobAsync(wanted.MarketHash, market);
            }

            await store.PutBlobAsync(wanted.PlanHash, planBytes);
            await store.Catalogue.AddAsync(row);
            if (await store.Catalogue.FindAsync(wanted.Id) is { } added)
            {
                return added;
            }
        }

        throw new UnavailableException("Deletions keep freeing the experiment's data before it is stored.");
    }

    private async Task<Room?> LargestWorkerAsync(CancellationToken cancellation)
    {
        var largest = (await LiveAsync(cancellation))?.Workers.MaxBy(worker => worker.MemoryBytes);
        return largest is { MemoryBytes: > 0 }
            ? new Room(largest.MemoryBytes, $"the largest worker, {largest.Address},")
            : null;
    }

    private async Task<ExperimentList> ListAsync(ListQuery? page, CancellationToken cancellation)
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

    private async Task<ExperimentStatus> StatusAsync(string id, CancellationToken cancellation)
    {
        if (await LiveAsync(cancellation) is { } live && live.Experiments.TryGetValue(id, out var status))
        {
            status.Workers.AddRange(live.Workers);
            return status;
        }

        return await DescribeWithProofsAsync(await FindAsync(id));
    }

    /// <summary>A paused or cancelled experiment still shows how far its proofs came.</summary>
    private async Task<ExperimentStatus> DescribeWithProofsAsync(ExperimentRow row)
    {
        var status = await DescribeAsync(row);
        var interims = await store.ReadInterimsAsync(row.Ref.Id, WorkerViews.MostTeams);
        status.Teams.AddRange(interims.Select(ProofViews.Of));
        return status;
    }

    private async Task<ExperimentStatus> DescribeAsync(ExperimentRow row)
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

    private async Task<ResultsPage> ResultsAsync(ResultsQuery query, CancellationToken cancellation)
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

    private async Task<Response> ChangeAsync(string id, string wanted, CancellationToken cancellation)
    {
        if (wanted == Statuses.Cancelled && admission.Cancel(id) && await store.Catalogue.FindAsync(id) is null)
        {
            const string Note = "It was still being checked, so nothing is stored.";
            return new Response { Status = new ExperimentStatus { Id = id, Status = wanted, Note = Note } };
        }

        var row = await FindAsync(id);
        if (wanted == Statuses.Running && row.NeedsNewerRelease)
        {
            throw new InputException(NewerRelease(row));
        }

        if (wanted == Statuses.Running && row.Status == Statuses.Cancelled)
        {
            throw new InputException($"The experiment {id} was cancelled, which is final. Submit it again.");
        }

        if (wanted == Statuses.Running && !Statuses.IsFinal(row.Status))
        {
            RequireRoomIfEmbedded(row);
        }

        // An experiment that has ended stays as it is, and the answer says so.
        await (wanted switch
        {
            Statuses.Paused => store.Catalogue.PauseAsync(id),
            Statuses.Running => store.Catalogue.ResumeAsync(id, owner),
            _ => store.Catalogue.CloseAsync(row.Ref, wanted),
        });
        await SettleAsync(cancellation);
        var status = wanted == Statuses.Running
            ? await StatusAsync(id, cancellation)
            : await DescribeWithProofsAsync(await FindAsync(id));
        return new Response { Status = status };
    }

    private async Task<ExperimentStatus> RetryAsync(string id, CancellationToken cancellation)
    {
        var row = await FindAsync(id);
        if (row.Status == Statuses.Running && row.Ref.Retries > 0)
        {
            // The request has been repeated, perhaps by another process than the one that was to run it.
            return (await ChangeAsync(id, Statuses.Running, cancellation)).Status;
        }

        if (row.Status is not (Statuses.Finished or Statuses.Failed))
        {
            var cure = row.Status == Statuses.Cancelled ? "Submit it again." : "Let it run to its end first.";
            throw new InputException($"The experiment {id} is {row.Status}, so it cannot be retried. {cure}");
        }

        if (row.SearchVersion > ProductVersion.Search)
        {
            throw new InputException(NewerRelease(row));
        }

        if (row is { Status: Statuses.Finished, RunsFailed: 0 })
        {
            var status = await DescribeAsync(row);
            status.Note = "No run has failed, so there is nothing to retry.";
            return status;
        }

        RequireRoomIfEmbedded(row);
        await store.Catalogue.RetryAsync(row.Ref, owner);
        await SettleAsync(cancellation);
        return await StatusAsync(id, cancellation);
    }

    private async Task<Response> DeleteAsync(Deletion deletion)
    {
        await store.Catalogue.DeleteAsync(CheckId(deletion.Id), deletion.Submitted);
        if (await store.Catalogue.FindAsync(deletion.Id) is { } kept && kept.Submitted == deletion.Submitted)
        {
            throw new InputException(
                $"The experiment {deletion.Id} has not ended. Give 'experiment cancel {deletion.Id}' first.");
        }

        return Responses.Done;
    }

    // A cluster may yet gain a larger worker, but an embedded node would wait for ever.
    private void RequireRoomIfEmbedded(ExperimentRow row)
    {
        if (IsEmbedded)
        {
            row.Footprint.RequireRoom(Room.ThisMachine.Bytes, Room.ThisMachine.Holder);
        }
    }

    private static string OlderRelease(ExperimentRow row) =>
        $"It comes from release {row.ProductVersion}. When this release goes on with it, the recorded runs stay, "
        + $"the others start afresh, and {row.ProductVersion} can no longer resume it.";

    private static string NewerRelease(ExperimentRow row) =>
        $"The experiment {row.Ref.Id} belongs to release {row.ProductVersion}, whose searches are newer than this "
        + "one's. Resume it with that release or a later one, or submit it again.";

    private async Task<ExperimentRow> FindAsync(string id) =>
        await store.Catalogue.FindAsync(CheckId(id)) ?? throw new InputException(
        $"There is no experiment '{id}' in the store {store.Database.Location}.{Spelling.Suggest(id, (await store.Catalogue.AllAsync()).Select(row => row.Ref.Id))} 'experiment list' shows them all.");

    private async Task<LiveView?> LiveAsync(CancellationToken cancellation) =>
        coordinator is null ? null : await coordinator.DescribeAsync(cancellation);

    private Task SettleAsync(CancellationToken cancellation) =>
        coordinator?.SettleAsync(cancellation) ?? Task.CompletedTask;
}
