using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Text;
using static System.FormattableString;

namespace ActorPortfolio.Backtests;

/// <summary>Turns the decisions of a cell's repetitions into what they would have earned. Thread-safe.</summary>
internal sealed class BacktestEvaluator
{
    private readonly MarketData data;
    private readonly Settings settings;
    private readonly BacktestSchedule schedule;

    /// <exception cref="InputException">The options or the data allow no window.</exception>
    public BacktestEvaluator(MarketData data, Settings settings) => (this.data, this.settings, schedule) = (data, settings, new BacktestSchedule(data, settings));

    private PriceHistory Prices => schedule.Prices;

    /// <param name="outcomes">One repetition's windows in order: all of them, or the first ones of an interrupted backtest.</param>
    public BacktestResult Evaluate(IReadOnlyList<RunOutcome> outcomes)
    {
        ArgumentOutOfRangeException.ThrowIfZero(outcomes.Count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(outcomes.Count, schedule.Windows);
        var periodsPerYear = schedule.PeriodsPerYear;
        Ledger strategy = new(schedule, (double)settings.Cost), equal = new(schedule, (double)settings.Cost);
        List<BacktestWindow> windows = [];
        SortedSet<int> ended = [];
        foreach (var (window, outcome) in outcomes.Index())
        {
            var (row, periods) = (schedule.DecisionRow(window), schedule.PeriodsHeld(window));
            var tradable = Prices.Tradable(row);
            equal.Rebalance(window, Positions.Of(Prices.Assets, tradable.Select(asset => (asset, 1.0 / tradable.Length))));

            var target = outcome.Result is { } result ? Prices.PositionsOf(result.Holdings.Select(held => KeyValuePair.Create(held.Asset, held.Weight))) : strategy.Held;
            var fromCash = strategy.Held.IsCash;
            var entry = strategy.Rebalance(window, target);
            var earned = Performance.Of(entry.Returns, periodsPerYear, settings.Optimize.Marr);
            ended.UnionWith(target.Assets.Where(asset => !Prices.IsQuoted(asset, row + periods)));
            windows.Add(new BacktestWindow
            {
                Decided = Prices.DateOf(row),
                From = Prices.DateOf(row + 1),
                To = Prices.DateOf(row + periods),
                FirstPeriod = row + 2 - Prices.FirstPeriodRow,
                Periods = periods,
                Weights = target.Named(),
                Result = outcome.Result,
                Error = outcome.Error,
                FromCash = fromCash,
                Turnover = entry.Turnover,
                Cost = entry.Cost,
                Return = earned.TotalReturn,
                OutOfSampleSharpe = earned.Sharpe,
            });
        }

        var performance = strategy.Close(periodsPerYear, settings.Optimize.Marr);
        var dates = Prices.Dates?.AsSpan(schedule.DecisionRow(0), performance.Wealth.Count).ToArray();
        return new BacktestResult(windows, performance, equal.Close(periodsPerYear, settings.Optimize.Marr), dates, periodsPerYear, [.. Warnings(windows, ended)]);
    }

    private static string NameOf(BacktestWindow window) => window.From is { } from ? Phrases.Iso(from) : Invariant($"period {window.FirstPeriod}");

    private IEnumerable<string> Warnings(List<BacktestWindow> windows, SortedSet<int> ended)
    {
        foreach (var warning in data.Warnings)
        {
            yield return warning;
        }

        if (windows.Count < schedule.Windows)
        {
            yield return Invariant($"These figures cover only the first {windows.Count} of {schedule.Windows} windows.");
        }

        if (windows.FindAll(window => window.Result is null) is [var failed, ..] failures)
        {
            yield return Invariant($"{failures.Count} of {windows.Count} windows had no portfolio and kept the holdings. The first, from {NameOf(failed)}: {failed.Error}");
        }

        if (ended.Count > 0)
        {
            var names = Phrases.Listed([.. ended.Select(asset => Prices.Assets[asset])]);
            yield return $"Prices stopped while these were held: {names}. Each stayed at its last price and was sold at it, which flatters the result if the company failed.";
        }

        if (windows.FindAll(window => window.Result?.Warnings.Count > 0) is [{ Result: { } result } first, ..] warned)
        {
            yield return Invariant($"{warned.Count} of {windows.Count} windows had warnings of their own, which --format json lists. The first, from {NameOf(first)}: {result.Warnings[0]}");
        }
    }
}
