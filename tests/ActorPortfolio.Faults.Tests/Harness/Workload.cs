namespace ActorPortfolio.Faults.Tests;

/// <summary>An experiment on a synthetic market, sized to a few seconds of one core.</summary>
/// <param name="Name">For the logs.</param>
/// <param name="Algorithms">One cell each, separated by commas.</param>
/// <param name="Repetitions">The runs of each cell.</param>
/// <param name="Options">JSON fields that set how long a run takes.</param>
internal sealed record Workload(string Name, string Algorithms, int Repetitions, string Options)
{
    /// <summary>Runs of a tenth of a second, of every kind of member.</summary>
    public static Workload Brief { get; } = new("brief", "memetic,genpo,saipo,ta", 7, """
        "generations": 600, "patience": 600, "chain-length": 6000, "max-chain-length": 6000, "thresholds": 50, "threshold-moves": 50000
        """);

    /// <summary>Outlasts the removal of a node, so that the node can come back to work in flight.</summary>
    public static Workload Lasting { get; } = Brief with { Name = "lasting", Repetitions = 22 };

    /// <summary>Teams that run long enough for checkpoints.</summary>
    public static Workload LongRuns { get; } = new("long-runs", "ta", 6, """
        "chains": 2, "islands": 1, "generations": 500, "patience": 500, "thresholds": 50, "threshold-moves": 160000
        """);

    public static Workload Teams { get; } = new("teams", "ta", 8, """
        "chains": 2, "islands": 2, "exchange-every": 1, "generations": 150, "patience": 150, "thresholds": 50, "threshold-moves": 50000
        """);

    /// <summary>A market of a dozen chunks.</summary>
    public static Workload LargeMarket { get; } = Brief with { Name = "large-market", Algorithms = "ta", Repetitions = 16, Assets = 300, Periods = 600 };

    /// <summary>One run, nearly all of which is its proof.</summary>
    public static Workload LongProof { get; } = new("long-proof", "exact", 1, """
        "objective": "variance", "max-short": 0.2, "patience": 1
        """)
    {
        Limits = """ "max-assets": 25, "proof-nodes": 250000 """,
        Assets = HardProof.Assets,
        Periods = HardProof.Periods,
    };

    /// <summary>JSON fields that limit the holdings and the proof.</summary>
    public string Limits { get; init; } = """ "max-assets": 8, "min-weight": 0.02, "proof-nodes": 0 """;

    public int Assets { get; init; } = 47;

    public int Periods { get; init; } = 374;

    public int Runs => Algorithms.Split(',').Length * Repetitions;

    public int MarketBytes => Assets * (Periods + 1) * sizeof(double);

    /// <returns>The path of the experiment's file.</returns>
    public string Write(Bench bench, int seed)
    {
        bench.Scratch.Write($"{Name}.csv", SyntheticMarket.ToCsv(SyntheticMarket.Prices(Assets, Periods, seed)));
        return bench.Scratch.Write($"{Name}.json", $$"""
            {
              "data": ["{{Name}}.csv"], "seed": {{seed}}, "repetitions": {{Repetitions}},
              "options": { {{Limits}}, {{Options}} },
              "grid": { "algorithm": ["{{Algorithms.Replace(",", "\", \"", StringComparison.Ordinal)}}"] }
            }
            """);
    }
}
