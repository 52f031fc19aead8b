using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Security;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cli.Serve.Backends;

/// <summary>Running nodes. The server is their client, and no member of the cluster.</summary>
internal sealed class ClusterBackend(HostPort[] addresses, TlsIdentity? tls) : IBackend
{
    private readonly ConnectionPool patient = new(() => new(addresses, tls) { Patience = TimeSpan.FromSeconds(30) });
    private readonly ConnectionPool prompt = new(() => new(addresses, tls) { Patience = TimeSpan.FromSeconds(1) });

    public ExperimentClient Patient => new(patient);

    public ExperimentClient Prompt => new(prompt);

    /// <summary>Nodes may start after the server, but a wrong certificate or release will not mend itself.</summary>
    /// <exception cref="InputException">The nodes refuse this client.</exception>
    public static async Task<ClusterBackend> ConnectAsync(Invocation call, ILogger log)
    {
        var addresses = HostPort.ParseList(call.Text("--cluster")!, "--cluster");
        var folder = call.Text("--tls") ?? Endpoints.TlsFromEnvironment;
        var tls = folder is null ? null : TlsIdentity.ForClient(folder);
        try
        {
            await using var cluster = new RemoteCluster(addresses, tls);
            await cluster.CallAsync(ConnectionPool.Hello);
        }
        catch (UnavailableException error)
        {
            log.ClusterAway(error.Message);
        }

        return new ClusterBackend(addresses, tls);
    }

    public async ValueTask DisposeAsync()
    {
        await patient.DisposeAsync();
        await prompt.DisposeAsync();
    }
}
