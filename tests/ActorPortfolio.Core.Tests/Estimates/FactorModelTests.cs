using ActorPortfolio.Core.Tests.Backtests;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Building;

namespace ActorPortfolio.Core.Tests.Estimates;

public sealed class FactorModelTests
{
    private static readonly MarketOptions Factors = new() { Covariance = CovarianceKind.Factor, Factors = 3 };

    [Theory]
    [InlineData("objective=sharpe max-assets=5 min-weight=5%")]
    [InlineData("objective=variance l2=0.02 max-short=10%")]
    [InlineData("objective=return max-risk=10% cash=1% max-assets=4")]
    [InlineData("objective=sharpe marr-screen=true algorithm=saipo")]
    [InlineData("objective=tracking max-assets=4")]
    [InlineData("objective=tracking max-assets=4 shrinkage=30% net=90%")]
    [InlineData("objective=sharpe max-tracking-error=5%")]
    [InlineData("objective=risk-parity")]
    [InlineData("objective=hrp")]
    public void Factors_give_the_answer_of_their_whole_matrix(string problem)
    {
        var data = SyntheticMarket.Prices(assets: 16, periods: 200, seed: 5);
        var weighted = Factors with { BenchmarkWeights = [.. data.Assets.Select(Capitalisation)] };
        var market = MarketEstimator.Estimate(data, weighted, threads: 1);
        var table = new CovarianceTable("whole", data.Assets, market.Covariance.ToArray());
        var asMatrix = new MarketOptions { OwnCovariance = table, BenchmarkWeights = weighted.BenchmarkWeights };
        var options = Settings.Parse(Walk.Options(problem)).Optimize;

        var actual = Optimizer.Optimize(market, options, threads: 1);

        var expected = Optimizer.Optimize(MarketEstimator.Estimate(data, asMatrix, threads: 1), options, threads: 1);
        var tolerance = options.Algorithm == "saipo" ? 1e-4 : 1e-8;
        Assert.Equal(expected.Value, actual.Value, tolerance);
        Assert.Equal(expected.IsOptimal, actual.IsOptimal);
        Assert.Equal(expected.TrackingError!.Value, actual.TrackingError!.Value, 100 * tolerance);
        Assert.Equal(1, actual.Holdings.Sum(held => held.RiskShare), 1e-12);

        static KeyValuePair<string, double> Capitalisation(string name, int place) => new(name, 1 + (place % 5));
    }

    [Fact]
    public void No_matrix_of_all_pairs_is_allocated()
    {
        const int Assets = 6000;
        var data = SyntheticMarket.Prices(Assets, periods: 40);
        var options = new OptimizeOptions { MaxAssets = 10, L2 = 0.01, Epochs = 1 };
        var before = GC.GetAllocatedBytesForCurrentThread();

        var result = Optimizer.Optimize(MarketEstimator.Estimate(data, Factors, threads: 1), options, threads: 1);

        Assert.Equal(10, result.Holdings.Count);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, sizeof(double) * Assets * Assets / 2);
    }

    private static IEnumerable<int[]> Sets(int assets, int size) => Enumerable.Range(0, 1 << assets)
        .Where(mask => int.PopCount(mask) == size)
        .Select(mask => Enumerable.Range(0, assets).Where(asset => (mask & (1 << asset)) != 0).ToArray());
}
