using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>A real cluster node inside the test's process, on a free loopback port.</summary>
internal sealed class TestNode : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new();

    public TestNode(NodeSettings settings, HostPort? address = null, int failureSeconds = 15)
    {
        Address = address ?? new("127.0.0.1", FreePort.Next());

        // A busy test machine must not pass for a lost node.
        var failureTimeout = TimeSpan.FromSeconds(failureSeconds);
        var own = settings with { Listen = Address, Threads = 1, FailureTimeout = failureTimeout };
        Running = ClusterNode.RunAsync(own, Log.Logger, stop.Token);
        Cluster = new RemoteCluster([Address], settings.Tls) { Patience = Wait.Limit };
    }

    public HostPort Address { get; }

    public LogLines Log { get; } = new();

    public Task Running { get; }

    public RemoteCluster Cluster { get; }

    public ExperimentClient Client => new(Cluster);

    public static async Task<TestNode> UpAsync(NodeSettings settings)
    {
        var node = new TestNode(settings);
        await await Task.WhenAny(node.Running, node.Log.WaitFor("node-up"));
        return node;
    }

    public Task<ClusterView> ShowUntil(Func<ClusterView, bool> holds) => Wait.Until(async () => (await Cluster.CallAsync(new Request { Show = new Nothing() })).Cluster, holds);

    public async Task StopAsync()
    {
        await stop.CancelAsync();
        await Running.WaitAsync(Wait.Limit).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public async ValueTask DisposeAsync()
    {
        await Cluster.DisposeAsync();
        await StopAsync();
        stop.Dispose();
    }
}
