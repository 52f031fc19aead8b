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
    private readonly double? netWithCash;

    // The fraction of the wealth that is not halted.
    private readonly double free;

    /// <param name="prices">The walk's rows.</param>
    /// <param name="row">The day.</param>
    /// <param name="held">The positions before trading.</param>
    /// <param name="costRate">What a trade costs, as a share of its worth.</param>
    /// <param name="netWithCash">What CASH makes the weights add up to; null for a strategy without CASH.</param>
    public Rebalance(PriceHistory prices, int row, Positions held, double costRate, double? netWithCash)
    {
        this.prices = prices;
        this.row = row;
        this.held = held;
        this.costRate = costRate;
        this.netWithCash = netWithCash;
        Ended = held.Where(HasEnded);
        Halted = held.Where(IsHalted);
        free = 1 - Halted.Invested;
    }

    /// <summary>The holdings that wait for a price.</summary>
    public Positions Halted { get; }

    /// <summary>The holdings whose prices never resume. Any decision closes them at their last price.</summary>
    public Positions Ended { get; }

    private bool AllIsHalted => free < Tolerances.Dust;

    /// <summary>
    /// The options for the search, which sees only the money that is not halted. A first purchase is free of the limits
    /// and the penalty on trading. Investing cash, and replacing a holding that has left the market, come on top of the
    /// turnover limit: else one delisting could make every later window impossible.
    /// </summary>
    public OptimizeOptions Constrain(OptimizeOptions options, Market market)
    {
        var listed = market.Assets.ToHashSet(StringComparer.Ordinal);
        var kept = held.Where(asset => IsListed(asset) || prices.IsCash(asset));
        if (kept.IsEmpty || AllIsHalted)
        {
            return options with { Holdings = null, MaxTurnover = null, MaxTrades = null, TradePenalty = 0 };
        }

        // The search counts what these leave of the net as CASH, as WithCash does.
        var weights = kept.Where(IsListed).Times(1 / free).Named();
        var freed = held.Where(asset => !IsListed(asset) && !prices.IsCash(asset) && !IsHalted(asset)).Invested / free;
        return CashOnTop.Apply(options, weights, CashToMove(options, weights, freed), free);

        bool IsListed(int asset) => !prices.IsCash(asset) && listed.Contains(prices.Assets[asset]);
    }

    public Trades To(OptimizeResult result) => To(prices.PositionsOf(result.Holdings));

    /// <summary>Divides the money that is not halted by the portfolio's weights.</summary>
    public Trades To(Positions portfolio)
    {
        // A stored decision of an earlier release may want what has no price on the day. That part stays in cash.
        var wanted = portfolio.Where(CanTrade);
        var noneCanBeBought = wanted.IsEmpty && !portfolio.IsEmpty;
        if (noneCanBeBought || AllIsHalted)
        {
            return Keep();
        }

        var target = Halted.Plus(wanted.Times(free));
        var turnover = WithCash(held).TradedToReach(target) / 2;
        var cost = Math.Min(free, costRate * WithoutCash(held).TradedToReach(WithoutCash(target)));
        var left = 1 - cost;
        return left > 0
            ? new Trades(Halted.Times(1 / left).Plus(wanted.Times((free - cost) / left)), turnover, cost)
            : Ruin(turnover);
    }

    /// <summary>Keeps every share that can be kept. What has ended becomes cash, which pays for closing it.</summary>
    public Trades Keep()
    {
        var kept = held.Where(asset => !HasEnded(asset));
        var intoCash = netWithCash is null ? 0 : Math.Abs(Ended.Invested);
        var turnover = (Ended.Gross + intoCash) / 2;
        var cost = costRate * Ended.Gross;
        return cost < 1 ? new Trades(WithCash(kept.Times(1 / (1 - cost))), turnover, cost) : Ruin(turnover);
    }

    /// <summary>What must be invested or raised, beyond the trades that the turnover limit is for.</summary>
    /// <param name="options">The strategy.</param>
    /// <param name="weights">The holdings that the search sees.</param>
    /// <param name="freed">The money from closing those that have left the market; negative for shorts.</param>
    private static double CashToMove(OptimizeOptions options, KeyValuePair<string, double>[] weights, double freed)
    {
        if (options.Cash is not null)
        {
            return 0;
        }

        // Any other sum than 1 drifts with prices, and restoring it is a trade like any other.
        return options.Net == 1 && freed >= 0 ? CashOnTop.Uninvested(weights, net: 1) : Math.Abs(freed);
    }

    /// <summary>Trades whose cost takes all the wealth.</summary>
    private Trades Ruin(double turnover) => new(Positions.Of(prices.Assets, []), turnover, Cost: 1);

    private Positions WithoutCash(Positions positions) => positions.Where(asset => !prices.IsCash(asset));

    /// <summary>Where the strategy has CASH, that is whatever the other positions leave of the net.</summary>
    private Positions WithCash(Positions positions)
    {
        if (netWithCash is not { } net)
        {
            return positions;
        }

        var others = WithoutCash(positions);
        var halted = others.Where(IsHalted).Invested;
        var cash = halted + (net * (1 - halted)) - others.Invested;
        return Math.Abs(cash) < Tolerances.Dust
            ? others
            : others.Plus(Positions.Of(prices.Assets, [(prices.CashColumn, cash)]));
    }

    private bool CanTrade(int asset) => prices.IsCash(asset) || prices.CanTrade(asset, row);

    private bool HasEnded(int asset) => !prices.IsCash(asset) && prices.HasEnded(asset, row);

    private bool IsHalted(int asset) => !CanTrade(asset) && !HasEnded(asset);
}

/// <summary>What a rebalance did.</summary>
/// <param name="After">The positions, as fractions of the wealth that is left after the cost.</param>
/// <param name="Turnover">Half of the changes in weight, CASH's included, as a fraction of the wealth before.</param>
/// <param name="Cost">What was paid, as a fraction of the wealth before.</param>
internal sealed record Trades(Positions After, double Turnover, double Cost);
