using ActorPortfolio.Core.Tests.Exact;
using ActorPortfolio.Data;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Core.Tests.Tracking;

/// <summary>The searches and solvers on the objective <c>tracking</c>, against independent answers.</summary>
public class TrackingSearchTests
{
    [SharedFact]
    public void Auto_beats_the_peer_and_is_within_a_percent_of_the_best_known()
    {
        var rows = TrackingReference.All();
        Assert.Equal(21, rows.Length);
        Assert.All(rows, row =>
        {
            var result = Optimizer.Optimize(row.Market(), row.Options);
            Assert.True(result.Value < row.PeerError, $"{result.Value} does not beat {row.PeerError}");
            Assert.InRange(result.Value / row.BestKnown, 0.9, 1.01);
            Assert.InRange(result.Bound!.Value, 0, row.BestKnown * (1 + 1e-8));
        });
    }

    [SharedTheory]
    [InlineData(4, null, 0.0846173588)]
    [InlineData(6, 0.2, 0.0797457482)]
    public void The_reference_mandates_are_proved(int maxAssets, double? maxTurnover, double optimum)
    {
        var reading = new MarketOptions
        {
            PeriodsPerYear = 52,
            Assets = [.. Enumerable.Range(1, 10).Select(stock => $"S{stock}")],
            Benchmark = "INDEX",
        };
        var market = MarketFiles.Read([Repository.Shared("data/tracking/sp100-weekly.csv")], reading);
        var options = new OptimizeOptions
        {
            Objective = "tracking",
            MaxAssets = maxAssets,
            MaxTurnover = maxTurnover,
            Holdings = MandateFiles.ReadHoldings(Repository.Shared("reference/mandates/holdings.csv")),
        };
        var result = Optimizer.Optimize(market, options);
        Assert.True(result.IsOptimal);
        Assert.Equal(1, result.Value / optimum, 1e-8);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Every_algorithm_tracks_under_any_limits_as_enumeration_says(bool againstWeights)
    {
        var feasible = 0;
        Assert.All(Enumerable.Range(1, 70), seed =>
        {
            var (market, options, lowest) = Enumerated(seed, againstWeights);
            if (double.IsInfinity(lowest))
            {
                Assert.Throws<InputException>(() => Optimizer.Optimize(market, options, threads: 1));
                return;
            }

            feasible++;
            foreach (var algorithm in AlgorithmTable.Names)
            {
                var result = Optimizer.Optimize(market, options with { Algorithm = algorithm }, threads: 1);
                var definition = AlgorithmTable.Find(algorithm);
                var allowance = definition.SearchesSets ? 1e-8 : double.PositiveInfinity;
                Assert.InRange(result.Value * result.Value, lowest - 1e-8, lowest + allowance);
                Assert.InRange(result.Bound!.Value, 0, Math.Sqrt(lowest + 1e-8));
                Assert.True(result.IsOptimal || !definition.SolvesConvexAlone, $"{algorithm} left {result.Gap}");
            }
        });
        Assert.True(feasible > 25);
    }

    [Theory]
    [InlineData(null)]
    [InlineData(30)]
    public void A_perfect_fit_is_zero_and_proved(int? maxAssets)
    {
        var prices = SyntheticMarket.Prices(assets: 120, periods: 20);
        var equal = prices.Assets.Select(name => KeyValuePair.Create(name, 1.0));
        var market = MarketEstimator.Estimate(prices, new MarketOptions { BenchmarkWeights = [.. equal] }, threads: 1);
        var options = new OptimizeOptions { Objective = "tracking", MaxAssets = maxAssets, Algorithm = "exact" };
        var result = Optimizer.Optimize(market, options);
        Assert.Equal(0, result.Value);
        Assert.True(result.IsOptimal);
        Assert.Null(result.InformationRatio);
        Assert.Contains(result.Warnings, warning => warning.Contains("fits the past", StringComparison.Ordinal));
    }

    /// <summary>
    /// A random mandate on synthetic prices, with its least squared error. The oracle gets it as the least variance of
    /// a matrix that is worked out here, from the plain formulas.
    /// </summary>
    private static (Market Market, OptimizeOptions Options, double Lowest) Enumerated(int seed, bool againstWeights)
    {
        var (random, limits) = RandomProblem.Create(seed, 3, 5);
        string[] names = [.. random.Assets, "OTHER"];
        var prices = SyntheticMarket.Prices(names.Length, periods: 30, seed) with { Assets = names };
        var whole = MarketEstimator.Estimate(prices, new MarketOptions(), threads: 1);
        double[] weights = [.. names.Select((_, asset) => againstWeights ? asset + 1.0 : asset / random.Count)];
        var reading = againstWeights
            ? new MarketOptions { BenchmarkWeights = [.. names.Zip(weights, KeyValuePair.Create)], Exclude = ["OTHER"] }
            : new MarketOptions { Benchmark = "OTHER" };
        var market = MarketEstimator.Estimate(prices, reading, threads: 1);

        var active = Enumerable.Range(0, market.Count).Select(asset => Active(whole, asset, weights)).ToList();
        double Product(double[] first, double[] second) => againstWeights
            ? 252 * MathNet.Numerics.Statistics.Statistics.Covariance(first, second)
            : 252 * first.Zip(second, (a, b) => a * b).Average();
        double[] matrix = [.. active.SelectMany(first => active.Select(second => Product(first, second)))];

        var options = (limits with { Objective = "variance", Lambda = null })
            .With("pilot-runs", "1").With("thresholds", "50").With("generations", "5");
        var activeMarket = new Market([.. market.Assets], market.Means, matrix, market.Summary);
        var quadratic = new RandomProblem(activeMarket, options);
        var lowest = Enumeration.LowestCost(quadratic, set => Enumeration.CostByOracle(quadratic, set));
        return (market, options with { Objective = "tracking" }, lowest);
    }

    private static double[] Active(Market whole, int asset, double[] weights)
    {
        var periods = whole.Summary.Periods;
        double ReturnOf(int column, int period) => whole.Returns![(column * periods) + period];
        double Benchmark(int period) =>
            weights.Select((weight, member) => weight * ReturnOf(member, period)).Sum() / weights.Sum();
        return [.. Enumerable.Range(0, periods).Select(period => ReturnOf(asset, period) - Benchmark(period))];
    }
}
