using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Runs.Results;

namespace ActorPortfolio.Backtests;

/// <summary>Turns the decisions of a cell's repetitions into what they would have earned. Thread-safe.</summary>
internal sealed class BacktestEvaluator(BacktestSchedule schedule)
{
    /// <exception cref="InputException">The options or the data allow no window.</exception>
    public BacktestEvaluator(MarketData data, Settings settings)
        : this(new BacktestSchedule(data, settings))
    {
    }

    private PriceHistory Prices => schedule.Prices;

    /// <param name="outcomes">One repetition's windows in order: all, or the first ones after an interruption.</param>
    public BacktestResult Evaluate(IReadOnlyList<RunOutcome> outcomes)
    {
        ArgumentOutOfRangeException.ThrowIfZero(outcomes.Count);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(outcomes.Count, schedule.Windows);
        var strategy = new Ledger(schedule, usesCash: true);
        var equal = new Ledger(schedule, usesCash: false);
        List<BacktestWindow> windows = [];
        foreach (var (window, outcome) in outcomes.Index())
        {
            equal.Advance(EqualWeights(window));
            var portfolio = outcome.Result is { } result ? Prices.PositionsOf(result.Holdings) : null;
            var entry = strategy.Advance(portfolio);
            windows.Add(Describe(window, outcome, entry) with { IsWipedOut = strategy.IsRuined });
        }

        var periodsPerYear = schedule.PeriodsPerYear;
        var performance = strategy.Close(periodsPerYear, schedule.StrategyMarr);
        var dates = Prices.Dates?.AsSpan(schedule.DecisionRow(0), performance.Wealth.Count).ToArray();
        var wipeOut = WipeOutOf(performance, windows[0].FirstPeriod, dates);
        var warnings = new BacktestWarnings(schedule, windows, strategy, equal, wipeOut).List();
        return new BacktestResult(
            windows,
            performance,
            equal.Close(periodsPerYear, schedule.Marr),
            dates,
            periodsPerYear,
            [.. schedule.Warnings, .. warnings])
        {
            Benchmark = schedule.Benchmark?.Close(windows.Sum(window => window.Periods), schedule.Marr),
            BenchmarkName = schedule.Benchmark?.Name,
            Paired = schedule.Benchmark?.Pair(performance.Returns, start: 0),
            Seed = windows.Find(window => window.Result is not null)?.Result?.Seed ?? 1,
            WipeOut = wipeOut,
        };
    }

    private static string[] NamesOf(Positions positions) => Array.ConvertAll(positions.Named(), held => held.Key);

    private static WipeOut? WipeOutOf(Performance performance, int firstPeriod, DateOnly[]? dates)
    {
        var point = performance.Wealth.TakeWhile(wealth => wealth > 0).Count();
        return point < performance.Wealth.Count ? new WipeOut(firstPeriod - 1 + point, dates?[point]) : null;
    }

    private Positions EqualWeights(int window)
    {
        var tradable = Prices.Tradable(schedule.DecisionRow(window));
        return Positions.Of(Prices.Assets, tradable.Select(asset => (asset, 1.0 / tradable.Length)));
    }

    private BacktestWindow Describe(int window, RunOutcome outcome, LedgerEntry entry)
    {
        var row = schedule.DecisionRow(window);
        var periods = schedule.PeriodsHeld(window);
        var earned = Performance.Of(entry.Returns, schedule.PeriodsPerYear, schedule.StrategyMarr);
        var start = row - schedule.DecisionRow(0);
        var invested = entry.Trades.After.Where(asset => !Prices.IsCash(asset)).Weights;
        return new BacktestWindow
        {
            Decided = Prices.DateOf(row),
            From = Prices.DateOf(row + 1),
            To = Prices.DateOf(row + periods),
            FirstPeriod = row + 2 - Prices.FirstPeriodRow,
            Periods = periods,
            Weights = entry.Trades.After.Named(),
            Held = invested.Length,
            Longs = invested.Sum(weight => Math.Max(0, weight)),
            Shorts = invested.Sum(weight => Math.Max(0, -weight)),
            Halted = NamesOf(entry.Halted),
            Ended = NamesOf(entry.Ended),
            Result = outcome.Result,
            Error = outcome.Error,
            FromCash = entry.FromCash,
            Turnover = entry.Trades.Turnover,
            Cost = entry.Trades.Cost,
            BorrowCost = entry.BorrowCost,
            Return = earned.TotalReturn,
            OutOfSampleSharpe = earned.Sharpe,
            TrackingError = schedule.Benchmark?.Compare(entry.Returns, start)?.TrackingError,
            BenchmarkReturn = schedule.Benchmark?.ReturnOver(start, periods),
        };
    }
}
