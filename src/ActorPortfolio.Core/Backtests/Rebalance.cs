using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;

namespace ActorPortfolio.Backtests;

/// <summary>
/// The trades of one day. A holding without a price is halted: it keeps its shares, and the portfolio and the costs
/// are paid for by the rest of the wealth. The ledger and linked windows both trade here, so they cannot disagree.
/// </summary>
internal sealed class Rebalance
{
    private readonly PriceHistory prices;
    private readonly int row;
    private readonly Positions held;
    private readonly double costRate;

    // The fraction of the wealth that is not halted.
    private readonly double free;

    public Rebalance(PriceHistory prices, int row, Positions held, double costRate)
    {
        this.prices = prices;
        this.row = row;
        this.held = held;
        this.costRate = costRate;
        Ended = held.Where(HasEnded);
        Halted = held.Where(asset => !CanTrade(asset) && !HasEnded(asset));
        free = 1 - Halted.Invested;
    }

    /// <summary>The holdings that wait for a price.</summary>
    public Positions Halted { get; }

    /// <summary>The holdings whose prices never resume. Any decision sells them at their last price.</summary>
    public Positions Ended { get; }

    private bool AllIsHalted => free < Tolerances.Dust;

    /// <summary>
    /// The options for the search, which sees only the money that is not halted. Investing cash, and replacing a
    /// holding that has left the market, come on top of the turnover limit: else one delisting could make every later
    /// window impossible.
    /// </summary>
    public OptimizeOptions Constrain(OptimizeOptions options, Market market)
    {
        var listed = market.Assets.ToHashSet(StringComparer.Ordinal);
        var kept = held.Where(asset => listed.Contains(prices.Assets[asset]));
        if (kept.IsCash || AllIsHalted || options.MaxTurnover is not { } limit)
        {
            return options with { Holdings = null, MaxTurnover = null };
        }

        // The limit is a fraction of all the wealth, and so a larger one of the part that can be traded.
        return CashOnTop.Apply(options with { MaxTurnover = limit / free }, kept.Times(1 / free).Named());
    }

    public Trades To(OptimizeResult result) => To(prices.PositionsOf(result.Holdings));

    /// <summary>Divides the money that is not halted by the portfolio's weights.</summary>
    public Trades To(Positions portfolio)
    {
        // A stored decision of an earlier release may want what has no price on the day. That part stays in cash.
        var wanted = portfolio.Where(CanTrade);
        if (wanted.IsCash || AllIsHalted)
        {
            return Keep();
        }

        var traded = held.TradedToReach(Halted.Plus(wanted.Times(free)));
        var cost = Math.Min(free, costRate * traded);
        var left = 1 - cost;
        var after = left > 0 ? Halted.Times(1 / left).Plus(wanted.Times((free - cost) / left)) : wanted;
        return new Trades(after, traded / 2, cost);
    }

    /// <summary>Keeps every share that can be kept. What has ended becomes cash, which pays for its sale.</summary>
    public Trades Keep()
    {
        var cost = costRate * Ended.Invested;
        var after = held.Where(asset => !HasEnded(asset)).Times(1 / (1 - cost));
        return new Trades(after, Ended.Invested / 2, cost);
    }

    private bool CanTrade(int asset) => prices.CanTrade(asset, row);

    private bool HasEnded(int asset) => prices.HasEnded(asset, row);
}

/// <summary>What a rebalance did.</summary>
/// <param name="After">The positions, as fractions of the wealth that is left after the cost.</param>
/// <param name="Turnover">Half of what was bought and sold, as a fraction of the wealth before.</param>
/// <param name="Cost">What was paid, as a fraction of the wealth before.</param>
internal sealed record Trades(Positions After, double Turnover, double Cost);
