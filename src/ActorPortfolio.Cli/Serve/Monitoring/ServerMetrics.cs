using System.Globalization;
using ActorPortfolio.Cli.Serve.Safety;
using Prometheus;

namespace ActorPortfolio.Cli.Serve.Monitoring;

/// <summary>The server's own figures for Prometheus.</summary>
internal sealed class ServerMetrics
{
    private readonly CollectorRegistry registry = Metrics.NewCustomRegistry();
    private readonly Counter requests;

    public ServerMetrics(Capacity capacity)
    {
        var factory = Metrics.WithCustomRegistry(registry);
        requests = factory.CreateCounter(
            "actorportfolio_server_requests_total", "Requests that have ended.", "route", "code");
        var solves = factory.CreateGauge("actorportfolio_server_solves", "Solves that are being computed.");
        var streams = factory.CreateGauge("actorportfolio_server_streams", "Open streams of live events.");
        registry.AddBeforeCollectCallback(() =>
        {
            solves.Set(capacity.Solves.InUse);
            streams.Set(capacity.Streams.InUse);
        });
    }

    /// <param name="route">Its pattern, so that no client's text becomes a label.</param>
    /// <param name="status">Of the response; 499 if the client has left.</param>
    public void Count(string route, int status) =>
        requests.WithLabels(route, status.ToString(CultureInfo.InvariantCulture)).Inc();

    public Task WriteAsync(Stream output) => registry.CollectAndExportAsTextAsync(output);
}
