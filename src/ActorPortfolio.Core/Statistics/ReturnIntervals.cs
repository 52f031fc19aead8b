namespace ActorPortfolio.Statistics;

/// <summary>The bootstrap's intervals for yearly figures of period returns.</summary>
/// <param name="PeriodsPerYear">The factor that makes them yearly.</param>
/// <param name="Seed">It fixes the resamples.</param>
/// <param name="Inflation">What the standard errors of means and Sharpe ratios are multiplied by.</param>
internal sealed record ReturnIntervals(int PeriodsPerYear, long Seed, double Inflation = 1)
{
    public Interval? Mean(double[] returns) => BlockBootstrap.Of([returns], YearlyMean, Seed, Inflation);

    public Interval? Risk(double[] returns)
    {
        var yearly = PeriodsPerYear * Bessel(returns);
        return BlockBootstrap.OfRisk([returns, Squares(returns)], Of, Seed);

        double Of(ReadOnlySpan<double> means, Span<double> gradient)
        {
            var risk = Math.Sqrt(yearly * (means[1] - (means[0] * means[0])));
            gradient[0] = -yearly * means[0] / risk;
            gradient[1] = yearly / (2 * risk);
            return risk;
        }
    }

    /// <param name="excess">Returns above the MARR.</param>
    public Interval? Sharpe(double[] excess) => BlockBootstrap.Of(
        [excess, Squares(excess)],
        (means, gradient) => SharpeOf(means, gradient, Math.Sqrt(PeriodsPerYear / Bessel(excess))),
        Seed,
        Inflation);

    /// <summary>The first's Sharpe ratio less the second's, from their excess returns in the same periods.</summary>
    public Interval? SharpeDifference(double[] first, double[] second)
    {
        var yearly = Math.Sqrt(PeriodsPerYear / Bessel(first));
        return BlockBootstrap.Of([first, Squares(first), second, Squares(second)], Of, Seed, Inflation);

        double Of(ReadOnlySpan<double> means, Span<double> gradient) =>
            SharpeOf(means, gradient, yearly) + SharpeOf(means[2..], gradient[2..], -yearly);
    }

    /// <param name="active">Returns less the benchmark's.</param>
    public Interval? TrackingError(double[] active) =>
        BlockBootstrap.OfRisk([Squares(active)], (means, gradient) => ErrorOf(means, gradient, sign: 1), Seed);

    /// <summary>The first's tracking error less the second's, from their active returns in the same periods.</summary>
    public Interval? TrackingErrorDifference(double[] first, double[] second) => BlockBootstrap.Of(
        [Squares(first), Squares(second)],
        (means, gradient) => ErrorOf(means, gradient, sign: 1) + ErrorOf(means[1..], gradient[1..], sign: -1),
        Seed);

    private static double[] Squares(double[] values) => Array.ConvertAll(values, value => value * value);

    private static double Bessel(double[] values) => values.Length / (values.Length - 1.0);

    /// <summary>From the means of returns and of their squares. Returns that are constant have no ratio.</summary>
    private static double SharpeOf(ReadOnlySpan<double> means, Span<double> gradient, double factor)
    {
        var variance = means[1] - (means[0] * means[0]);
        var risk = Math.Sqrt(variance);
        gradient[0] = factor * means[1] / (variance * risk);
        gradient[1] = -factor * means[0] / (2 * variance * risk);
        var varies = variance > Math.Max(1e-12 * means[1], 1e-26);
        return varies ? factor * means[0] / risk : double.NaN;
    }

    private double YearlyMean(ReadOnlySpan<double> means, Span<double> gradient)
    {
        gradient[0] = PeriodsPerYear;
        return PeriodsPerYear * means[0];
    }

    private double ErrorOf(ReadOnlySpan<double> means, Span<double> gradient, int sign)
    {
        var error = Math.Sqrt(PeriodsPerYear * means[0]);
        gradient[0] = error > 0 ? sign * PeriodsPerYear / (2 * error) : 0;
        return sign * error;
    }
}
