using ActorPortfolio.Limits;

namespace ActorPortfolio.Options;

/// <summary>Orders and backtests both invest cash without counting that against <c>--max-turnover</c>.</summary>
internal static class CashOnTop
{
    /// <summary>The options for a rebalance in which moving some cash comes on top of the turnover limit.</summary>
    /// <param name="options">The options with the limit as the user gave it.</param>
    /// <param name="weights">The holdings as weights of the money that can be traded.</param>
    /// <param name="cash">What must be invested, or raised, as a share of that money.</param>
    /// <param name="tradable">That money as a share of the wealth, of all of which the limit is a share.</param>
    public static OptimizeOptions Apply(
        OptimizeOptions options,
        IEnumerable<KeyValuePair<string, double>> weights,
        double cash,
        double tradable = 1)
    {
        var holdings = new CurrentHoldings(HoldingUnit.Weight, Amounts(weights));
        var isLeveraged = holdings.HasShorts || options.Net > 1 || holdings.Amounts.Sum(held => held.Value) > 1;
        return options with
        {
            Holdings = holdings with { IsDerived = isLeveraged },
            MaxTurnover = options.MaxTurnover is { } limit
                ? Math.Min(Math.Max(1, limit), (limit / tradable) + TurnoverToInvest(cash))
                : null,
        };
    }

    /// <summary>What weights lack of the sum that they are to have.</summary>
    public static double Uninvested(IEnumerable<KeyValuePair<string, double>> weights, double net) =>
        (double)Math.Max(0, (decimal)net - Amounts(weights).Sum(held => held.Value));

    /// <summary>Turnover is half of what is traded, and cash is invested by purchases alone.</summary>
    public static double TurnoverToInvest(double cash) => cash / 2;

    /// <summary>Rounded towards zero, so that long weights never add up to more than they did.</summary>
    private static List<KeyValuePair<string, decimal>> Amounts(IEnumerable<KeyValuePair<string, double>> weights) =>
        [.. weights.Select(held => KeyValuePair.Create(held.Key, (decimal)(Int128)(held.Value * 1e15) / 1e15m))];
}
