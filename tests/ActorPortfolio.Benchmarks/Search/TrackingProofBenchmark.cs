using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class TrackingProofBenchmark : IBenchmark
{
    public string Name => "tracking-proofs";

    public string Description =>
        "The gaps of auto and of exact on the rows of tracking.csv. Argument: exact's seconds (10).";

    public Task RunAsync(string[] args)
    {
        var seconds = args is [var given] ? References.Number(given) : 10;
        foreach (var row in TrackingReference.All())
        {
            var market = row.Market();
            var auto = Optimizer.Optimize(market, row.Options);
            var exact = Optimizer.Optimize(market, row.Options with { Algorithm = "exact", TimeLimit = seconds });
            Console.WriteLine($"{row,-32}auto {Describe(auto),-24}exact {Describe(exact)}");
        }

        return Task.CompletedTask;
    }

    private static string Describe(OptimizeResult result) => result switch
    {
        { IsOptimal: true } => $"proved in {result.Seconds:F2} s",
        { Gap: { } gap } => $"gap {gap:P1} in {result.Seconds:F2} s",
        _ => "no bound",
    };
}
