using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace ActorPortfolio.Faults.Tests;

/// <summary>The figures of docs/performance.md. Each adds a line to artifacts/faults/measurements.txt.</summary>
[CollectionDefinition(nameof(Measurements), DisableParallelization = true)]
[Collection(nameof(Measurements))]
public sealed class Measurements
{
    private const string Figures = "measurements.txt";

    /// <summary>One cluster loses its active coordinator ten times, with TLS and the default timing.</summary>
    [Measurement(Needs.Namespaces | Needs.Postgres)]
    public void FailOver()
    {
        using var bench = new Bench("fail-over");
        var cluster = new TestCluster(bench, Layout.ThreeCoordinators with { OnMachines = true, CheckpointSeconds = "10", LogLevel = "info" });
        cluster.Client("experiment", "submit", (Workload.Brief with { Repetitions = 10_000 }).Write(bench, 1)).AwaitSuccess();
        var seconds = new List<double>();
        for (var kill = 0; kill < 10; kill++)
        {
            cluster.AwaitWhole();
            var (victim, struck) = (cluster.Active, DateTime.UtcNow);
            victim.Kill();
            var taken = (int)Wait.For("a successor", () => cluster.Events("experiment-started").FirstOrDefault(started => started.Time > struck)).Fields["runsDone"]!;

            // The first write may only hold what the workers had in hand. The second holds runs that ended after it.
            cluster.Until("a first write", () => cluster.Store.RunsDone > taken);
            var first = cluster.Store.RunsDone;
            cluster.Until("a second write", () => cluster.Store.RunsDone > first);
            seconds.Add((DateTime.UtcNow - struck).TotalSeconds);
            victim.Start();
        }

        Bench.Record(Figures, $"Fail-over: new runs were recorded {string.Join(", ", seconds.Order().Select(time => $"{time:0.0}"))} s after the kill.");
        Assert.InRange(seconds.Max(), 0, 15);
    }

    /// <summary>A coordinator and two workers share the machine, and each worker has a compute thread for every core. Short runs go beside long ones that checkpoint.</summary>
    [Measurement]
    public void TenBusyMinutes()
    {
        using var bench = new Bench("ten-busy-minutes");
        var cluster = new TestCluster(bench, new Layout(1, 2) { Threads = Environment.ProcessorCount, CheckpointSeconds = "1", LogLevel = "info" });
        foreach (var workload in new[] { Workload.Brief, Workload.LongRuns })
        {
            cluster.Client("experiment", "submit", (workload with { Repetitions = 100_000 }).Write(bench, 1)).AwaitSuccess();
        }

        double CpuSeconds() => cluster.Nodes.Sum(node => node.Process.Usage().CpuSeconds);

        var (clock, cpuBefore, mostCheckpoints, checkpointed) = (Stopwatch.StartNew(), CpuSeconds(), 0, new HashSet<int>());
        var samples = new List<(int Minute, double[] Megabytes)>();
        while (clock.Elapsed < TimeSpan.FromMinutes(10))
        {
            samples.Add(((int)clock.Elapsed.TotalMinutes, [.. cluster.Nodes.Select(node => node.Process.Usage().Megabytes)]));
            var checkpoints = cluster.Store.CheckpointedRuns;
            mostCheckpoints = Math.Max(mostCheckpoints, checkpoints.Count);
            checkpointed.UnionWith(checkpoints);
            Thread.Sleep(1000);
        }

        var busy = (CpuSeconds() - cpuBefore) / clock.Elapsed.TotalSeconds / Environment.ProcessorCount;
        var minutes = cluster.Nodes.Select((_, node) => samples.GroupBy(sample => sample.Minute, sample => sample.Megabytes[node]).Select(minute => minute.Average()).ToArray()).ToList();
        var missed = cluster.Events("member-unreachable").Count();
        Bench.Record(Figures, $"Ten minutes: {busy:0%} of {Environment.ProcessorCount} cores, {cluster.Store.Journal().Sum(batch => batch.Outcomes.Count)} runs, "
            + $"{missed} times unreachable; {checkpointed.Count} runs had a checkpoint, at most {mostCheckpoints} at once. Resident MB by minute:"
            + string.Concat(cluster.Nodes.Zip(minutes, (node, means) => $"\n  {node.Name}: {string.Join(' ', means.Select(mean => $"{mean:0}"))}")));

        Assert.Equal(0, missed);
        Assert.Empty(cluster.Events("node-rejoining"));
        Assert.All(minutes, means => Assert.InRange(means[^1], 0, 1.1 * means[3]));
        Assert.InRange(mostCheckpoints, 1, checkpointed.Count / 4);
    }

    /// <summary>From starting a node until it records a run of a waiting experiment, as copies of a finished one pile up in its store.</summary>
    [Measurement]
    public void StartUpAgainstHistory()
    {
        using var bench = new Bench("start-up");
        var store = TestStore.Sqlite(bench);
        string Write(int repetitions) => new Workload("quick", "ta", repetitions, "\"epochs\": 1").Write(bench, 1);

        bench.StartProgram("first", "experiment", "run", Write(10), "--id", "first", "--store", store.Location).AwaitSuccess();
        var (medians, copies, spec) = (new List<double>(), 0, Write(1));
        foreach (var history in new[] { 1, 1000, 100_000 })
        {
            CopyTheFirst(store, copies + 1, copies = history - 1);
            var times = Enumerable.Range(0, 5).Select(start => TimeStartUp(bench, store, spec, $"new-{history}-{start}")).Order().ToList();
            medians.Add(times[2]);
            Bench.Record(Figures, $"Start-up with {history} finished experiments ({new FileInfo(store.Location).Length / 1e6:0.0} MB): median {times[2]:0.00} s, {times[0]:0.00} to {times[^1]:0.00}.");
        }

        Assert.InRange(medians[^1] / medians[0], 0, 1.5);
    }

    private static double TimeStartUp(Bench bench, TestStore store, string spec, string id)
    {
        bench.StartProgram("submit", "experiment", "submit", spec, "--id", id, "--store", store.Location).AwaitSuccess();
        var clock = Stopwatch.StartNew();
        var node = bench.StartProgram("node", "node", "--listen", $"127.0.0.1:{FreePort.Next()}", "--store", store.Location, "--threads", "1");
        Wait.Until("the experiment to end", () => node.Log.Read().Any(one => one.Name == "experiment-ended"), 10);
        var seconds = clock.Elapsed.TotalSeconds;
        node.Send(Signal.Term);
        node.AwaitSuccess();
        return seconds;
    }

    private static void CopyTheFirst(TestStore store, int from, int to)
    {
        using var connection = new SqliteConnection($"Data Source={store.Location};Pooling=False");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = $"""
            CREATE TEMP TABLE copies AS WITH RECURSIVE numbers (n) AS (SELECT {from} UNION ALL SELECT n + 1 FROM numbers WHERE n < {to}) SELECT 'copy-' || n AS copy FROM numbers WHERE n <= {to};
            INSERT INTO experiments (id, name, status, owner, plan_hash, market_hash, runs_total, runs_done, runs_failed, submitted, touched, product_version, search_version, note)
              SELECT copy, name, status, owner, plan_hash, market_hash, runs_total, runs_done, runs_failed, submitted, touched, product_version, search_version, note
              FROM copies, experiments WHERE id = 'first';
            INSERT INTO journal (deleted, persistence_id, sequence_number, created, message, manifest, identifier)
              SELECT deleted, 'experiment-' || copy, sequence_number, created, message, manifest, identifier FROM copies, journal WHERE persistence_id = 'experiment-first';
            """;
        command.ExecuteNonQuery();
    }
}
