using ActorPortfolio.Backtests;
using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

/// <summary>A figure of a run or of a backtest that experiments aggregate.</summary>
/// <param name="Name">Its field in JSON.</param>
/// <param name="Of">Reads it; null where it has no value.</param>
/// <param name="HigherIsBetter">Which end is the best.</param>
internal sealed record Measure<T>(string Name, Func<T, double?> Of, Func<T, bool> HigherIsBetter);

internal static class Measures
{
    public static Measure<OptimizeResult> Sharpe { get; } = new("sharpe", run => run.Sharpe, _ => true);

    public static Measure<OptimizeResult> Risk { get; } = new("risk", run => run.Risk, _ => false);

    public static Measure<OptimizeResult> ExpectedReturn { get; } =
        new("expectedReturn", run => run.ExpectedReturn, _ => true);

    public static Measure<OptimizeResult> Seconds { get; } = new("seconds", run => run.Seconds, _ => false);

    public static Measure<OptimizeResult> Value { get; } =
        new("value", run => run.Value, run => ObjectiveTable.Find(run.Objective).Maximises);

    public static Measure<HeldOutResult> OutOfSampleSharpe { get; } =
        new("sharpe", walk => walk.OutOfSample.Sharpe, _ => true);

    public static Measure<OptimizeResult> TrackingError { get; } =
        new("trackingError", run => run.TrackingError, _ => false);

    public static Measure<HeldOutResult> OutOfSampleTrackingError { get; } =
        new("trackingError", walk => walk.OutOfSample.Relative?.TrackingError, _ => false);

    private static IReadOnlyList<Measure<OptimizeResult>> OfEveryRun { get; } =
    [
        Sharpe,
        Risk,
        ExpectedReturn,
        new("averageCorrelation", run => run.AverageCorrelation, _ => false),
        new("holdings", run => run.Invested.Count(), _ => false),
        Seconds,
        Value,
        new("gap", run => run.Gap, _ => false),
    ];

    private static IReadOnlyList<Measure<HeldOutResult>> OfEveryBacktest { get; } =
    [
        OutOfSampleSharpe,
        new("risk", walk => walk.OutOfSample.Risk, _ => false),
        new("expectedReturn", walk => walk.OutOfSample.ExpectedReturn, _ => true),
        new("maxDrawdown", walk => walk.OutOfSample.MaxDrawdown, _ => false),
        new("turnover", walk => (walk as BacktestResult)?.OutOfSample.Turnover, _ => false),
    ];

    private static IReadOnlyList<Measure<OptimizeResult>> OfRunsWithBenchmark { get; } =
    [
        .. OfEveryRun,
        TrackingError,
        new("beta", run => run.Beta, _ => false),
        new("informationRatio", run => run.InformationRatio, _ => true),
    ];

    private static IReadOnlyList<Measure<HeldOutResult>> OfBacktestsWithBenchmark { get; } =
    [
        .. OfEveryBacktest,
        OutOfSampleTrackingError,
        new("beta", walk => walk.OutOfSample.Relative?.Beta, _ => false),
        new("informationRatio", walk => walk.OutOfSample.Relative?.InformationRatio, _ => true),
    ];

    public static IReadOnlyList<Measure<OptimizeResult>> OfRuns(bool hasBenchmark) =>
        hasBenchmark ? OfRunsWithBenchmark : OfEveryRun;

    public static IReadOnlyList<Measure<HeldOutResult>> OfBacktests(bool hasBenchmark) =>
        hasBenchmark ? OfBacktestsWithBenchmark : OfEveryBacktest;
}
