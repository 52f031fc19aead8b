using ActorPortfolio.Data;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using MathNet.Numerics.Statistics;

namespace ActorPortfolio.Core.Tests.Markets;

public sealed class MomentsTests
{
    private static readonly MarketOptions Pairwise = new() { Missing = MissingPolicy.Pairwise };

    [Theory]
    [InlineData(1, 2)]
    [InlineData(7, 127)]
    [InlineData(8, 128)]
    [InlineData(65, 129)]
    [InlineData(203, 300)]
    public void The_tiled_kernel_gives_the_plain_loops_bits_on_any_number_of_threads(int assets, int periods)
    {
        var rng = Rng.For(assets, periods);
        double[] columns = [.. Enumerable.Range(0, assets * periods).Select(_ => rng.Next(50) == 0 ? double.NaN : rng.NextGaussian())];
        double[] centres = [.. Enumerable.Range(0, assets).Select(_ => rng.NextGaussian())], plain = new double[assets * assets];
        GramMatrix.FillPlainly(plain, columns, centres, 0.37);

        foreach (var threads in new[] { 1, 2, 5 })
        {
            var tiled = new double[plain.Length];
            GramMatrix.FillByTiles(tiled, columns, centres, 0.37, threads);
            Assert.True(plain.AsSpan().SequenceEqual(tiled));
        }
    }

    [Fact]
    public void Moments_follow_the_formulas()
    {
        var data = new MarketData("test", SeriesKind.Prices, ["A", "B"], null, [100, 110, 99, 118.8, 50, 50, 55, 44], []);

        var market = MarketEstimator.Estimate(data, new() { PeriodsPerYear = 12 }, threads: 1);
        var geometric = MarketEstimator.Estimate(data, new() { PeriodsPerYear = 12, Mean = MeanKind.Geometric }, threads: 1);

        // The returns are 0.1, −0.1, 0.2 and 0, 0.1, −0.2.
        AssertClose([0.8, -0.4], market.Means);
        AssertClose([0.28, -0.26, -0.26, 0.28], market.Covariance.ToArray());
        AssertClose([0.1, -0.1, 0.2, 0, 0.1, -0.2], market.Returns!);
        AssertClose([Math.Pow(1.188, 4) - 1, Math.Pow(0.88, 4) - 1], geometric.Means);
        Assert.Equal([100, 50, 118.8, 44], market.FirstPrices!.Concat(market.LastPrices!));
    }

    [Fact]
    public void A_total_loss_has_a_geometric_mean_of_minus_one()
    {
        var data = new MarketData("test", SeriesKind.Returns, ["A"], null, [0.1, -1, 0.2], []);

        Assert.Equal([-1.0], MarketEstimator.Estimate(data, new() { PeriodsPerYear = 1, Mean = MeanKind.Geometric }, threads: 1).Means);
    }

    [Fact]
    public void Pairwise_covariance_uses_the_periods_that_each_pair_shares()
    {
        var data = WithGaps(assets: 6, periods: 400, oneIn: 25);
        var returns = Enumerable.Range(0, 6).Select(asset => data.Column(asset).ToArray()).Select(prices => prices.Zip(prices.Skip(1), (from, to) => (to / from) - 1).ToArray()).ToArray();

        var market = MarketEstimator.Estimate(data, Pairwise, threads: 2);

        Assert.Null(market.Returns);
        AssertClose([.. returns.Select(own => 252 * own.Where(double.IsFinite).Average())], market.Means);
        AssertClose(
            [.. from one in returns from other in returns
                let shared = one.Zip(other).Where(pair => double.IsFinite(pair.First + pair.Second)).ToList()
                select 252 * shared.Select(pair => pair.First).Covariance(shared.Select(pair => pair.Second))],
            market.Covariance.ToArray());
    }

    [Theory]
    [InlineData(30, "negative eigenvalues")]
    [InlineData(CovarianceRepair.MostAssetsToClip + 1, "average periods")]
    public void An_indefinite_pairwise_covariance_is_repaired_and_keeps_its_variances(int assets, string method)
    {
        var data = WithGaps(assets, periods: 40, oneIn: 12);

        var market = MarketEstimator.Estimate(data, Pairwise, threads: 2);

        Assert.Contains(market.Warnings, warning => warning.Contains(method, StringComparison.Ordinal) && warning.Contains("by at most 0.", StringComparison.Ordinal));
        var matrix = new DenseMatrix(assets, assets, market.Covariance.ToArray());
        Assert.True(matrix.IsSymmetric());
        Assert.InRange(matrix.SubMatrix(0, Math.Min(assets, 120), 0, Math.Min(assets, 120)).Evd(Symmetricity.Symmetric).EigenValues.Min(value => value.Real), -1e-12, 1e-9);
        var prices = data.Column(3).ToArray();
        Assert.Equal(252 * prices.Zip(prices.Skip(1), (from, to) => (to / from) - 1).Where(double.IsFinite).Variance(), matrix[3, 3], 1e-12);
        var onOneThread = MarketEstimator.Estimate(data, Pairwise, threads: 1);
        Assert.True(market.Covariance.ToArray().AsSpan().SequenceEqual(onOneThread.Covariance.ToArray()));
    }

    [Fact]
    public void Impossible_given_correlations_are_repaired_with_a_warning()
    {
        var data = new MarketData("test", SeriesKind.Moments, ["1", "2", "3"], null, [0.1, 1, 0.9, 0.9, 0.1, 0.9, 1, -0.9, 0.1, 0.9, -0.9, 1], []);

        var market = MarketEstimator.Estimate(data, new MarketOptions(), threads: 1);

        AssertClose([1, 0.5, 0.5, 0.5, 1, -0.5, 0.5, -0.5, 1], market.Covariance.ToArray());
        Assert.Contains("down to -0.8", Assert.Single(market.Warnings), StringComparison.Ordinal);
    }

    [SharedFact]
    public void Ledoit_Wolf_matches_scikit_learn()
    {
        string[] paths = [Repository.Shared("data/bmv-2017-2018.csv")];
        var sample = MarketFiles.Read(paths);

        var shrunk = MarketFiles.Read(paths, new() { Covariance = CovarianceKind.LedoitWolf });

        Assert.Equal(0.1565378139, 1 - (shrunk.Covariance[0, 1] / (sample.Covariance[0, 1] * 373 / 374)), 1e-10);
        Assert.Equal(1.966235875, Optimizer.Optimize(shrunk, new OptimizeOptions { Marr = 0.08 }).Value, 1e-8);
    }

    [SharedTheory]
    [InlineData("sharpe", 0.3047768673, 0.2216556692)]
    [InlineData("variance", 0.1505682140, 0.1591508451)]
    public void Pairwise_and_geometric_moments_give_PyPortfolioOpts_test_values(string objective, double expectedReturn, double risk)
    {
        var market = MarketFiles.Read([Repository.Shared("data/us20-daily.csv")], Pairwise with { Mean = MeanKind.Geometric });

        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = objective, Marr = 0.02 });

        Assert.Equal(expectedReturn, result.ExpectedReturn, 1e-6);
        Assert.Equal(risk, result.Risk, 1e-6);
    }

    private static MarketData WithGaps(int assets, int periods, int oneIn)
    {
        var (data, rng) = (SyntheticMarket.Prices(assets, periods), Rng.For(7, 0));
        return data with { Values = [.. data.Values.Select(price => rng.Next(oneIn) == 0 ? double.NaN : price)] };
    }

    private static void AssertClose(double[] expected, double[] actual) => Assert.Equal(expected, actual, (one, other) => Math.Abs(one - other) < 1e-12);
}
