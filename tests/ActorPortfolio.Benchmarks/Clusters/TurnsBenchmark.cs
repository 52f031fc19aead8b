using System.Diagnostics;
using ActorPortfolio.Experiments;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Clusters;

/// <summary>The longest stretch without an offer bounds both a neighbour's wait and the time to stop.</summary>
internal sealed class TurnsBenchmark : IBenchmark
{
    private static readonly TimeSpan Watched = TimeSpan.FromSeconds(5);

    private static readonly (string Name, int Assets, int Periods, string Options)[] Works =
    [
        ("Tuning saipo", 47, 374, """ "algorithm": "saipo", "pilot-runs": 10000, "pilot-chain-length": 1000000 """),
        ("Thresholds of ta", 500, 500, """ "algorithm": "ta", "thresholds": 1000000 """),
        ("Gilli's penalty", 500, 500, """ "objective": "gilli", "gilli-samples": 1000000 """),
        ("A generation of genpo", 47, 374, """ "algorithm": "genpo", "population": 10000, "mutation-rate": 1 """),
        ("Chains over scenarios", 200, 10_000, """ "algorithm": "saipo", "objective": "drawdown" """),
        ("Estimating", 8000, 2500, """ "covariance": "ledoit-wolf" """),
        ("A quadratic solve", 4000, 500, """ "objective": "variance", "max-weight": 0.0005 """),
        ("A linear solve", 1500, 2000, """ "objective": "cvar", "confidence": 0.5, "max-weight": 0.002 """),
        ("Newton's method", 1500, 2000, """ "objective": "sortino", "max-weight": 0.002 """),
        ("A memetic search", 2000, 1000, """ "max-assets": 300, "min-weight": 0.003, "max-weight": 0.004 """),
        ("A proof", 1000, 2000, """ "algorithm": "exact", "max-assets": 10, "objective": "variance" """),
    ];

    public string Name => "turns";

    public string Description => "The longest that each kind of long work keeps its thread without offering it.";

    public Task RunAsync(string[] args)
    {
        foreach (var (name, assets, periods, options) in Works)
        {
            var data = SyntheticMarket.Prices(assets, periods);
            var plan = Studies.Plan($$"""{ "data": ["synthetic"], "options": { {{options}} } }""", data);
            var longest = LongestStretch(() => TeamRunner.Run(new RunSource(plan, data, 1).Open(0, null), new()));
            Console.WriteLine($"{name}, {assets:N0} assets by {periods:N0} periods: {longest.TotalMilliseconds:0} ms");
        }

        return Task.CompletedTask;
    }

    private static TimeSpan LongestStretch(Action work)
    {
        using var enough = new CancellationTokenSource(Watched);
        var stretch = Stopwatch.StartNew();
        var longest = TimeSpan.Zero;
        try
        {
            using var host = Turns.Hosted(Note, enough.Token);
            work();
        }
        catch (OperationCanceledException)
        {
            // It has been watched for long enough.
        }

        Note();
        return longest;

        void Note()
        {
            longest = stretch.Elapsed > longest ? stretch.Elapsed : longest;
            stretch.Restart();
        }
    }
}
