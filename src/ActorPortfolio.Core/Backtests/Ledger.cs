namespace ActorPortfolio.Backtests;

/// <summary>Follows one strategy through the windows: it trades, pays, and holds.</summary>
internal sealed class Ledger(BacktestSchedule schedule, double costRate)
{
    private readonly List<double> returns = [];
    private double wealth = 1;
    private double costs;
    private double turnover;
    private int rebalances;

    public Positions Held { get; private set; } = schedule.InitialHoldings();

    /// <summary>The cost leaves the portfolio when it trades, and so shows in the return of the window's first period.</summary>
    public LedgerEntry Rebalance(int window, Positions target)
    {
        var traded = Held.TradedToReach(target);
        var cost = Math.Min(1, costRate * traded);
        costs += wealth * cost;
        if (!Held.IsCash)
        {
            turnover += traded / 2;
            rebalances++;
        }

        var earned = new double[schedule.PeriodsHeld(window)];
        Held = target.Hold(schedule.Prices, schedule.DecisionRow(window) + 1, earned);
        earned[0] -= cost * (1 + earned[0]);
        wealth = earned.Aggregate(wealth, (before, periodReturn) => before * (1 + periodReturn));
        returns.AddRange(earned);
        return new LedgerEntry(traded / 2, cost, earned);
    }

    public Performance Close(int periodsPerYear, double marr) =>
        Performance.Of([.. returns], periodsPerYear, marr) with { Turnover = rebalances > 0 ? turnover / rebalances : 0, Costs = costs };
}

internal readonly record struct LedgerEntry(double Turnover, double Cost, double[] Returns);
