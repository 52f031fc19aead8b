namespace ActorPortfolio.Backtests;

/// <summary>What money and borrowed shares earn or cost in one period.</summary>
/// <param name="CashRate">What CASH earns, or costs where it is negative.</param>
/// <param name="BorrowRate">What a short position costs, as a share of its size at the period's start.</param>
internal readonly record struct Financing(double CashRate, double BorrowRate);
