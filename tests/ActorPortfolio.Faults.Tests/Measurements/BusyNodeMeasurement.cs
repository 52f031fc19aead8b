using System.Diagnostics;
using System.Globalization;

namespace ActorPortfolio.Faults.Tests;

/// <summary>
/// A coordinator and two workers share the machine, and each worker has a compute thread for every core. Short runs
/// go beside long ones that checkpoint.
/// </summary>
[Collection(nameof(Measurements))]
public sealed class BusyNodeMeasurement
{
    private const int Minutes = 20;

    // Akka keeps the last 1,000 heartbeats of each peer and the last 1,024 actor paths of each thread. Those fill in
    // the first nine minutes, by about half a megabyte.
    private const int SettledMinute = 9;

    private const double MostGrowth = 1.1;

    [Measurement]
    public void TwentyBusyMinutes()
    {
        using var bench = new Bench("twenty-busy-minutes");
        var cluster = StartWithHook(bench);
        foreach (var workload in new[] { Workload.Brief, Workload.LongRuns })
        {
            var spec = (workload with { Repetitions = 100_000 }).Write(bench, 1);
            cluster.Client("experiment", "submit", spec).AwaitSuccess();
        }

        double CpuSeconds() => cluster.Nodes.Sum(node => node.Process.Usage().CpuSeconds);

        var (clock, cpuBefore) = (Stopwatch.StartNew(), CpuSeconds());
        var (mostCheckpoints, checkpointed) = (0, new HashSet<int>());
        while (clock.Elapsed < TimeSpan.FromMinutes(Minutes))
        {
            var checkpoints = cluster.Store.CheckpointedRuns;
            mostCheckpoints = Math.Max(mostCheckpoints, checkpoints.Count);
            checkpointed.UnionWith(checkpoints);
            Thread.Sleep(1000);
        }

        var busy = (CpuSeconds() - cpuBefore) / clock.Elapsed.TotalSeconds / Environment.ProcessorCount;
        var runs = cluster.Store.Journal().Sum(batch => batch.Outcomes.Count);
        var missed = cluster.Events("member-unreachable").Count();
        var heaps = cluster.Nodes.ToDictionary(node => node, node => HeapByMinute(bench, node));
        Bench.Record(
            Measurements.Figures,
            $"{Minutes} minutes: {busy:0%} of {Environment.ProcessorCount} cores, {runs} runs, "
            + $"{missed} times unreachable; "
            + $"{checkpointed.Count} runs had a checkpoint, at most {mostCheckpoints} at once. "
            + "MB after a full collection, by minute:"
            + string.Concat(heaps.Select(heap => Describe(heap.Key, heap.Value))));

        Assert.Equal(0, missed);
        Assert.Empty(cluster.Events("node-rejoining"));
        Assert.All(heaps.Values, heap => Assert.InRange(heap[^1], 0, MostGrowth * heap[SettledMinute]));
        Assert.InRange(mostCheckpoints, 1, checkpointed.Count / 4);
        Assert.True(busy > 0.9, $"The nodes had only {busy:0%} of the machine. Measure on an idle one.");
    }

    // Processes inherit the variables, and no other test runs beside a measurement.
    private static TestCluster StartWithHook(Bench bench)
    {
        const string Hooks = "DOTNET_STARTUP_HOOKS";
        Environment.SetEnvironmentVariable(StartupHook.FolderVariable, bench.Logs);
        Environment.SetEnvironmentVariable(Hooks, typeof(StartupHook).Assembly.Location);
        try
        {
            var threads = Environment.ProcessorCount;
            var layout = Layout.OneCoordinator with { Threads = threads, CheckpointSeconds = "1", LogLevel = "info" };
            return new TestCluster(bench, layout);
        }
        finally
        {
            Environment.SetEnvironmentVariable(Hooks, null);
        }
    }

    /// <returns>The mean megabytes of each minute.</returns>
    private static double[] HeapByMinute(Bench bench, Node node) =>
    [
        .. File.ReadLines(Path.Combine(bench.Logs, $"heap-{node.Process.Id}"))
            .Select(line => long.Parse(line, CultureInfo.InvariantCulture) / 1e6)
            .Chunk(StartupHook.SamplesPerMinute)
            .Take(Minutes)
            .Select(minute => minute.Average()),
    ];

    private static string Describe(Node node, double[] heap) =>
        $"\n  {node.Name}: {string.Join(' ', heap.Select(megabytes => $"{megabytes:0.0}"))} "
        + $"({node.Process.Usage().Megabytes:0} MB resident at the end)";
}
