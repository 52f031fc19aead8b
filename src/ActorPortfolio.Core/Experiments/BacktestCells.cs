using ActorPortfolio.Backtests;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Validation;

namespace ActorPortfolio.Experiments;

/// <summary>
/// Gives a cell that walks forward a run for each of its windows, and one that validates for each fold.
/// </summary>
internal static class BacktestCells
{
    /// <exception cref="InputException">The options or the data allow no window.</exception>
    public static ExperimentCell WithWindows(ExperimentCell cell, Settings settings, MarketData data) =>
        WithWindows(cell, settings, settings.WalksForward ? new BacktestSchedule(data, settings) : null);

    /// <summary>Without a schedule or folds, each repetition is a single run.</summary>
    public static ExperimentCell WithWindows(ExperimentCell cell, Settings settings, BacktestSchedule? schedule) =>
        cell with
        {
            Windows = schedule?.Windows ?? (settings.Validate ? CrossValidation.CountOf(settings) : 1),
            Linked = schedule?.Linked ?? false,
        };

    /// <summary>Refuses a borrowing cost that no cell would pay. A grid may give it to long-only cells too.</summary>
    /// <param name="cells">Cells that have every value of every option between them.</param>
    /// <exception cref="InputException">One has such a cost, and none walks forward or none may sell short.</exception>
    public static void RefuseIdleBorrowCost(IEnumerable<Settings> cells)
    {
        if (!cells.Any(cell => cell.BorrowCost > 0))
        {
            return;
        }

        if (!cells.Any(cell => cell.WalksForward))
        {
            throw new InputException("'borrow-cost' is paid only in a backtest. Add 'window' and 'step', or drop it.");
        }

        if (!cells.Any(cell => MayBeShort(cell.Optimize)))
        {
            throw new InputException(
                "--borrow-cost is paid on short positions, and these limits allow none. "
                + "Add --max-short, or a negative min in --bounds, or remove it.");
        }
    }

    private static bool MayBeShort(OptimizeOptions options) =>
        options.MaxShort > 0 || options.Bounds.Any(own => own.Min < 0 && own.Asset != CashAsset.Name);
}
