namespace ActorPortfolio.Backtests;

/// <summary>Follows one strategy through the windows: it trades, pays, and holds.</summary>
internal sealed class Ledger(BacktestSchedule schedule)
{
    private readonly List<LedgerEntry> entries = [];
    private double wealth = 1;
    private double costs;

    public Positions Held { get; private set; } = schedule.InitialHoldings();

    public IReadOnlyList<LedgerEntry> Entries => entries;

    /// <summary>Whether all the wealth has been lost, after which nothing can be bought.</summary>
    public bool IsRuined => wealth == 0;

    /// <summary>Trades at the next window's decision, and holds to that window's end.</summary>
    /// <param name="portfolio">The weights wanted, or null to keep the holdings.</param>
    public LedgerEntry Advance(Positions? portfolio)
    {
        var window = entries.Count;
        var rebalance = schedule.RebalanceOf(Held, window);
        var trades = portfolio is null || IsRuined ? rebalance.Keep() : rebalance.To(portfolio);
        costs += wealth * trades.Cost;

        var returns = new double[schedule.PeriodsHeld(window)];
        var fromCash = Held.IsCash;
        Held = trades.After.Hold(schedule.Prices, schedule.DecisionRow(window) + 1, returns);

        // The cost leaves the portfolio when it trades, and so shows in the return of the window's first period.
        returns[0] -= trades.Cost * (1 + returns[0]);
        wealth = returns.Aggregate(wealth, (before, periodReturn) => before * (1 + periodReturn));
        entries.Add(new LedgerEntry(trades, rebalance.Halted, rebalance.Ended, fromCash, returns));
        return entries[^1];
    }

    public Performance Close(int periodsPerYear, double marr)
    {
        double[] returns = [.. entries.SelectMany(entry => entry.Returns)];
        var turnovers = entries.Where(entry => !entry.FromCash).Select(entry => entry.Trades.Turnover);
        return Performance.Of(returns, periodsPerYear, marr) with
        {
            Turnover = turnovers.DefaultIfEmpty(0).Average(),
            Costs = costs,
            Relative = schedule.Benchmark?.Compare(returns, start: 0),
        };
    }
}

/// <summary>One window of a ledger.</summary>
/// <param name="Trades">What was done at its decision.</param>
/// <param name="Halted">The holdings that had no price then, and waited.</param>
/// <param name="Ended">The holdings that were sold at their last price.</param>
/// <param name="FromCash">Whether only cash was held before.</param>
/// <param name="Returns">Each period's return, net of the cost.</param>
internal sealed record LedgerEntry(Trades Trades, Positions Halted, Positions Ended, bool FromCash, double[] Returns);
