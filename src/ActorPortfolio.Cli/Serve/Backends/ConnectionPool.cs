using System.Collections.Concurrent;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cli.Serve.Backends;

/// <summary>Lets many requests call a cluster at once, though a connection carries one call at a time.</summary>
internal sealed class ConnectionPool(Func<RemoteCluster> connect) : IEndpoint, IAsyncDisposable
{
    private const int MostConnections = 16;

    private readonly SemaphoreSlim free = new(MostConnections);
    private readonly ConcurrentStack<RemoteCluster> idle = new();

    public static Request Hello => new() { Hello = new Nothing() };

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default)
    {
        await free.WaitAsync(cancellation);
        var cluster = idle.TryPop(out var kept) ? kept : connect();
        try
        {
            return await cluster.CallAsync(request, cancellation);
        }
        catch (InputException)
        {
            await RequireWelcomeAsync(cluster, cancellation);
            throw;
        }
        finally
        {
            idle.Push(cluster);
            free.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        while (idle.TryPop(out var cluster))
        {
            await cluster.DisposeAsync();
        }
    }

    /// <summary>Nodes that refuse even a greeting, as after their upgrade, find no fault with the request.</summary>
    private static async Task RequireWelcomeAsync(RemoteCluster cluster, CancellationToken cancellation)
    {
        try
        {
            await cluster.CallAsync(Hello, cancellation);
        }
        catch (InputException error)
        {
            throw new UnavailableException(error.Message, error);
        }
    }
}
