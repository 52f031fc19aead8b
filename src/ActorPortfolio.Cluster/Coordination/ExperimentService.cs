using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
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

    private readonly ExperimentQueries queries = new(store, owner, coordinator);

    private bool IsEmbedded => owner != ExperimentRow.ClusterOwner;

    /// <exception cref="InputException">It has characters that an id may not have.</exception>
    public static string CheckId(string id) => id.Length is > 0 and <= LongestId && id[0] != '-' && id.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '-' or '_' or '.')
        ? id
        : throw new InputException($"An experiment's id has 1 to {LongestId} letters, digits, dots, dashes or underscores. 'experiment list' shows those in use.");

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default) => request.KindCase switch
    {
        Request.KindOneofCase.Submit => await SubmitAsync(request.Submit, cancellation),
        Request.KindOneofCase.List => new Response { List = await queries.ListAsync(page: null, cancellation) },
        Request.KindOneofCase.ListPage =>
            new Response { List = await queries.ListAsync(request.ListPage, cancellation) },
        Request.KindOneofCase.Status =>
            new Response { Status = await queries.StatusAsync(request.Status, cancellation) },
        Request.KindOneofCase.Results =>
            new Response { Results = await queries.ResultsAsync(request.Results, cancellation) },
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

        await queries.SettleAsync(cancellation);
        return new Response { Status = await queries.StatusAsync(wanted.Id, cancellation) };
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
        var largest = (await queries.LiveAsync(cancellation))?.Workers.MaxBy(worker => worker.MemoryBytes);
        return largest is { MemoryBytes: > 0 }
            ? new Room(largest.MemoryBytes, $"the largest worker, {largest.Address},")
            : null;
    }

    private async Task<Response> ChangeAsync(string id, string wanted, CancellationToken cancellation)
    {
        if (wanted == Statuses.Cancelled && admission.Cancel(id) && await store.Catalogue.FindAsync(id) is null)
        {
            const string Note = "It was still being checked, so nothing is stored.";
            return new Response { Status = new ExperimentStatus { Id = id, Status = wanted, Note = Note } };
        }

        var row = await queries.FindAsync(id);
        if (wanted == Statuses.Running && row.NeedsNewerRelease)
        {
            throw new InputException(ExperimentQueries.NewerRelease(row));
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
        await queries.SettleAsync(cancellation);
        var status = wanted == Statuses.Running
            ? await queries.StatusAsync(id, cancellation)
            : await queries.DescribeWithProofsAsync(await queries.FindAsync(id));
        return new Response { Status = status };
    }

    private async Task<ExperimentStatus> RetryAsync(string id, CancellationToken cancellation)
    {
        var row = await queries.FindAsync(id);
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
            throw new InputException(ExperimentQueries.NewerRelease(row));
        }

        if (row is { Status: Statuses.Finished, RunsFailed: 0 })
        {
            var status = await queries.DescribeAsync(row);
            status.Note = "No run has failed, so there is nothing to retry.";
            return status;
        }

        RequireRoomIfEmbedded(row);
        await store.Catalogue.RetryAsync(row.Ref, owner);
        await queries.SettleAsync(cancellation);
        return await queries.StatusAsync(id, cancellation);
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
}
