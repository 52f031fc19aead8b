using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Serve.Backends;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Wire;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Monitoring;

/// <summary>What operators and their tools ask of the nodes, and of the server itself.</summary>
internal sealed class MonitoringRoutes(ServerSettings settings, ServerMetrics metrics, IBackend backend)
{
    // Prometheus gives a scrape up after ten seconds.
    private static readonly TimeSpan ScrapePatience = TimeSpan.FromSeconds(5);

    public Route[] All =>
    [
        new(HttpMethods.Get, "/api/v1/cluster", "getCluster", "List the nodes with their load.", ClusterAsync)
        {
            Json = "Cluster",
        },
        new(HttpMethods.Get, "/api/v1/server", "getServer", "The version, the limits and your access.", ServerAsync)
        {
            Json = "Server",
        },
        new(HttpMethods.Get, "/metrics", "getMetrics", "Prometheus metrics of every node.", MetricsAsync)
        {
            OtherMediaTypes = [MediaTypes.Metrics],
        },
        new(HttpMethods.Get, "/healthz", "getHealth", "Answers as long as the server is up.", HealthAsync)
        {
            Json = "Health",
            IsPublic = true,
        },
    ];

    private static Task HealthAsync(HttpContext http) => http.Response.SendAsync(new FactsView(("status", "ok")));

    private async Task ClusterAsync(HttpContext http) =>
        await http.Response.SendAsync(new ClusterTableView(await backend.Prompt.NodesAsync(http.RequestAborted)));

    private Task ServerAsync(HttpContext http) => http.Response.SendAsync(MediaTypes.Json, JsonBytes.OfObject(json =>
    {
        var access = settings.Tokens.AccessOf(http.Request.Headers.Authorization.ToString());
        json.WriteString("version", ProductVersion.Text);
        json.WriteBoolean("embedded", settings.Store is not null);
        json.WriteBoolean("readOnly", access == Access.Read);
        json.WriteNumber("maxUploadBytes", settings.Limits.UploadBytes);
        json.WriteNumber("maxSolves", settings.Limits.Solves);
    }));

    private async Task MetricsAsync(HttpContext http)
    {
        using var body = new MemoryStream();
        await NodeMetrics.WriteAsync(await NodesOrNullAsync(http.RequestAborted), body);
        await metrics.WriteAsync(body);
        await http.Response.SendAsync(MediaTypes.Metrics, body.ToArray());
    }

    /// <summary>A scrape must succeed without the cluster, in order to say that it is away.</summary>
    private async Task<ClusterView?> NodesOrNullAsync(CancellationToken unwanted)
    {
        try
        {
            return await backend.Prompt.NodesAsync(unwanted).WaitAsync(ScrapePatience, unwanted);
        }
        catch (Exception error) when (error is UnavailableException or TimeoutException)
        {
            return null;
        }
    }
}
