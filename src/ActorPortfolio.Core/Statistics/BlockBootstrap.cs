using ActorPortfolio.Numerics;

namespace ActorPortfolio.Statistics;

/// <summary>A figure of a history with its 95% interval.</summary>
/// <param name="Value">The figure.</param>
/// <param name="Margin">Half the interval's width; null with too few periods.</param>
/// <param name="PValue">Two-sided, against a true figure of zero.</param>
internal sealed record Interval(double Value, double? Margin, double? PValue)
{
    /// <summary>How far the interval's middle lies above the figure.</summary>
    public double Shift { get; init; }

    public double? Low => Value + Shift - Margin;

    public double? High => Value + Shift + Margin;
}

/// <summary>
/// The studentised circular block bootstrap of a smooth function of means (Ledoit and Wolf 2008). Blocks of periods
/// keep clustered volatility, and dividing by each resample's own standard error keeps the level under fat tails.
/// </summary>
internal sealed class BlockBootstrap
{
    public const int Resamples = 1999;
    public const int FewestPeriods = 20;

    // With the history itself there are 2,000 values, and 95% of them are up to this one.
    private const int CriticalPlace = 1899;
    private const int TailResamples = 50;
    private const double Rounding = 1e-9;

    // No run's members use this stream of a seed.
    private const long Stream = long.MinValue;

    private readonly Statistic statistic;
    private readonly int width;
    private readonly int periods;
    private readonly int length = 1;

    // For the block that starts at each period, the mean of every series.
    private readonly double[] blockMeans;

    private BlockBootstrap(double[][] series, Statistic statistic)
    {
        this.statistic = statistic;
        width = series.Length;
        periods = series[0].Length;
        while (length * length * length < periods)
        {
            length++;
        }

        blockMeans = new double[periods * width];
        for (var cell = 0; cell < blockMeans.Length; cell++)
        {
            var (start, which) = Math.DivRem(cell, width);
            for (var offset = 0; offset < length; offset++)
            {
                blockMeans[cell] += series[which][(start + offset) % periods] / length;
            }
        }
    }

    /// <summary>A function of the series' means, which also writes its gradient. NaN where it has no value.</summary>
    public delegate double Statistic(ReadOnlySpan<double> means, Span<double> gradient);

    /// <summary>Null where the statistic has no value.</summary>
    /// <param name="series">Of one length.</param>
    /// <param name="statistic">What is wanted of their means.</param>
    /// <param name="seed">It fixes the resamples.</param>
    /// <param name="inflation">
    /// What the standard error is multiplied by, for a noise that the series do not show.
    /// </param>
    public static Interval? Of(double[][] series, Statistic statistic, long seed, double inflation = 1) =>
        series[0].Length < 2 ? null : new BlockBootstrap(series, statistic).Estimate(seed, inflation, Symmetric);

    /// <summary>
    /// The same for a risk. A few wild periods leave more doubt above it than below, so each side of the interval has
    /// its own 2.5% of the resamples.
    /// </summary>
    public static Interval? OfRisk(double[][] series, Statistic statistic, long seed) =>
        series[0].Length < 2 ? null : new BlockBootstrap(series, statistic).Estimate(seed, inflation: 1, EqualTailed);

    private static Interval Symmetric(double value, double error, double[] distances)
    {
        double[] sizes = [.. distances.Select(Math.Abs).Order()];
        var margin = sizes[CriticalPlace] * error;
        return new Interval(value, double.IsFinite(margin) ? margin : null, ChanceOf(Math.Abs(value) / error, sizes));
    }

    private static Interval EqualTailed(double value, double error, double[] distances)
    {
        Array.Sort(distances);
        var low = Math.Max(value - (distances[^TailResamples] * error), 0);
        var high = value - (distances[TailResamples - 1] * error);
        var margin = (high - low) / 2;
        return double.IsFinite(margin)
            ? new Interval(value, margin, null) { Shift = margin - value + low }
            : new Interval(value, null, null);
    }

    /// <summary>
    /// The share of the sizes, which ascend, that reach a distance. Beyond the last, an exponential tail is fitted to
    /// the largest: a floor of 1 in 2,000 would let no difference survive a correction for 100 pairs.
    /// </summary>
    private static double ChanceOf(double distance, double[] sizes)
    {
        var counted = (sizes.Count(size => size >= distance) + 1.0) / (Resamples + 1);
        if (distance <= sizes[^1])
        {
            return counted;
        }

        var threshold = sizes[^(TailResamples + 1)];
        var meanExcess = sizes[^TailResamples..].Average() - threshold;
        var decay = meanExcess > 0 ? PortableMath.Exp(Math.Max((threshold - distance) / meanExcess, -30)) : 1;
        return Math.Min(counted, decay * TailResamples / (Resamples + 1));
    }

    private Interval? Estimate(long seed, double inflation, Func<double, double, double[], Interval> conclude)
    {
        var (value, spread) = Measure([.. Enumerable.Range(0, periods)]);
        if (!double.IsFinite(value))
        {
            return null;
        }

        if (periods < FewestPeriods)
        {
            return new Interval(value, null, null);
        }

        var error = inflation * spread * Math.Sqrt((double)length / periods);
        if (!(error > Rounding))
        {
            return new Interval(value, 0, Math.Abs(value) <= Rounding ? 1 : null);
        }

        return conclude(value, error, Distances(value, seed));
    }

    /// <summary>How many of its own standard errors each resample lies above the history's value.</summary>
    private double[] Distances(double value, long seed)
    {
        var random = Rng.For(seed, Stream);
        var starts = new int[(periods + length - 1) / length];
        var distances = new double[Resamples];
        for (var resample = 0; resample < Resamples; resample++)
        {
            Turns.Offer();
            for (var block = 0; block < starts.Length; block++)
            {
                starts[block] = random.Next(periods);
            }

            var (own, spread) = Measure(starts);
            var distance = (own - value) * Math.Sqrt(starts.Length) / spread;
            distances[resample] = double.IsNaN(distance) ? double.NegativeInfinity : distance;
        }

        return distances;
    }

    /// <summary>The statistic of some blocks, and the standard deviation of their effects on it.</summary>
    private (double Value, double Spread) Measure(int[] starts)
    {
        Span<double> means = stackalloc double[width];
        Span<double> gradient = stackalloc double[width];
        Vectors.AddRows(means, blockMeans, starts, [.. Enumerable.Repeat(1.0 / starts.Length, starts.Length)]);
        var value = statistic(means, gradient);
        var centre = Vectors.Dot(gradient, means);
        var squares = 0.0;
        foreach (var start in starts)
        {
            var effect = Vectors.InlineDot(gradient, blockMeans.AsSpan(start * width, width)) - centre;
            squares += effect * effect;
        }

        return (value, Math.Sqrt(squares / starts.Length));
    }
}
