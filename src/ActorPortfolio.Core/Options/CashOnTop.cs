using ActorPortfolio.Limits;

namespace ActorPortfolio.Options;

/// <summary>Orders and backtests both invest cash without counting that against <c>--max-turnover</c>.</summary>
internal static class CashOnTop
{
    /// <summary>The options for a rebalance in which investing the cash comes on top of the turnover limit.</summary>
    /// <param name="options">The options with the limit as it applies to the holdings.</param>
    /// <param name="weights">The holdings as weights of all the money. What they leave of 1 is the cash.</param>
    public static OptimizeOptions Apply(
        OptimizeOptions options,
        IEnumerable<KeyValuePair<string, double>> weights)
    {
        // Rounded down, so that the weights never add up to more than 1.
        var amounts = weights.Select(held => KeyValuePair.Create(held.Key, (long)(held.Value * 1e15) / 1e15m)).ToList();
        var cash = (double)Math.Max(0, 1 - amounts.Sum(held => held.Value));
        return options with
        {
            Holdings = new CurrentHoldings(HoldingUnit.Weight, amounts),
            MaxTurnover = options.MaxTurnover is { } limit ? Math.Min(1, limit + TurnoverToInvest(cash)) : null,
        };
    }

    /// <summary>Turnover is half of what is traded, and cash is invested by purchases alone.</summary>
    public static double TurnoverToInvest(double cash) => cash / 2;
}
