using System.Diagnostics;
using Microsoft.Data.Sqlite;

namespace ActorPortfolio.Faults.Tests;

/// <summary>The figures of docs/performance.md. Each adds a line to artifacts/faults/measurements.txt.</summary>
[CollectionDefinition(nameof(Measurements), DisableParallelization = true)]
[Collection(nameof(Measurements))]
public sealed class Measurements
{
    public const string Figures = "measurements.txt";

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
