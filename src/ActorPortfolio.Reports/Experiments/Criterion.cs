using ActorPortfolio.Backtests;
using ActorPortfolio.Experiments;
using ActorPortfolio.Reports.Charts;
using ActorPortfolio.Reports.Text;
using ActorPortfolio.Statistics;

namespace ActorPortfolio.Reports.Experiments;

/// <summary>The figure by which an experiment's page judges cells and runs.</summary>
/// <param name="Name">As it stands within a sentence.</param>
/// <param name="OfRun">The figure in sample.</param>
/// <param name="OfBacktest">The figure out of sample.</param>
/// <param name="HigherIsBetter">Which end is the best.</param>
/// <param name="Kind">How its values are shown.</param>
internal sealed record Criterion(
    string Name, Measure<OptimizeResult> OfRun, Measure<HeldOutResult> OfBacktest, bool HigherIsBetter, ScaleKind Kind)
{
    public string Title => char.ToUpperInvariant(Name[0]) + Name[1..];

    public static Criterion For(ExperimentSummary summary) => summary.AllTrack
        ? new("tracking error", Measures.TrackingError, Measures.OutOfSampleTrackingError, false, ScaleKind.Percent)
        : new("Sharpe ratio", Measures.Sharpe, Measures.OutOfSampleSharpe, true, ScaleKind.Number);

    public Sample? Of(CellSummary cell) => (cell.HeldOut is null ? cell.Of(OfRun) : cell.Of(OfBacktest)).Sample;

    /// <summary>The larger, the better.</summary>
    public double? Merit(double? value) => HigherIsBetter ? value : -value;

    public Cell Show(double? value, int decimals) =>
        Kind == ScaleKind.Percent ? Cell.Percent(value) : Cell.Number(value, decimals);
}
