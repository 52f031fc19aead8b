using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Experiments;

public sealed class TimeComparisonTests
{
    private static readonly MarketData Data = SyntheticMarket.Prices(assets: 12, periods: 220);

    [ScipyTheory]
    [InlineData(60)]
    [InlineData(180)]
    public void The_deflated_ratio_and_the_overfitting_agree_with_SciPy(int window)
    {
        var summary = Summarise($$"""
            "options": { "window": {{window}}, "step": 20, "objective": "variance" },
            "grid": { "max-assets": [1, 2, 3, 5, 8] }
            """);

        var trials = summary.Cells.Select(cell => cell.FirstHeldOut!.OutOfSample.Returns);
        var expected = Scipy.Ask<double[]>("ActorPortfolio.Core.Tests/Statistics/overfitting.py", trials);
        var comparison = Assert.Single(summary.OverTime);
        Assert.Equal(expected[0], comparison.Deflated!.Probability, 1e-9);
        Assert.Equal(expected[1], comparison.Overfitting!.Value, 1e-12);
    }

    [Fact]
    public void Identical_repetitions_give_no_verdict()
    {
        var summary = Summarise("""
            "repetitions": 10, "options": { "window": 100, "step": 60, "objective": "variance" },
            "grid": { "covariance": ["sample", "ledoit-wolf"] }
            """);

        var comparison = Assert.Single(summary.Comparisons);
        Assert.True(comparison.IsRepeated);
        Assert.Equal((1, 1), (comparison.Test.PValue, comparison.Pairs[0].HolmPValue));
        Assert.InRange(Assert.Single(summary.OverTime).Ranking[1].HolmPValue!.Value, 0.05, 1);
    }

    [Fact]
    public void Cells_are_compared_on_the_periods_that_they_share_and_equal_ones_count_once()
    {
        var summary = Summarise("""
            "options": { "step": 20, "objective": "variance" },
            "grid": { "window": [60, 100], "mean": ["arithmetic", "geometric"] }
            """);

        var comparison = Assert.Single(summary.OverTime);
        Assert.Equal((120, 2, 4), (comparison.Periods, comparison.Trials, comparison.Ranking.Count));
        var shortest = comparison.Ranking.Single(ranked => ranked.Cell == 2);
        Assert.Equal(summary.Cells[2].FirstHeldOut!.OutOfSample.Sharpe!.Value, shortest.Value, 1e-12);
    }

    [Fact]
    public void Cells_with_another_MARR_are_compared_among_themselves()
    {
        var summary = Summarise("""
            "options": { "window": 100, "step": 20, "objective": "variance" },
            "grid": { "marr": [0, 0.08], "mean": ["arithmetic", "geometric"] }
            """);

        Assert.Equal([1, 1], summary.OverTime.Select(comparison => comparison.Trials));
        Assert.All(summary.OverTime, comparison => Assert.Equal(1, comparison.Ranking[1].HolmPValue));
    }

    [Fact]
    public void Validated_trackers_are_compared_by_their_errors()
    {
        var summary = Summarise("""
            "options": { "validate": true, "folds": 4, "objective": "tracking", "benchmark": "BAN1" },
            "grid": { "max-assets": [1, 8] }
            """);

        var comparison = Assert.Single(summary.OverTime);
        Assert.Equal((8, true, 1), (summary.RunsDone, comparison.Tracks, comparison.Ranking[0].Cell));
        var ofCell = summary.Cells[1].FirstHeldOut!.OutOfSample.Relative!.Value;
        Assert.Equal(ofCell.TrackingError, comparison.Ranking[0].Value, 1e-12);
        Assert.Null(comparison.Deflated);
    }

    [Theory]
    [InlineData(""" "options": { "folds": 3 } """, "--folds belongs to --validate")]
    [InlineData(""" "options": { "validate": true, "window": 60, "step": 20 } """, "Keep one of them")]
    [InlineData(""" "options": { "half-life": 30 }, "grid": { "covariance": ["sample", "factor"] } """, "ewma")]
    public void Options_that_no_cell_would_use_are_refused(string members, string words) =>
        Assert.Contains(
            words, Assert.Throws<InputException>(() => Summarise(members)).Message, StringComparison.Ordinal);

    private static ExperimentSummary Summarise(string members)
    {
        var plan = Studies.Plan($$"""{ "data": "a", {{members}} }""", Data);
        return new ExperimentSummary(plan, Studies.Run(plan, Data), Data);
    }
}
