using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Search;
using MathNet.Numerics.LinearAlgebra;

namespace ActorPortfolio.Core.Tests.Exact;

public class DegenerateMarketTests
{
    public static TheoryData<string> Algorithms => ["auto", "exact", "memetic", "saipo", "taipo", "ta", "genpo"];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void One_asset_is_the_whole_portfolio(string algorithm)
    {
        var result = Optimizer.Optimize(MarketOf([0.1], [0.04]), new OptimizeOptions { Algorithm = algorithm });
        Assert.Equal([new Holding("0", 1, 1)], result.Holdings);
        Assert.Equal((0.5, true, null), (result.Value, result.IsOptimal, result.AverageCorrelation));
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Two_identical_assets_act_as_one(string algorithm)
    {
        var result = Optimizer.Optimize(MarketOf([0.1, 0.1, 0.1], [0.04, 0.04, 0, 0.04, 0.04, 0, 0, 0, 0.04]), new OptimizeOptions { Algorithm = algorithm });
        Assert.Equal(Math.Sqrt(0.5), result.Value, 1e-5);
        Assert.Equal(Math.Sqrt(0.5), result.Bound!.Value, 1e-12);
    }

    [Fact]
    public void A_perfect_hedge_has_no_variance_and_an_unbounded_ratio()
    {
        var market = MarketOf([0.1, 0.05], [0.04, -0.02, -0.02, 0.01]);
        var safest = Optimizer.Optimize(market, new OptimizeOptions { Objective = "variance" });
        Assert.Equal((true, null), (safest.IsOptimal, safest.Sharpe));
        Assert.Equal(2.0 / 3, safest.Holdings[0].Weight, 1e-9);

        var best = Optimizer.Optimize(market, new OptimizeOptions());
        Assert.Equal((double.PositiveInfinity, null, null), (best.Value, best.Bound, best.Sharpe));
        Assert.Contains(best.Warnings, warning => warning.Contains("ledoit-wolf", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(5)]
    [InlineData(20)]
    [InlineData(60)]
    public void Far_more_assets_than_periods_still_give_a_proved_least_variance(int periods)
    {
        var market = SyntheticMarket.Estimated(300, periods);
        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = "variance", MaxWeight = 0.05 });
        Assert.True(result.IsOptimal, $"{result.Value} against {result.Bound}");
        Assert.True(result.Value <= Optimizer.Optimize(market, new OptimizeOptions { Objective = "variance", MaxWeight = 0.05, Algorithm = "taipo" }).Value + 1e-15);
    }

    [Fact]
    public void An_updated_factor_solves_as_a_fresh_one_does()
    {
        var (market, factor, random) = (SyntheticMarket.Estimated(40, 200), new CholeskyFactor(), Rng.For(1, 1));
        List<int> rows = [];
        for (var asset = 0; asset < market.Count; asset++)
        {
            rows.Add(asset);
            factor.Append([.. rows.Select(other => market.Covariance[asset, other])]);
            if (asset % 3 == 2 && random.Next(rows.Count) is var place)
            {
                rows.RemoveAt(place);
                factor.Remove(place);
            }
        }

        double[] solution = [.. rows.Select(row => market.Means[row])];
        var matrix = Matrix<double>.Build.Dense(rows.Count, rows.Count, (i, j) => market.Covariance[rows[i], rows[j]]);
        var expected = matrix.Cholesky().Solve(Vector<double>.Build.DenseOfArray(solution));
        factor.SolveLower(solution);
        factor.SolveUpper(solution);
        Assert.Equal(expected, solution, (a, b) => Math.Abs(a - b) < 1e-10);
    }

    private static Market MarketOf(double[] means, double[] covariance) =>
        new([.. means.Select((_, asset) => $"{asset}")], means, covariance, new MarketSummary(means.Length, 0, null, null, 1));

    [Fact]
    public void A_start_with_far_more_holdings_than_periods_does_not_overflow_the_factor() =>
        Assert.All(Enumerable.Range(1, 60), seed =>
        {
            var market = SyntheticMarket.Estimated(assets: 300, periods: 120, seed);
            var solver = Relaxations.For(ModelBuilder.Build(market, new OptimizeOptions { Objective = "variance" }));
            var fromFewAssets = solver.Relax([], [], null);
            var fromEveryAsset = solver.SolveSet([.. Enumerable.Range(0, market.Count)], null);
            Assert.Equal(1, fromEveryAsset.Portfolio!.Cost / fromFewAssets.Portfolio!.Cost, 1e-8);
        });
}
