using ActorPortfolio.Markets;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

public sealed class MarketArraysTests
{
    private static readonly string[] Names = ["A", "B"];
    private static readonly MarketOptions Monthly = new() { PeriodsPerYear = 12 };
    private static readonly double[][] Covariance = [[0.04, 0.01], [0.01, 0.09]];

    [Fact]
    public void Prices_give_the_bits_and_warnings_of_their_file_in_any_order_of_dates()
    {
        var data = Read(SyntheticMarket.ToCsv(SyntheticMarket.Prices(assets: 6, periods: 80)));
        data.Values[7] = double.NaN;
        data.Assets[5] = "^GSPC";
        var options = new MarketOptions { Covariance = CovarianceKind.LedoitWolf, Exclude = [data.Assets[1]] };
        var backwards = Enumerable.Range(0, data.Rows).Reverse().ToList();
        var rows = backwards.ConvertAll(row => data.Assets.Select((_, asset) => data.Column(asset)[row]).ToArray());

        var market = MarketArrays.FromPrices(data.Assets, rows, backwards.ConvertAll(row => data.Dates![row]), options);

        var ofFile = MarketEstimator.Estimate(data, options, threads: 1);
        Assert.Equal(ofFile.Summary, market.Summary);
        Assert.Equal(ofFile.Means, market.Means);
        Assert.Equal(ofFile.Covariance.ToArray(), market.Covariance.ToArray());
        Assert.Equal(ofFile.Warnings.Count + 1, market.Warnings.Count);
        AssertSays("^GSPC|index", market.Warnings[0]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(100)]
    public void Returns_give_the_moments_of_the_formulas(double unit)
    {
        double[][] returns = [[0.01 * unit, 0.02 * unit], [0.03 * unit, -0.02 * unit], [-0.01 * unit, 0.03 * unit]];

        var market = MarketArrays.FromReturns(Names, returns, options: Monthly with { Percent = unit > 1 });

        Assert.Equal(12 * 0.01, market.Means[0], 1e-15);
        Assert.Equal(12 * 0.0004, market.Covariance[0, 0], 1e-15);
        Assert.Equal(12 * -0.0005, market.Covariance[0, 1], 1e-15);
    }

    [Fact]
    public void Moments_give_the_portfolio_of_least_variance_of_the_formula()
    {
        var market = MarketArrays.FromMoments(Names, [0.05, 0.1], Covariance);

        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = "variance" });

        Assert.Equal((0.09 - 0.01) / (0.04 + 0.09 - 0.02), result.Holdings[0].Weight, 1e-12);
        Assert.Empty(result.Warnings);
    }

    [Fact]
    public void A_market_does_not_change_with_its_arrays()
    {
        double[][] covariance = [[0.04, 0.01], [0.01, 0.09]];
        string[] names = ["A", "B"];
        var market = MarketArrays.FromMoments(names, [0.05, 0.1], covariance);

        covariance[0][0] = 1;
        names[0] = "Z";

        Assert.Equal(("A", 0.04), (market.Assets[0], market.Covariance[0, 0]));
    }

    [Fact]
    public void Bad_series_are_refused()
    {
        double[][] prices = [[10, 20], [11, 21], [12, 19]];
        var day = new DateOnly(2024, 1, 2);

        AssertRefused("A is in|twice", () => MarketArrays.FromPrices(["A", "A"], prices, options: Monthly));
        AssertRefused("asset 2 has no usable name", () => MarketArrays.FromPrices(["A", " "], prices));
        AssertRefused("index 0 has 2 values for 1 asset", () => MarketArrays.FromPrices(["A"], prices));
        AssertRefused("3 rows and 1 date", () => MarketArrays.FromPrices(Names, prices, [day]));
        AssertRefused("2024-01-02|twice", () => MarketArrays.FromPrices(Names, prices, [day, day, day.AddDays(1)]));
        AssertRefused("--periods-per-year", () => MarketArrays.FromPrices(Names, prices));
        AssertRefused("0 rows", () => MarketArrays.FromPrices(Names, []));
        AssertRefused("Too few dates", () => MarketArrays.FromPrices(Names, prices[..2], options: Monthly));
        AssertRefused("index 1 has -1 for B|FromReturns", () => MarketArrays.FromPrices(Names, [[1, 1], [1, -1]]));
        AssertRefused("-2.5 for A|Percent", () => MarketArrays.FromReturns(Names, [[-2.5, 1], [1, 2]]));
        AssertRefused("Infinity", () => MarketArrays.FromReturns(Names, [[double.PositiveInfinity, 0]]));
        AssertRefused("FromReturns", () => MarketArrays.FromPrices(Names, prices, options: new() { Returns = true }));
    }

    [Fact]
    public void Bad_moments_are_refused()
    {
        double[] means = [0.05, 0.1];

        AssertRefused("1 mean for 2 assets", () => MarketArrays.FromMoments(Names, [0.05], Covariance));
        AssertRefused("percentages", () => MarketArrays.FromMoments(Names, [5, 10], Covariance));
        AssertRefused("B the return NaN", () => MarketArrays.FromMoments(Names, [0.05, double.NaN], Covariance));
        AssertRefused("not square|1 row", () => MarketArrays.FromMoments(Names, means, Covariance[..1]));
        AssertRefused("not square|1 value", () => MarketArrays.FromMoments(Names, means, [[0.04], [0.01, 0.09]]));
        AssertRefused("not symmetric", () => MarketArrays.FromMoments(Names, means, [[0.04, 0], [0.01, 0.09]]));
        AssertRefused("correlation matrix", () => MarketArrays.FromMoments(Names, means, [[1, 0.2], [0.2, 1]]));
        AssertRefused("A and B is NaN", () => MarketArrays.FromMoments(Names, means, [[1, double.NaN], [0, 2]]));
        AssertRefused("--periods-per-year|yearly", () => MarketArrays.FromMoments(Names, means, Covariance, Monthly));
    }
}
