using System.Diagnostics;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Security;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Clients;

/// <summary>Calls a cluster through whichever of the given nodes answers, and repeats a call across a fail-over. One call at a time.</summary>
internal sealed class RemoteCluster(IReadOnlyList<HostPort> addresses, TlsIdentity? tls) : IEndpoint, IAsyncDisposable
{
    private static readonly TimeSpan FirstContactPatience = TimeSpan.FromSeconds(3);
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(300);

    private NodeConnection? connection;
    private HostPort? lastFailed;
    private bool hasConnected;

    /// <summary>How long a call is repeated once a node has been reached: long enough for a coordinator to be replaced.</summary>
    public TimeSpan Patience { get; set; } = TimeSpan.FromSeconds(30);

    /// <summary>Hears why a call is being repeated, and null when it has got through.</summary>
    public Action<string?> Waiting { get; set; } = _ => { };

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default)
    {
        var clock = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                connection ??= await ConnectAsync(cancellation);
                var response = await connection.CallAsync(request, cancellation);
                Waiting(null);
                return response;
            }
            catch (UnavailableException error)
            {
                await DisconnectAsync();
                if (clock.Elapsed >= (hasConnected ? Patience : FirstContactPatience))
                {
                    throw hasConnected ? error : new UnavailableException($"The cluster is unreachable. {error.Message} Check --cluster, and that 'actorportfolio node' runs there.", error);
                }

                Waiting(hasConnected ? error.Message : null);
                await Task.Delay(Pause, cancellation);
            }
            catch (OperationCanceledException)
            {
                // The answer may still come, and would be taken for that of the next call.
                await DisconnectAsync();
                throw;
            }
        }
    }

    public async ValueTask DisposeAsync() => await DisconnectAsync();

    private static async Task CloseAsync(Task<NodeConnection> attempt)
    {
        await ((Task)attempt).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (attempt.IsCompletedSuccessfully)
        {
            await (await attempt).DisposeAsync();
        }
    }

    private async Task DisconnectAsync()
    {
        if (connection is { } open)
        {
            (lastFailed, connection) = (open.Address, null);
            await open.DisposeAsync();
        }
    }

    // All at once, so that dead nodes cost no time. The one that failed last starts late, so that the others get their turn.
    private async Task<NodeConnection> ConnectAsync(CancellationToken cancellation)
    {
        using var won = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        var attempts = addresses.Select(address => OpenAsync(address, address == lastFailed && addresses.Count > 1 ? Pause : TimeSpan.Zero, won.Token)).ToList();
        await foreach (var attempt in Task.WhenEach(attempts))
        {
            if (attempt.IsCompletedSuccessfully)
            {
                await won.CancelAsync();
                await Task.WhenAll(attempts.Where(other => other != attempt).Select(CloseAsync));
                hasConnected = true;
                return await attempt;
            }
        }

        cancellation.ThrowIfCancellationRequested();
        var errors = attempts.Select(attempt => attempt.Exception?.InnerException).OfType<Exception>().ToList();
        throw errors.Find(error => error is not UnavailableException) ?? new UnavailableException(string.Join(' ', errors.Select(error => error.Message)));
    }

    private async Task<NodeConnection> OpenAsync(HostPort address, TimeSpan delay, CancellationToken cancellation)
    {
        await Task.Delay(delay, cancellation);
        var opened = await NodeConnection.OpenAsync(address, tls, cancellation);
        if (opened.Version.Protocol != NodeVersion.Current.Protocol)
        {
            await opened.DisposeAsync();
            throw new InputException($"{address} has {opened.Version}, and this program has {NodeVersion.Current}. Use the release that the nodes run.");
        }

        return opened;
    }
}
