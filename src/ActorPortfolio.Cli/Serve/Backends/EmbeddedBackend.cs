using System.Collections.Concurrent;
using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cli.Serve.Backends;

/// <summary>A node inside the server. When the server ends it pauses its work, as <c>experiment run</c> does.</summary>
internal sealed class EmbeddedBackend(NodeSettings settings, ILogger log) : IBackend, IEndpoint
{
    private readonly Lock gate = new();
    private readonly ConcurrentDictionary<string, bool> startedHere = new();
    private Task<EmbeddedNode>? starting;

    /// <summary>Its options on the command line, without dashes.</summary>
    public static string[] OptionNames =>
        [NodeOptions.Store.Name, NodeOptions.Spread.Name, NodeOptions.CheckpointEvery.Name];

    public ExperimentClient Patient => new(this);

    public ExperimentClient Prompt => Patient;

    /// <exception cref="InputException">The store cannot be used.</exception>
    public static async Task<EmbeddedBackend> StartAsync(
        Invocation call, StoreLocation store, ILogger log, bool waitsForNeed)
    {
        var plain = new NodeSettings { Store = store, Threads = call.Threads };
        var backend = new EmbeddedBackend(NodeOptions.WithWork(plain, name => call.Text("--" + name)), log);
        if (!waitsForNeed)
        {
            await backend.NodeAsync();
        }

        return backend;
    }

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default)
    {
        EmbeddedNode node;
        try
        {
            node = await NodeAsync().WaitAsync(cancellation);
        }
        catch (InputException error)
        {
            // The store is at fault, and not the request.
            throw new UnavailableException(error.Message, error);
        }

        var response = await node.CallAsync(request, cancellation);
        Track(request, response);
        return response;
    }

    public async ValueTask DisposeAsync()
    {
        await ((Task?)starting ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (starting is not { IsCompletedSuccessfully: true })
        {
            return;
        }

        await using var node = await starting;
        var client = new ExperimentClient(node);
        var running = await RunningHereAsync(client);
        await node.DrainAsync();
        foreach (var id in running)
        {
            if (await client.PauseAsync(id) is { Status: Statuses.Paused } paused)
            {
                log.ExperimentLeft(id, paused.RunsDone, paused.RunsTotal);
            }
        }
    }

    private Task<EmbeddedNode> NodeAsync()
    {
        lock (gate)
        {
            // A store that was away or locked may be back for the next request.
            if (starting is null or { IsFaulted: true })
            {
                starting = Task.Run(() => EmbeddedNode.StartAsync(settings, log));
            }

            return starting;
        }
    }

    private void Track(Request request, Response response)
    {
        var startsWork = request.KindCase
            is Request.KindOneofCase.Submit or Request.KindOneofCase.Resume or Request.KindOneofCase.Retry;
        if (response.Status is { } ended && Statuses.IsFinal(ended.Status))
        {
            startedHere.TryRemove(ended.Id, out _);
        }
        else if (response.Status is { } started && startsWork)
        {
            startedHere[started.Id] = true;
        }
    }

    /// <summary>Another process may have taken one over. Only this node's own experiments list its worker.</summary>
    private async Task<List<string>> RunningHereAsync(ExperimentClient client)
    {
        var running = new List<string>();
        foreach (var id in startedHere.Keys)
        {
            try
            {
                if (await client.StatusAsync(id) is { Workers.Count: > 0 })
                {
                    running.Add(id);
                }
            }
            catch (InputException)
            {
                // Another process has deleted it.
            }
        }

        return running;
    }
}
