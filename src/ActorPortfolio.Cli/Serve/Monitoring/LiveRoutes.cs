using System.Diagnostics;
using ActorPortfolio.Cli.Clusters;
using ActorPortfolio.Cli.Serve.Backends;
using ActorPortfolio.Cli.Serve.Experiments;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cli.Serve.Safety;
using ActorPortfolio.Cluster.Storage;
using Microsoft.AspNetCore.Http;

namespace ActorPortfolio.Cli.Serve.Monitoring;

/// <summary>The streams of server-sent events. They tell of a fail-over, and outlast it.</summary>
internal sealed class LiveRoutes(Capacity capacity, IBackend backend)
{
    private const string OnTrouble = " While the nodes do not answer, it sends 'trouble' and stays open.";

    // Workers report twice a second, so asking more often would show nothing new.
    private static readonly TimeSpan ExperimentInterval = TimeSpan.FromMilliseconds(500);
    private static readonly TimeSpan OverviewInterval = TimeSpan.FromSeconds(1);

    // An unchanged state is repeated, which tells clients and proxies that the stream is alive.
    private static readonly TimeSpan LongestSilence = TimeSpan.FromSeconds(5);

    private readonly Feeds feeds = new();

    public Route[] All =>
    [
        new(
            HttpMethods.Get, ExperimentRoutes.OnePath + "/events", "followExperiment",
            "Follow an experiment until it ends. Each 'status' event holds its whole status." + OnTrouble,
            FollowExperimentAsync)
        {
            OtherMediaTypes = [MediaTypes.Events],
        },
        new(
            HttpMethods.Get, "/api/v1/events", "followCluster",
            "Follow the nodes in 'cluster' events, and a page of the list in 'experiments' events." + OnTrouble,
            FollowOverviewAsync)
        {
            Query = Page.Query,
            OtherMediaTypes = [MediaTypes.Events],
        },
    ];

    /// <summary>An absent cluster may come back. Any other fault ends the topic, such as its deletion.</summary>
    private static Snapshot Explain(Exception error)
    {
        var problem = Problem.Of(error);
        var mayPass = problem.Status == StatusCodes.Status503ServiceUnavailable;
        return new Snapshot([new ServerEvent(mayPass ? "trouble" : "error", problem.ToJson([]))], IsLast: !mayPass);
    }

    /// <param name="look">The asking.</param>
    /// <param name="letsRefuse">Whether a refusal can still be the response's own status.</param>
    private static async Task<Snapshot> TryAsync(Func<Task<Snapshot>> look, bool letsRefuse)
    {
        try
        {
            return await look();
        }
        catch (Exception error) when (!(letsRefuse && error is HttpRefusal))
        {
            return Explain(error);
        }
    }

    private Task FollowExperimentAsync(HttpContext http)
    {
        var id = Lookup.IdOf(http);
        return StreamAsync(http, $"experiment {id}", ExperimentInterval, async unwanted =>
        {
            var status = await backend.Prompt.FindAsync(id, unwanted);
            var json = JsonBytes.Of(new StatusView(status).WriteJson);
            return new Snapshot([new ServerEvent("status", json)], Statuses.IsFinal(status.Status));
        });
    }

    private Task FollowOverviewAsync(HttpContext http)
    {
        var page = Page.Of(http.Request);
        return StreamAsync(http, $"overview {page}", OverviewInterval, async unwanted =>
        {
            // Any node can tell who is left, even while no coordinator answers for the list.
            var nodes = JsonBytes.Of(new ClusterTableView(await backend.Prompt.NodesAsync(unwanted)).WriteJson);
            var listed = await TryAsync(() => ListAsync(page, unwanted), letsRefuse: false);
            return listed with { Events = [new ServerEvent("cluster", nodes), .. listed.Events] };
        });
    }

    private async Task<Snapshot> ListAsync(Page page, CancellationToken unwanted)
    {
        var list = await backend.Prompt.ListAsync(page.Offset, page.Limit, unwanted);
        var json = JsonBytes.OfObject(json =>
        {
            json.WriteNumber("total", list.Total);
            json.WriteNumber("offset", page.Offset);
            json.WritePropertyName("experiments");
            new ExperimentListView(list.Experiments).WriteJson(json);
        });
        return new Snapshot([new ServerEvent("experiments", json)]);
    }

    private async Task StreamAsync(
        HttpContext http, string topic, TimeSpan interval, Func<CancellationToken, Task<Snapshot>> look)
    {
        using var slot = capacity.Streams.Take();
        var gone = http.RequestAborted;
        var sent = await TryAsync(() => look(gone), letsRefuse: true).WaitAsync(gone);

        // Later looks serve every follower of the topic.
        using var subscription =
            feeds.Follow(topic, interval, () => TryAsync(() => look(CancellationToken.None), letsRefuse: false));
        await http.Response.SendEventsAsync(sent.Events);
        var silence = Stopwatch.StartNew();
        while (!sent.IsLast)
        {
            var next = await subscription.NextAsync(http.RequestAborted);
            if (!next.SaysTheSameAs(sent) || silence.Elapsed >= LongestSilence)
            {
                sent = next;
                await http.Response.SendEventsAsync(sent.Events);
                silence.Restart();
            }
        }
    }
}
