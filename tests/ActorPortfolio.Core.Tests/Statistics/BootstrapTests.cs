using ActorPortfolio.Backtests;
using ActorPortfolio.Numerics;
using ActorPortfolio.Statistics;
using Xunit.Abstractions;

namespace ActorPortfolio.Core.Tests.Statistics;

public sealed class BootstrapTests(ITestOutputHelper output)
{
    private static readonly ReturnIntervals Daily = new(PeriodsPerYear: 252, Seed: 1);

    [Theory]
    [InlineData(250, false, false)]
    [InlineData(250, true, false)]
    [InlineData(250, false, true)]
    [InlineData(600, true, true)]
    [InlineData(60, true, true)]
    public void Without_a_true_difference_about_one_in_twenty_is_rejected(int periods, bool isFat, bool clusters)
    {
        var rejected = Enumerable.Range(1, 500).Count(seed =>
        {
            var (first, second) = Pair(seed, periods, isFat, clusters, lead: 0);
            var difference = new ReturnIntervals(252, seed).SharpeDifference(first, second)!;
            Assert.Equal(difference.PValue <= 0.05, difference.Low > 0 || difference.High < 0);
            return difference.PValue <= 0.05;
        });

        output.WriteLine($"{rejected} of 500");
        Assert.InRange(rejected, 15, 40);
    }

    [Fact]
    public void A_true_difference_is_found_with_the_width_that_theory_gives()
    {
        var (first, second) = Pair(seed: 1, periods: 5000, isFat: false, clusters: false, lead: 0.001);

        var difference = Daily.SharpeDifference(first, second)!;

        // For normal returns that correlate by a half, the difference of two ratios has a variance of 1 / T.
        var expected = Performance.Of(first, 252, 0).Sharpe - Performance.Of(second, 252, 0).Sharpe;
        Assert.Equal(expected!.Value, difference.Value, 1e-12);
        Assert.Equal(1.96 * Math.Sqrt(252 / 5000.0), difference.Margin!.Value, 0.05);
        Assert.InRange(difference.PValue!.Value, 1e-16, 1e-4);
        Assert.Equal(difference, Daily.SharpeDifference(first, second));
        Assert.NotEqual(difference, (Daily with { Seed = 2 }).SharpeDifference(first, second));
    }

    [Fact]
    public void The_other_figures_have_the_widths_that_theory_gives()
    {
        var (returns, other) = Pair(seed: 2, periods: 5000, isFat: false, clusters: false, lead: 0);
        var risk = 0.01 * Math.Sqrt(252);

        Assert.Equal(1, Daily.Mean(returns)!.Margin!.Value / (1.96 * risk * Math.Sqrt(252 / 5000.0)), 0.12);
        Assert.Equal(1, Daily.Risk(returns)!.Margin!.Value / (1.96 * risk / 100), 0.12);
        Assert.Equal(1, Daily.TrackingError(returns)!.Margin!.Value / (1.96 * risk / 100), 0.12);
        Assert.Equal(0, Daily.TrackingErrorDifference(returns, other)!.Value, 0.005);
    }

    [Fact]
    public void One_wild_period_stretches_the_interval_of_a_risk_upwards()
    {
        var (returns, _) = Pair(seed: 4, periods: 400, isFat: false, clusters: false, lead: 0);
        returns[17] = 0.15;

        Assert.All([Daily.Risk(returns)!, Daily.TrackingError(returns)!], risk =>
        {
            Assert.InRange(risk.Low!.Value, 0.1, 0.01 * Math.Sqrt(252));
            Assert.True(risk.High - risk.Value > risk.Value - risk.Low);
        });
    }

    [Fact]
    public void Equal_short_and_riskless_series_get_no_false_verdict()
    {
        var (returns, other) = Pair(seed: 3, periods: 100, isFat: false, clusters: false, lead: 0);

        Assert.Equal(new Interval(0, 0, 1), Daily.SharpeDifference(returns, returns));
        Assert.Null(Daily.SharpeDifference(returns[..19], other[..19])!.PValue);
        Assert.Null(Daily.SharpeDifference(returns, [.. returns.Select(_ => 0.001)]));
    }

    /// <summary>Two series of one law that correlate by a half: Student's t with 4 degrees, and GARCH(1, 1).</summary>
    private static (double[] First, double[] Second) Pair(int seed, int periods, bool isFat, bool clusters, double lead)
    {
        var random = Rng.For(seed, periods);
        double[][] series = [new double[periods], new double[periods]];
        double[] variances = [1, 1];
        for (var period = 0; period < periods; period++)
        {
            var common = random.NextGaussian();
            var chiSquare = -2 * Math.Log((1 - random.NextDouble()) * (1 - random.NextDouble()));
            var tail = isFat ? Math.Sqrt(2 / chiSquare) : 1;
            for (var which = 0; which < 2; which++)
            {
                var shock = Math.Sqrt(variances[which] / 2) * tail * (common + random.NextGaussian());
                series[which][period] = 0.0004 + (which == 0 ? lead : 0) + (0.01 * shock);
                variances[which] = clusters ? 0.05 + (0.1 * shock * shock) + (0.85 * variances[which]) : 1;
            }
        }

        return (series[0], series[1]);
    }
}
