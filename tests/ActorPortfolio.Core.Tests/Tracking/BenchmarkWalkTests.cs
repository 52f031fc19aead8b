using ActorPortfolio.Backtests;
using ActorPortfolio.Core.Tests.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Tracking;

/// <summary>A backtest against a benchmark. In most, A is the only asset, so the figures can be had by hand.</summary>
public sealed class BenchmarkWalkTests
{
    private const string Options = "window=3 step=4 objective=tracking benchmark=B";
    private const double Gap = double.NaN;

    // It is held from 100, and earns 10%, -10%, 0% and 20%.
    private static readonly double[] Asset = [90, 99, 95, 100, 110, 99, 99, 118.8];

    [Fact]
    public void The_figures_are_those_of_the_periods_held()
    {
        // The benchmark earns 5%, -5%, 0% and 10%: half as much.
        var result = Walk.Run(Walk.Prices(Asset, [50, 52, 51, 100, 105, 99.75, 99.75, 109.725]), Options);

        var error = Math.Sqrt(12 * (0.0025 + 0.0025 + 0 + 0.01) / 4);
        var figures = result.OutOfSample.Relative!.Value;
        Assert.Equal(error, figures.TrackingError, 1e-12);
        Assert.Equal(2, figures.Beta!.Value, 1e-12);
        Assert.Equal(12 * 0.025 / error, figures.InformationRatio!.Value, 1e-12);
        Assert.Equal(figures, result.EqualWeight.Relative);
        Assert.Equal(0.09725, result.Benchmark!.TotalReturn, 1e-12);
        Assert.Equal(0.09725, result.Windows[0].BenchmarkReturn!.Value, 1e-12);
        Assert.Equal(0, result.Benchmark.Relative!.Value.TrackingError);
    }

    [Theory]
    [InlineData("auto", new[] { -0.01 + 0.0025, 0, 0.1 })]
    [InlineData("drop-dates", new[] { -0.01 + 0.0025, 0, 0.1 })]
    [InlineData("pairwise", new[] { 0, 0.1 })]
    public void A_missing_price_is_bridged_or_left_out_and_never_a_zero_return(string policy, double[] active)
    {
        var data = Walk.Prices(Asset, [50, 52, 51, 100, Gap, 99.75, 99.75, 109.725]);

        var result = Walk.Run(data, $"{Options} missing={policy}");

        var error = Math.Sqrt(12 * active.Average(difference => difference * difference));
        Assert.Equal(error, result.OutOfSample.Relative!.Value.TrackingError, 1e-12);
        Assert.Contains(result.Warnings, text => text.Contains("lacks a return in 2 of", StringComparison.Ordinal));
    }

    [Fact]
    public void A_missing_return_is_left_out()
    {
        var data = Walk.Prices([0.1, -0.1, 0.05, 0.1, 0.3, -0.1], [0.05, -0.04, 0.02, 0.07, Gap, -0.06]);

        var result = Walk.Run(data with { Kind = SeriesKind.Returns }, Options);

        Assert.Equal(Math.Sqrt(12 * (0.0009 + 0.0016) / 2), result.OutOfSample.Relative!.Value.TrackingError, 1e-12);
        Assert.Equal(12 * 0.005, result.Benchmark!.ExpectedReturn, 1e-12);
        Assert.Null(result.Windows[0].BenchmarkReturn);
    }

    [Theory]
    [InlineData(new[] { 50, 52, 51, 100, Gap, 99, 98, 101 }, "drop-assets", "drop-assets would leave it out")]
    [InlineData(new[] { 50, 52, 51, 100, 101, Gap, Gap, Gap }, "auto", "a return in 1 of the 4 periods")]
    [InlineData(new[] { Gap, Gap, Gap, Gap, Gap, 99, 98, 101 }, "auto", "a price on 3 of the 8 dates")]
    public void A_benchmark_that_does_not_cover_the_walk_is_refused_first(double[] index, string policy, string cause)
    {
        var data = Walk.Prices(Asset, index);

        var error = Assert.Throws<InputException>(() => Walk.Plan(data, $"{Options} missing={policy}"));

        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Holding_a_benchmark_of_weights_gives_no_error_while_both_drift()
    {
        var data = SyntheticMarket.Prices(assets: 5, periods: 100);
        var spec = new ExperimentSpec(
            "walk", [], 1, 1, Walk.Options("window=40 step=25 objective=tracking benchmark-weights=caps"), []);
        KeyValuePair<string, double>[] caps = [.. data.Assets.Select((name, i) => KeyValuePair.Create(name, i + 1.0))];
        var none = Walk.Plan(data, "window=40 step=25");
        var plan = spec.ToPlan(data, none.Groups, none.Holdings, new() { ["caps"] = caps });

        var outcomes = LocalRunner.Run(plan, new RunSource(plan, data, 1), 1);
        var result = new BacktestEvaluator(data, plan.SettingsOf(0)).Evaluate(outcomes);

        double Growth(int from, int to) =>
            Enumerable.Range(0, 5).Sum(i => (i + 1) / 15.0 * data.Column(i)[to] / data.Column(i)[from]);
        Assert.Equal(Growth(40, 65) * Growth(65, 90) * Growth(90, 100), result.Benchmark!.Wealth[^1], 1e-12);
        Assert.Equal(0, result.OutOfSample.Relative!.Value.TrackingError, 1e-7);
        Assert.InRange(result.EqualWeight.Relative!.Value.TrackingError, 0.01, 1);
    }
}
