using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using Microsoft.Extensions.Logging.Abstractions;

namespace ActorPortfolio.Cluster.Clients;

/// <summary>Answers from the store alone, with no node. Whoever runs an experiment sees a pause or a cancellation within a second.</summary>
internal sealed class BareStore(StoreLocation location) : IEndpoint, IAsyncDisposable
{
    private readonly ComputePool pool = new(threads: 1);
    private Store? store;

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default)
    {
        // Looking must not create a store, least of all at a mistyped path.
        if (request.Submit is null && location.File is { } file && !Path.Exists(file))
        {
            return request.KindCase is Request.KindOneofCase.List or Request.KindOneofCase.ListPage
                ? new Response { List = new ExperimentList() }
                : throw new InputException($"There is no experiment with that id, because the store {file} does not exist. Name the right one with --store, or running nodes with --cluster.");
        }

        // Nor must looking change its format, which would lock the release that wrote it out.
        var onlyLooks = request.KindCase is Request.KindOneofCase.List or Request.KindOneofCase.Status
            or Request.KindOneofCase.ListPage or Request.KindOneofCase.Results or Request.KindOneofCase.FetchBlob;
        store ??= await OpenAsync();
        var admission = new Admission(pool, new ExperimentCache(SourceOf, NullLogger.Instance, capacity: 0));
        var service = new ExperimentService(store, ExperimentRow.ClusterOwner, admission, coordinator: null);
        if (IdToChange(request) is { } id)
        {
            // A mistyped id is refused before the format changes.
            await service.CallAsync(new Request { Status = id }, cancellation);
        }

        if (!onlyLooks)
        {
            await Schema.EnsureAsync(store.Database, migrates: true);
        }

        return await service.CallAsync(request, cancellation);
    }

    public ValueTask DisposeAsync()
    {
        pool.Dispose();
        store?.Dispose();
        return ValueTask.CompletedTask;
    }

    private static string? IdToChange(Request request) => request.KindCase switch
    {
        Request.KindOneofCase.Pause => request.Pause,
        Request.KindOneofCase.Resume => request.Resume,
        Request.KindOneofCase.Cancel => request.Cancel,
        Request.KindOneofCase.Retry => request.Retry,
        _ => null,
    };

    private static RunSource SourceOf(ExperimentPlan plan, MarketData data) =>
        new(plan, data, Environment.ProcessorCount);

    private async Task<Store> OpenAsync()
    {
        try
        {
            return await Store.OpenAsync(location, migrates: false);
        }
        catch (InputException) when (location.AsArchive() is { } archive)
        {
            // Whatever else is wrong with the file is wrong again here, and a change fails as unwritable.
            return await Store.OpenAsync(archive, migrates: false);
        }
    }
}
