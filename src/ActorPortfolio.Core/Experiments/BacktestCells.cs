using ActorPortfolio.Backtests;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Experiments;

/// <summary>Gives a cell that walks forward a run for each of its windows.</summary>
internal static class BacktestCells
{
    /// <summary>Sets the windows of a cell that has <c>window</c> and <c>step</c>, and leaves any other.</summary>
    /// <exception cref="InputException">The options or the data allow no window.</exception>
    public static ExperimentCell WithWindows(ExperimentCell cell, Settings settings, MarketData data) =>
        BacktestSchedule.IsBacktest(settings) ? WithWindows(cell, new BacktestSchedule(data, settings)) : cell;

    /// <summary>Without a schedule, each repetition is a single run.</summary>
    public static ExperimentCell WithWindows(ExperimentCell cell, BacktestSchedule? schedule) =>
        cell with { Windows = schedule?.Windows ?? 1, Linked = schedule?.Linked ?? false };
}
