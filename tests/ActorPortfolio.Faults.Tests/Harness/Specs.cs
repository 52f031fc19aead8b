using System.Text.Json.Nodes;

namespace ActorPortfolio.Faults.Tests;

/// <summary>Experiments beside a trial's own, and what operators ask about them.</summary>
internal static class Specs
{
    /// <param name="bench">Gets the files.</param>
    /// <param name="name">Of the files.</param>
    /// <param name="fields">JSON fields, all but the data.</param>
    /// <param name="assets">Of the synthetic market.</param>
    /// <param name="periods">Likewise.</param>
    /// <returns>The path of the experiment's file.</returns>
    public static string WriteSpec(this Bench bench, string name, string fields, int assets = 47, int periods = 374)
    {
        bench.Scratch.Write($"{name}.csv", SyntheticMarket.ToCsv(SyntheticMarket.Prices(assets, periods)));
        return bench.Scratch.Write($"{name}.json", $$"""{ "data": ["{{name}}.csv"], {{fields}} }""");
    }

    public static JsonNode Status(this TestCluster cluster, string id) =>
        cluster.Client("experiment", "status", id).AwaitJson();

    /// <summary>Waits until so many workers ask for work.</summary>
    public static void AwaitWorkers(this TestCluster cluster, int count) => cluster.Until(
        $"{count} workers",
        () => cluster.Client("cluster", "show").AwaitJson()["nodes"]!.AsArray()
            .Count(node => (int?)node!["threads"] > 0) == count,
        everyMilliseconds: 500);
}
