using ActorPortfolio.Backtests;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Experiments;

/// <summary>A measure over a cell's runs or backtests.</summary>
internal sealed record Aggregate(string Name, Sample? Sample, bool HigherIsBetter)
{
    public double? Best => HigherIsBetter ? Sample?.Most : Sample?.Least;

    public static Aggregate Of<T>(Measure<T> measure, IReadOnlyList<T> items) =>
        new(measure.Name, Sample.Of(items.Select(measure.Of)), items.Count > 0 && measure.HigherIsBetter(items[0]));
}

/// <summary>What the runs of one cell came to. Figures leave out runs that failed or have not ended.</summary>
/// <param name="index">The cell's number in the plan.</param>
/// <param name="outcomes">Its runs in order; null for one that has not ended.</param>
/// <param name="heldOut">If it has windows or folds, what each repetition earned, once all of them have ended.</param>
internal sealed class CellSummary(
    int index, ArraySegment<RunOutcome?> outcomes, IReadOnlyList<HeldOutResult?>? heldOut)
{
    public int Index => index;

    public IEnumerable<RunOutcome> Outcomes => outcomes.OfType<RunOutcome>();

    public IReadOnlyList<OptimizeResult> Results { get; } =
        [.. outcomes.Select(outcome => outcome?.Result).OfType<OptimizeResult>()];

    public int Failed => outcomes.Count(outcome => outcome is { Result: null });

    public IReadOnlyList<ReleaseShare> Releases => ReleaseShare.Of(Outcomes);

    public IReadOnlyList<HeldOutResult?>? HeldOut => heldOut;

    public HeldOutResult? FirstHeldOut => heldOut?.OfType<HeldOutResult>().FirstOrDefault();

    /// <summary>Whether any of its backtests lost all the wealth.</summary>
    public bool IsWipedOut => heldOut?.Any(result => result is BacktestResult { WipeOut: not null }) == true;

    /// <summary>Whether its objective is the tracking error, as far as any result shows.</summary>
    public bool Tracks => Results.Count > 0 && ObjectiveTable.Tracks(Results[0].Objective);

    /// <summary>The mean Sharpe ratio over the mean search time.</summary>
    public double? SharpePerSecond
    {
        get
        {
            var seconds = Of(Measures.Seconds).Sample?.Mean;
            return seconds > 0 ? Of(Measures.Sharpe).Sample?.Mean / seconds : null;
        }
    }

    public Aggregate Of(Measure<OptimizeResult> measure) => Aggregate.Of(measure, Results);

    public Aggregate Of(Measure<HeldOutResult> measure) =>
        Aggregate.Of(measure, [.. (heldOut ?? []).OfType<HeldOutResult>()]);

    /// <summary>The value that stands for a repetition in a comparison; null where there is none.</summary>
    public double? Observe(ComparedBy metric, int repetition) => metric switch
    {
        ComparedBy.OutOfSampleSharpe => heldOut?[repetition]?.OutOfSample.Sharpe,
        ComparedBy.OutOfSampleTrackingError => heldOut?[repetition]?.OutOfSample.Relative?.TrackingError,
        ComparedBy.Value => outcomes[repetition]?.Result?.Value,
        _ => outcomes[repetition]?.Result?.Sharpe,
    };
}
