using ActorPortfolio.Statistics;

namespace ActorPortfolio.Backtests;

/// <summary>What portfolios earned on periods that they were not chosen on: in a backtest, or on folds.</summary>
/// <param name="OutOfSample">The strategy over all those periods.</param>
/// <param name="EqualWeight">Equal weights over the same.</param>
/// <param name="PeriodsPerYear">The factor that makes the figures yearly.</param>
/// <param name="Warnings">What the user should know of the data and the runs.</param>
internal abstract record HeldOutResult(
    Performance OutOfSample, Performance EqualWeight, int PeriodsPerYear, IReadOnlyList<string> Warnings)
{
    /// <summary>The benchmark over the same periods, free of costs; null without one.</summary>
    public Performance? Benchmark { get; init; }

    /// <summary>The strategy's and the benchmark's returns, wherever the benchmark's are known.</summary>
    public PairedReturns? Paired { get; init; }

    /// <summary>The runs' seed, which also fixes the bootstrap.</summary>
    public long Seed { get; init; } = 1;

    /// <summary>A number for each of the periods, by which other results on the same data find them.</summary>
    public abstract IReadOnlyList<int> PeriodKeys { get; }

    public virtual ReturnIntervals Intervals => new(PeriodsPerYear, Seed);

    /// <summary>The strategy's Sharpe ratio less that of equal weights; null where either has none.</summary>
    public Interval? VersusEqualWeight() =>
        Intervals.SharpeDifference(OutOfSample.Excess(OutOfSample.Returns), EqualWeight.Excess(EqualWeight.Returns));

    /// <summary>The same against the benchmark.</summary>
    public Interval? VersusBenchmark() => Paired is { } paired && Benchmark is { } benchmark
        ? Intervals.SharpeDifference(OutOfSample.Excess(paired.Portfolio), benchmark.Excess(paired.Benchmark))
        : null;
}
