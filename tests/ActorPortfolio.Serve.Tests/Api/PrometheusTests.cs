using System.Diagnostics;
using System.Net;
using System.Text.Json.Nodes;

namespace ActorPortfolio.Serve.Tests.Api;

/// <summary>A fact that needs Prometheus. Under CI it fails without it.</summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class PrometheusFactAttribute : FactAttribute
{
    public const string Program = "/usr/bin/prometheus";

    public PrometheusFactAttribute() =>
        Skip = Repository.IsCi || File.Exists(Program) ? null : "Needs Debian's prometheus package.";
}

public sealed class PrometheusTests
{
    [PrometheusFact]
    public async Task PrometheusScrapesEveryNodeWithTheReadingToken()
    {
        using var cluster = new LocalCluster(coordinators: 1, workers: 2);
        var server = cluster.Server;
        var address = $"127.0.0.1:{FreePort.Next()}";
        using var prometheus = StartPrometheus(server, address).WaitForError("ready to receive web requests");
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        Task AwaitAsync(string query, int expected) => Eventually.HoldsAsync(
            async () =>
            {
                var url = $"http://{address}/api/v1/query?query={Uri.EscapeDataString(query)}";
                var answer = await client.GetAsync(url);
                var found = (await answer.JsonAsync())["data"]!["result"]!.AsArray();
                return found is [JsonObject only] && (string?)only["value"]![1] == $"{expected}";
            },
            $"{query} to be {expected}");

        await server.AwaitStatusAsync(await server.SubmitAsync(Examples.BriefSpec), "finished");

        await AwaitAsync("count(actorportfolio_node_resident_memory_bytes > 0)", 3);
        await AwaitAsync("sum(actorportfolio_node_runs_total)", 6);
        await AwaitAsync($"actorportfolio_node_runs_recorded_total{{node='{cluster.Coordinators[0]}'}}", 6);
        var lint = new ProcessStartInfo("promtool", ["check", "metrics"]);
        TheProgram.Run(lint, await server.Client.GetStringAsync("/metrics")).Succeeded();

        cluster.Kill(cluster.Workers[0]);
        await AwaitAsync("count(actorportfolio_node_up)", 2);

        cluster.Kill(cluster.Coordinators[0]);
        await AwaitAsync("actorportfolio_cluster_up", 0);
        await server.Client.GetAsync("/api/v1/cluster")
            .RefusedAsync(HttpStatusCode.ServiceUnavailable, "Nothing listens");
    }

    private static RunningProgram StartPrometheus(RunningServer server, string address)
    {
        var settings = server.Folder.Write("prometheus.yml", $"""
            scrape_configs:
              - job_name: actorportfolio
                scrape_interval: 3s
                authorization:
                  credentials_file: {server.Folder.Write("token", RunningServer.ReadToken)}
                static_configs:
                  - targets: ["{server.Link.Authority}"]
            """);
        string[] args =
        [
            $"--config.file={settings}",
            $"--storage.tsdb.path={server.Folder.PathOf("series")}",
            $"--web.listen-address={address}",
        ];
        return new RunningProgram(new ProcessStartInfo(PrometheusFactAttribute.Program, args));
    }
}
