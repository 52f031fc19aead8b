using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Estimates;

public sealed class EstimatorTests
{
    private static readonly Dictionary<string, MarketOptions> Covariances = new()
    {
        ["single-index"] = new() { Covariance = CovarianceKind.SingleIndex },
        ["nonlinear"] = new() { Covariance = CovarianceKind.Nonlinear },
        ["ewma"] = new() { Covariance = CovarianceKind.Ewma, HalfLife = 20.5 },
        ["factor"] = new() { Covariance = CovarianceKind.Factor, Factors = 4 },
    };

    private static readonly MarketOptions Equilibrium =
        new() { Mean = MeanKind.Equilibrium, Marr = 0.02, RiskAversion = 3 };

    public static TheoryData<string> Names => [.. Covariances.Keys];

    [ScipyTheory]
    [InlineData(12, 200)]
    [InlineData(40, 60)]
    [InlineData(90, 30)]
    public void Covariances_agree_with_NumPy(int assets, int periods)
    {
        var data = SyntheticMarket.Prices(assets, periods, seed: assets);

        var expected = AskNumPy(Estimate(data, new MarketOptions()).Returns!, periods, [.. Covariances.Keys]);

        Assert.All(Covariances, one => AssertNear(expected[one.Key], Estimate(data, one.Value).Covariance.ToArray()));
    }

    [ScipyTheory]
    [InlineData(30, 2000)]
    [InlineData(9, 500)]
    public void Means_agree_with_NumPy(int assets, int periods)
    {
        var data = SyntheticMarket.Prices(assets, periods, seed: 4);
        AssetView[] views = [new("BAN1", 0.2), new("ENE1", -0.05) { Versus = "BAN1", Confidence = 0.8 }];
        double[] Picks(double first, double second) => [first, second, .. new double[assets - 2]];
        object[] asMatrix =
        [
            new { picks = Picks(1, 0), wanted = 0.2, confidence = 0.5 },
            new { picks = Picks(-1, 1), wanted = -0.05, confidence = 0.8 },
        ];

        var returns = Estimate(data, new MarketOptions()).Returns!;
        var expected = AskNumPy(returns, periods, ["james-stein", "equilibrium", "views"], asMatrix);

        AssertNear(expected["james-stein"], Estimate(data, new MarketOptions { Mean = MeanKind.JamesStein }).Means);
        AssertNear(expected["equilibrium"], Estimate(data, Equilibrium).Means);
        AssertNear(expected["views"], Estimate(data, Equilibrium with { Views = views }).Means);
    }

    [ScipyTheory]
    [InlineData(6, 150)]
    public void Ewma_weighs_each_pair_over_the_periods_that_it_shares(int assets, int periods)
    {
        var data = SyntheticMarket.Prices(assets, periods);
        data.Values.AsSpan(0, 40).Fill(double.NaN);
        data.Values.AsSpan((3 * data.Rows) + 120, 9).Fill(double.NaN);
        var gapped = Estimate(data, new MarketOptions { Missing = MissingPolicy.Pairwise }).GappedReturns!;

        var market = Estimate(data, Covariances["ewma"] with { Missing = MissingPolicy.Pairwise });

        AssertNear(AskNumPy(gapped, periods, ["ewma"])["ewma"], market.Covariance.ToArray());
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Threads_change_no_bit(string name)
    {
        // More assets than one block of the periods' products takes.
        var data = SyntheticMarket.Prices(assets: 1100, periods: 70);

        var alone = MarketEstimator.Estimate(data, Covariances[name], threads: 1).Covariance.ToArray();
        var together = MarketEstimator.Estimate(data, Covariances[name], threads: 3).Covariance.ToArray();

        Assert.True(alone.AsSpan().SequenceEqual(together));
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Twins_a_lone_asset_and_square_histories_give_a_semidefinite_matrix(string name)
    {
        var twins = SyntheticMarket.Prices(assets: 8, periods: 40);
        twins.Column(0).CopyTo(twins.Values.AsSpan(twins.Rows));
        MarketData[] markets =
            [twins, SyntheticMarket.Prices(1, 40), SyntheticMarket.Prices(30, 31), SyntheticMarket.Prices(30, 30)];

        Assert.All(markets, data =>
        {
            var covariance = Estimate(data, Covariances[name] with { Factors = null }).Covariance;
            var spectrum = new SymmetricEigen(covariance.ToArray(), covariance.Count).Values;
            Assert.InRange(spectrum[^1], -1e-12, spectrum[0]);
            Assert.InRange(covariance.TypicalVariance, 0.01, 0.3);
        });
    }

    [Fact]
    public void The_equilibrium_makes_the_benchmarks_weights_the_best()
    {
        KeyValuePair<string, double>[] caps = [new("BAN1", 500), new("ENE1", 300), new("FOO1", 200)];
        var market = Estimate(SyntheticMarket.Prices(8, 200), Equilibrium with { BenchmarkWeights = caps });

        var best = Optimizer.Optimize(market, new OptimizeOptions { Marr = 0.02 }, threads: 1);

        Assert.All(caps.Zip(best.Holdings), pair => Assert.Equal(pair.First.Value / 1000, pair.Second.Weight, 1e-7));
    }

    [Theory]
    [InlineData(CovarianceKind.Nonlinear, null, 12, "at least 13 periods")]
    [InlineData(CovarianceKind.Factor, 5, 6, "needs at least 7 periods, and has 6. Use --factors 4")]
    [InlineData(CovarianceKind.Factor, 11, 60, "more than the 10 assets")]
    [InlineData(CovarianceKind.Factor, 0, 60, "--factors takes")]
    public void What_cannot_be_estimated_is_refused(CovarianceKind kind, int? factors, int periods, string words)
    {
        var options = new MarketOptions { Covariance = kind, Factors = factors };

        var error = Assert.Throws<InputException>(() => Estimate(SyntheticMarket.Prices(10, periods), options));

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }

    private static Market Estimate(MarketData data, MarketOptions options) =>
        MarketEstimator.Estimate(data, options, threads: 1);

    private static Dictionary<string, double[]> AskNumPy(
        double[] returns, int periods, string[] wanted, object[]? views = null)
    {
        var columns = returns.Select(value => double.IsNaN(value) ? (double?)null : value).Chunk(periods);
        return Scipy.Ask<Dictionary<string, double[]>>(
            "ActorPortfolio.Core.Tests/Estimates/estimates.py", new { returns = columns, wanted, views });
    }

    private static void AssertNear(double[] expected, double[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        var error = expected.Zip(actual).Max(pair => Math.Abs(pair.First - pair.Second));
        Assert.InRange(error, 0, 1e-10 * Vectors.LargestSize(expected));
    }
}
