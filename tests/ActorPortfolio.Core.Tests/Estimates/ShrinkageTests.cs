using ActorPortfolio.Core.Tests.Backtests;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Estimates;

public sealed class ShrinkageTests
{
    private static readonly OptimizeOptions Tracking = new() { Objective = "tracking", MaxAssets = 6 };

    [Fact]
    public void Against_weights_the_covariance_is_drawn_to_the_single_index_one()
    {
        var data = SyntheticMarket.Prices(assets: 12, periods: 60);
        double[] index = [.. Enumerable.Range(1, 12).Select(size => size / 78.0)];
        var options = new MarketOptions { BenchmarkWeights = [.. data.Assets.Zip(index, KeyValuePair.Create)] };
        var market = MarketEstimator.Estimate(data, options, threads: 1);

        var result = Optimizer.Optimize(market, Tracking with { Shrinkage = 0.3 }, threads: 1);

        var all = History.Sequence(0, 12);
        var shared = Array.ConvertAll(all, asset => market.Covariance.With(asset, all, index));
        var active = Array.ConvertAll(all, asset =>
            result.Holdings.FirstOrDefault(held => held.Asset == data.Assets[asset]).Weight - index[asset]);
        double Blend(int i, int j) => i == j
            ? market.Covariance[i, i]
            : (0.7 * market.Covariance[i, j]) + (0.3 * shared[i] * shared[j] / Vectors.Dot(shared, index));
        Assert.Equal(Math.Sqrt(all.Sum(i => all.Sum(j => active[i] * active[j] * Blend(i, j)))), result.Value, 1e-12);
        Assert.Equal(Math.Sqrt(market.Covariance.VarianceOf(all, active)), result.TrackingError!.Value, 1e-12);
    }

    [Fact]
    public void The_implied_weights_are_the_solvers_best_long_tracker()
    {
        var market = Indexed(ExampleWithIndex());

        var weights = ImpliedWeights.Of(market.Benchmark!.ActiveMoments);

        var best = Optimizer.Optimize(market, new OptimizeOptions { Objective = "tracking" }, threads: 1);
        Assert.Equal(best.Value, market.Benchmark.TrackingError(History.Sequence(0, market.Count), weights), 1e-3);
        Assert.All(best.Holdings, held =>
            Assert.Equal(held.Weight, weights[market.Assets.ToList().IndexOf(held.Asset)], 5e-3));
    }

    [Fact]
    public void The_chosen_share_is_reported_and_repeats_the_result_for_any_seed_and_threads()
    {
        var market = Indexed(ExampleWithIndex().Slice(0, 100));

        var chosen = Optimizer.Optimize(market, Tracking.With("shrinkage", "auto"), threads: 1);

        var share = chosen.Parameters.ToDictionary()["shrinkage"];
        var other = Optimizer.Optimize(market, Tracking with { AutoShrinkage = true, Seed = 9 }, threads: 2);
        Assert.InRange(share, 0.01, 1);
        Assert.Equal(share, other.Parameters.ToDictionary()["shrinkage"]);
        Assert.Equal(chosen.Holdings, Optimizer.Optimize(market, Tracking with { Shrinkage = share }, 1).Holdings);
    }

    [Theory]
    [InlineData("objective=tracking shrinkage=auto max-assets=5 step=60")]
    [InlineData("covariance=nonlinear mean=james-stein objective=mean-variance rebalance=quarterly")]
    [InlineData("covariance=factor mean=equilibrium rebalance=monthly")]
    [InlineData("covariance=ewma objective=variance rebalance=monthly")]
    public void Later_prices_change_no_decision(string strategy)
    {
        var data = ExampleWithIndex().Slice(0, 200);
        var options = $"window=80 benchmark=INDEX {strategy}";
        var before = Walk.Run(data, options).Windows[0];
        var changed = data with { Values = [.. data.Values] };
        var random = Rng.For(3, 0);
        for (var cell = 0; cell < changed.Values.Length; cell++)
        {
            var isLater = data.Dates![cell % data.Rows] > before.Decided;
            changed.Values[cell] *= isLater ? 1 + (0.1 * random.NextDouble()) : 1;
        }

        var after = Walk.Run(changed, options).Windows[0];

        Assert.Equal(before.Weights, after.Weights);
        Assert.NotEqual(before.Return, after.Return);
    }

    private static MarketData ExampleWithIndex()
    {
        var stocks = SyntheticMarket.Example();
        var index = SyntheticMarket.ExampleIndex();
        return stocks with { Assets = [.. stocks.Assets, "INDEX"], Values = [.. stocks.Values, .. index.Values] };
    }

    private static Market Indexed(MarketData data) =>
        MarketEstimator.Estimate(data, new MarketOptions { Benchmark = "INDEX" }, threads: 1);
}
