using System.Collections.Concurrent;
using System.Text.Json.Nodes;
using ActorPortfolio.Cluster.Wire;
using Google.Protobuf;

namespace ActorPortfolio.Faults.Tests;

/// <summary>All that an experiment gave, less how long it took.</summary>
/// <param name="Stored">The bytes of each run in the journal, ordered by run. A run that is there twice is here twice.</param>
/// <param name="Printed">What <c>experiment results</c> printed.</param>
internal sealed record Outcomes(IReadOnlyList<(int Run, string Bytes)> Stored, string Printed)
{
    private static readonly ConcurrentDictionary<(Workload, int), Lazy<Outcomes>> Known = [];

    /// <summary>From one process on one thread, left alone.</summary>
    public static Outcomes Undisturbed(Workload workload, int seed) => Known.GetOrAdd((workload, seed), _ => new Lazy<Outcomes>(() =>
    {
        using var bench = new Bench($"undisturbed-{workload.Name}-{seed}");
        var store = TestStore.Sqlite(bench);
        var printed = bench.StartProgram("run", "experiment", "run", workload.Write(bench, seed), "--store", store.Location, "--threads", "1", "--format", "json").AwaitJson();
        return Of(store.Journal(), printed);
    })).Value;

    public static Outcomes Of(IEnumerable<RunsRecorded> journal, JsonNode printed) =>
        new([.. journal.SelectMany(batch => batch.Outcomes).OrderBy(outcome => outcome.Run).Select(outcome => (outcome.Run, BytesOf(outcome)))], Timeless(printed));

    /// <summary>The results as text, in which every number has all its digits, without what differs from one submission to the next.</summary>
    public static string Timeless(JsonNode printed)
    {
        var results = printed.DeepClone();
        results.AsObject().Remove("id");
        RemoveTimes(results);
        return results.ToJsonString();
    }

    private static string BytesOf(OutcomeRecord outcome)
    {
        var timeless = new OutcomeRecord(outcome) { ComputeSeconds = 0 };
        Assert.True(timeless.Result is not null, $"Run {outcome.Run} failed: {outcome.Error}");
        timeless.Result.Seconds = 0;
        return timeless.ToByteString().ToBase64();
    }

    private static void RemoveTimes(JsonNode? node)
    {
        if (node is JsonArray items)
        {
            items.ToList().ForEach(RemoveTimes);
        }
        else if (node is JsonObject fields)
        {
            fields.Select(field => field.Key).Where(name => name.Contains("second", StringComparison.OrdinalIgnoreCase)).ToList().ForEach(name => fields.Remove(name));
            fields.Select(field => field.Value).ToList().ForEach(RemoveTimes);
        }
    }
}
