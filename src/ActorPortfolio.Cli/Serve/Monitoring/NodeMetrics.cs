using ActorPortfolio.Cluster.Wire;
using Prometheus;

namespace ActorPortfolio.Cli.Serve.Monitoring;

/// <summary>Every node's figures for Prometheus. They are built afresh, so a node that has left has none.</summary>
internal static class NodeMetrics
{
    private const string Prefix = "actorportfolio_node_";

    /// <summary>As Prometheus has it, a name that ends in _total is a counter. Null leaves a node out.</summary>
    private static readonly (string Name, string Help, Func<NodeView, double?> Value)[] Rows =
    [
        ("up", "1 if the node is up and reachable.", node => Flag(node is { Status: "up", Reachable: true })),
        ("active_coordinator", "1 on the node that coordinates.", node => Flag(node.ActiveCoordinator)),
        ("threads", "Compute threads.", node => AsWorker(node)?.Threads),
        ("busy_threads", "Compute threads at work.", node => AsWorker(node)?.BusyThreads),
        ("runs_held", "Runs that the node has been given.", node => AsWorker(node)?.RunsHeld),
        ("runs_running", "Held runs that have been started.", node => AsWorker(node)?.RunsRunning),
        ("runs_total", "Runs that ended on the node.", node => AsWorker(node)?.RunsDone),
        ("epochs_total", "Epochs of chains and islands computed.", node => AsWorker(node)?.EpochsDone),
        ("run_memory_limit_bytes", "The memory that runs may take.", node => AsWorker(node)?.MemoryBytes),
        ("resident_memory_bytes", "The process's resident memory.", node => node.Usage?.ResidentBytes),
        ("heap_bytes", "The managed heap.", node => node.Usage?.HeapBytes),
        ("uptime_seconds", "The age of the process.", node => node.Usage?.UptimeSeconds),
        ("cpu_seconds_total", "The process's processor time.", node => node.Usage?.CpuSeconds),
        ("run_seconds_total", "The compute time of the runs that ended.", node => node.Usage?.RunSeconds),
        ("rejoins_total", "Times that the node started afresh to rejoin.", node => node.Usage?.Rejoins),
        ("runs_recorded_total", "Runs stored while it coordinated.", node => node.Usage?.RunsRecorded),
        ("runs_failed_total", "Those of them that had failed.", node => node.Usage?.RunsFailed),
        ("runs_reassigned_total", "Runs taken back from a worker that was lost.", node => node.Usage?.RunsReassigned),
        ("checkpoints_total", "Checkpoints written to the store.", node => node.Usage?.Checkpoints),
        ("store_errors_total", "Attempts to use the store that failed.", node => node.Usage?.StoreErrors),
    ];

    /// <param name="cluster">Null if no node answers.</param>
    /// <param name="output">Gets the text format.</param>
    public static Task WriteAsync(ClusterView? cluster, Stream output)
    {
        var registry = Metrics.NewCustomRegistry();
        var factory = Metrics.WithCustomRegistry(registry);
        IReadOnlyList<NodeView> nodes = cluster?.Nodes ?? [];
        factory.CreateGauge("actorportfolio_cluster_up", "1 if a coordinator answers.")
            .Set(Flag(nodes.Any(node => node.ActiveCoordinator)));
        var info = factory.CreateGauge(Prefix + "info", "A node's roles and status.", "node", "roles", "status");
        foreach (var node in nodes)
        {
            info.WithLabels(node.Address, string.Join(',', node.Roles), node.Status).Set(1);
            AddFigures(factory, node);
        }

        return registry.CollectAndExportAsTextAsync(output);
    }

    private static void AddFigures(MetricFactory factory, NodeView node)
    {
        foreach (var (name, help, valueOf) in Rows)
        {
            if (valueOf(node) is not { } value)
            {
                continue;
            }

            if (name.EndsWith("_total", StringComparison.Ordinal))
            {
                factory.CreateCounter(Prefix + name, help, "node").WithLabels(node.Address).IncTo(value);
            }
            else
            {
                factory.CreateGauge(Prefix + name, help, "node").WithLabels(node.Address).Set(value);
            }
        }
    }

    /// <summary>Zeros for a worker that has not reported would look like counters that were reset.</summary>
    private static NodeView? AsWorker(NodeView node) => node.Threads > 0 ? node : null;

    private static double Flag(bool holds) => holds ? 1 : 0;
}
