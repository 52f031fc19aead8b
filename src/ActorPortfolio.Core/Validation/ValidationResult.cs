using ActorPortfolio.Backtests;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Validation;

/// <summary>What the folds' portfolios earned on the periods that each had not seen.</summary>
/// <param name="Folds">Those that have ended, in order.</param>
/// <param name="OutOfSample">
/// Over the periods of all folds that have a portfolio, at constant weights, free of costs.
/// </param>
/// <param name="EqualWeight">Equal weights over the same.</param>
/// <param name="PeriodsPerYear">The factor that makes the figures yearly.</param>
/// <param name="Warnings">What the user should know of the folds.</param>
internal sealed record ValidationResult(
    IReadOnlyList<Fold> Folds,
    Performance OutOfSample,
    Performance EqualWeight,
    int PeriodsPerYear,
    IReadOnlyList<string> Warnings) : HeldOutResult(OutOfSample, EqualWeight, PeriodsPerYear, Warnings)
{
    /// <summary>The periods on either side of a held-out stretch that its fold did not use.</summary>
    public int Purge { get; init; }

    public IReadOnlyList<OptimizeResult> Results => [.. Folds.Select(fold => fold.Result).OfType<OptimizeResult>()];

    public override IReadOnlyList<int> PeriodKeys =>
        [.. Folds.Where(fold => fold.Result is not null).SelectMany(fold => fold.PeriodKeys)];

    /// <summary>
    /// Each fold is fitted to the periods on which the others are judged, so luck that two stretches share counts in
    /// both. That can double the variance of a mean return, and no resampling of the returns shows it.
    /// </summary>
    public override ReturnIntervals Intervals => base.Intervals with { Inflation = Math.Sqrt(2) };

    /// <summary>In how many folds an asset is held, long or short as it is in this holding.</summary>
    public int TimesChosen(Holding holding) => Results.Count(result =>
        result.Holdings.Any(held => held.Asset == holding.Asset && held.Weight * holding.Weight > 0));
}

/// <summary>One fold's portfolio, and the stretch that it was judged on.</summary>
internal sealed record Fold
{
    /// <summary>The number of the first period held out; the history's first return is period 1.</summary>
    public int FirstPeriod { get; init; }

    public int Periods { get; init; }

    /// <summary>Those of the periods held out; null without dates.</summary>
    public IReadOnlyList<DateOnly>? Dates { get; init; }

    /// <summary>The search's result on the other periods; null where it found no portfolio.</summary>
    public OptimizeResult? Result { get; init; }

    public string? Error { get; init; }

    /// <summary>On the periods held out; null without a portfolio.</summary>
    public Performance? Earned { get; init; }

    public IEnumerable<int> PeriodKeys =>
        Dates?.Select(date => date.DayNumber) ?? Enumerable.Range(FirstPeriod, Periods);
}
