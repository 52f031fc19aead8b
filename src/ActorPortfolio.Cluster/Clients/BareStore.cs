using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Experiments;
using Microsoft.Extensions.Logging.Abstractions;

namespace ActorPortfolio.Cluster.Clients;

/// <summary>Answers from the store alone, with no node. Whoever runs an experiment sees a pause or a cancellation within a second.</summary>
internal sealed class BareStore(StoreLocation location) : IEndpoint, IAsyncDisposable
{
    private Store? store;

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default)
    {
        // Looking must not create a store, least of all at a mistyped path.
        if (request.Submit is null && location.File is { } file && !Path.Exists(file))
        {
            return request.List is not null
                ? new Response { List = new ExperimentList() }
                : throw new InputException($"There is no experiment with that id, because the store {file} does not exist. Name the right one with --store, or running nodes with --cluster.");
        }

        store ??= await OpenAsync();
        var experiments = new ExperimentCache((plan, data) => new RunSource(plan, data, Environment.ProcessorCount), NullLogger.Instance, capacity: 0);
        return await new ExperimentService(store, ExperimentRow.ClusterOwner, experiments, coordinator: null).CallAsync(request, cancellation);
    }

    public ValueTask DisposeAsync()
    {
        store?.Dispose();
        return ValueTask.CompletedTask;
    }

    private async Task<Store> OpenAsync()
    {
        try
        {
            return await Store.OpenAsync(location);
        }
        catch (InputException) when (location.AsArchive() is { } archive)
        {
            // Whatever else is wrong with the file is wrong again here, and a change fails as unwritable.
            return await Store.OpenAsync(archive);
        }
    }
}
