namespace ActorPortfolio.Backtests;

/// <summary>Follows one strategy through the windows: it trades, pays, and holds.</summary>
internal sealed class Ledger
{
    private readonly BacktestSchedule schedule;
    private readonly bool usesCash;
    private readonly List<LedgerEntry> entries = [];
    private double wealth = 1;
    private double tradingCosts;
    private double borrowCosts;

    /// <param name="schedule">The windows.</param>
    /// <param name="usesCash">Whether <c>--cash</c> applies: to the strategy, but not to equal weights.</param>
    public Ledger(BacktestSchedule schedule, bool usesCash)
    {
        this.schedule = schedule;
        this.usesCash = usesCash;
        Held = schedule.InitialHoldings().Where(asset => usesCash || !schedule.Prices.IsCash(asset));
    }

    public Positions Held { get; private set; }

    public IReadOnlyList<LedgerEntry> Entries => entries;

    /// <summary>Whether all the wealth has been lost, after which nothing can be bought.</summary>
    public bool IsRuined => wealth == 0;

    /// <summary>Trades at the next window's decision, and holds to that window's end.</summary>
    /// <param name="portfolio">The weights wanted, or null to keep the holdings.</param>
    public LedgerEntry Advance(Positions? portfolio)
    {
        var window = entries.Count;
        var rebalance = schedule.RebalanceOf(Held, window, usesCash && !IsRuined);
        var trades = portfolio is null || IsRuined ? rebalance.Keep() : rebalance.To(portfolio);
        var fromCash = Held.IsEmpty;
        var holding = schedule.Follow(trades.After, window);
        var borrowCost = (1 - trades.Cost) * holding.BorrowCost;
        Held = holding.After;
        tradingCosts += wealth * trades.Cost;
        borrowCosts += wealth * borrowCost;

        // The cost leaves the portfolio when it trades, and so shows in the return of the window's first period.
        var returns = holding.Returns;
        returns[0] -= trades.Cost * (1 + returns[0]);
        wealth = returns.Aggregate(wealth, (before, periodReturn) => before * (1 + periodReturn));
        entries.Add(new LedgerEntry(trades, rebalance.Halted, rebalance.Ended, fromCash, returns, borrowCost));
        return entries[^1];
    }

    public Performance Close(int periodsPerYear, double marr)
    {
        double[] returns = [.. entries.SelectMany(entry => entry.Returns)];
        var turnovers = entries.Where(entry => !entry.FromCash).Select(entry => entry.Trades.Turnover);
        return Performance.Of(returns, periodsPerYear, marr) with
        {
            Turnover = turnovers.DefaultIfEmpty(0).Average(),
            Costs = tradingCosts + borrowCosts,
            BorrowCosts = borrowCosts,
            Relative = schedule.Benchmark?.Compare(returns, start: 0),
        };
    }
}

/// <summary>One window of a ledger.</summary>
/// <param name="Trades">What was done at its decision.</param>
/// <param name="Halted">The holdings that had no price then, and waited.</param>
/// <param name="Ended">The holdings that were closed at their last price.</param>
/// <param name="FromCash">Whether nothing was held before.</param>
/// <param name="Returns">Each period's return, net of all costs.</param>
/// <param name="BorrowCost">What its short positions cost, as a fraction of the wealth before it.</param>
internal sealed record LedgerEntry(
    Trades Trades,
    Positions Halted,
    Positions Ended,
    bool FromCash,
    double[] Returns,
    double BorrowCost);
