namespace ActorPortfolio.Orders;

/// <summary>The trades in whole lots that come nearest to a portfolio. Budget = Invested + Costs + Cash.</summary>
/// <param name="Orders">Every asset that is held before or wanted after, in the portfolio's order.</param>
/// <param name="Budget">All the money there is: the current holdings and cash.</param>
/// <param name="Cash">What is left, with the proceeds of short sales; negative only if the targets borrow.</param>
/// <param name="LotSize">Trades are multiples of this many shares, or the sale of a whole holding.</param>
/// <param name="Warnings">Where whole lots fall short of the portfolio.</param>
internal sealed record OrderList(
    IReadOnlyList<Order> Orders,
    decimal Budget,
    decimal Cash,
    decimal LotSize,
    IReadOnlyList<string> Warnings)
{
    /// <summary>The weight that the targets leave in cash: CASH, and what the net leaves of 1.</summary>
    public double CashTarget { get; init; }

    public double CashWeight => (double)(Cash / (Budget - Costs));

    /// <summary>The longs less the shorts.</summary>
    public decimal Invested => Orders.Sum(order => order.Value);

    public decimal Longs => Orders.Sum(order => Math.Max(0, order.Value));

    /// <summary>The size of the short positions, which is what selling them has added to the cash.</summary>
    public decimal Shorts => Orders.Sum(order => Math.Max(0, -order.Value));

    public decimal Costs => Orders.Sum(order => order.Cost);

    /// <summary>
    /// The share of the wealth that is not where the target wants it: half the sum of the differences, cash included.
    /// </summary>
    public double Drift => Orders.Sum(order => Math.Max(0, -order.Drift)) + Math.Max(0, CashTarget - CashWeight);

    public bool HasHoldings => Orders.Any(order => order.Held != 0);
}

/// <summary>One asset's trade and the position that it leaves.</summary>
/// <param name="Asset">Its name.</param>
/// <param name="Price">Its last price; null for a holding without one, which is closed at its stated value.</param>
/// <param name="Held">The shares before the trade; null without a price.</param>
/// <param name="Shares">The shares after it; negative for a short position.</param>
/// <param name="Amount">The worth of the shares traded: positive for a purchase, negative for a sale.</param>
/// <param name="Cost">What the trade costs on top.</param>
/// <param name="Target">The weight that the optimiser chose.</param>
/// <param name="Weight">The weight after the trades, in the wealth that is left after costs.</param>
internal sealed record Order(
    string Asset,
    decimal? Price,
    decimal? Held,
    decimal Shares,
    decimal Amount,
    decimal Cost,
    double Target,
    double Weight)
{
    /// <summary>The shares to buy, or to sell if negative.</summary>
    public decimal? Trade => Shares - Held;

    public decimal Value => Shares * Price ?? 0;

    public double Drift => Weight - Target;

    public string Action => Amount switch
    {
        > 0 when Held is < 0 or null => Shares > 0 ? "cover and buy" : "buy to cover",
        > 0 => "buy",
        < 0 when Shares < 0 => Held > 0 ? "sell and short" : "sell short",
        < 0 => "sell",
        _ => Shares != 0 ? "hold" : "skip",
    };
}
