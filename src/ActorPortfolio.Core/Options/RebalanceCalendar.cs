namespace ActorPortfolio.Options;

/// <summary>When a backtest trades. Each value is the months from one rebalance to the next.</summary>
internal enum RebalanceCalendar
{
    Monthly = 1,
    Quarterly = 3,
    Yearly = 12,
}
