using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Text;
using static System.FormattableString;

namespace ActorPortfolio.Orders;

/// <summary>Turns weights into the trades of whole lots that leave the least drift.</summary>
internal sealed class OrderPlanner
{
    // Drift is shown in hundredths of a percentage point, so a smaller doubt about it is not worth a warning.
    private const double VisibleDrift = 0.00005;

    private const double SameWeight = 1e-9;

    private readonly Account account;
    private readonly decimal budget;
    private readonly decimal costRate;
    private readonly decimal lotSize;
    private readonly OptimizeOptions options;
    private readonly Dictionary<string, AssetBounds> ownBounds = [];

    private OrderPlanner(Market market, Settings settings)
    {
        budget = settings.Budget ?? throw new InputException("Orders need --budget, the money to invest.");
        costRate = settings.Cost;
        lotSize = settings.LotSize;
        options = settings.Optimize;
        account = new Account(market, budget, lotSize, options);

        // A name that the market lacks is left to the search, which explains it.
        var names = new AssetNames(market);
        foreach (var own in options.Bounds.Where(own => names.Find(own.Asset) is not null))
        {
            ownBounds[names.Resolve(own.Asset, "--bounds")] = own;
        }
    }

    /// <summary>What is held before trading. It refuses, before a search is spent, what no portfolio cures.</summary>
    /// <exception cref="InputException">The holdings cannot be valued, or exceed the budget.</exception>
    public static Account Check(Market market, Settings settings) =>
        WithinDecimals(() => new OrderPlanner(market, settings).account);

    /// <exception cref="InputException">As for <see cref="Check"/>, or the budget buys no lot.</exception>
    public static OrderList Plan(
        Market market,
        IReadOnlyList<Holding> portfolio,
        Settings settings,
        int effort = LotSearch.DefaultEffort) =>
        WithinDecimals(() => new OrderPlanner(market, settings).Plan(portfolio, effort));

    private static T WithinDecimals<T>(Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (OverflowException error)
        {
            throw new InputException(
                "The holdings or lots are too large or too many to count as money. Check --holdings and --lot-size.",
                error);
        }
    }

    private static decimal CentsAbove(decimal amount) => decimal.Round(amount, 2, MidpointRounding.ToPositiveInfinity);

    private bool IsCash(Holding held) => options.Cash is not null && held.Asset == CashAsset.Name;

    private OrderList Plan(IReadOnlyList<Holding> portfolio, int effort)
    {
        var wanted = portfolio.Select(held => held.Asset).ToHashSet(StringComparer.Ordinal);
        var unwanted = account.Shares.Where(held => held.Value != 0 && !wanted.Contains(held.Key));
        List<Position> positions =
        [
            .. portfolio.Where(held => !IsCash(held)).Select(held => PositionOf(held.Asset, held.Weight)),
            .. unwanted.Select(held => PositionOf(held.Key, 0)),
        ];
        var unpriced = account.Unpriced.ConvertAll(held => ClosingAtStatedValue(held.Key, held.Value));
        var cashTarget = 1 - options.Net + portfolio.Where(IsCash).Sum(held => held.Weight);
        var problem = ProblemOf(positions, budget - unpriced.Sum(order => order.Cost), cashTarget);

        var (best, gap) = LotSearch.Run(problem, effort);
        if (Array.TrueForAll(best.Shares, shares => shares == 0))
        {
            RefuseSmallBudget(problem);
        }

        var orders = positions.Zip(best.Shares, (position, shares) => OrderOf(position, shares, best.Wealth)).ToList();
        return new OrderList([.. orders, .. unpriced], budget, best.Cash, lotSize, [.. Warnings(orders, gap)])
        {
            CashTarget = cashTarget,
        };
    }

    /// <summary>The trades pay their own costs if they can. Short sales alone may leave nothing to pay with.</summary>
    private OrderProblem ProblemOf(List<Position> positions, decimal money, double cashTarget)
    {
        try
        {
            return new OrderProblem(positions, money, costRate, cashTarget);
        }
        catch (InputException) when (positions.Exists(position => position.IsKept))
        {
            return new OrderProblem(
                positions.ConvertAll(position => position with { IsKept = false }), money, costRate, cashTarget);
        }
    }

    /// <summary>Whether the optimiser counts trades or pays for them, and left an asset's weight alone.</summary>
    private bool IsKept(string asset, double target) =>
        options is { MaxTrades: not null } or { TradePenalty: > 0 }
        && account.Weights.Any(held => held.Key == asset && Math.Abs(held.Value - target) <= SameWeight);

    private Position PositionOf(string asset, double target)
    {
        var own = ownBounds.GetValueOrDefault(asset);
        var maxSize = target < 0 ? -own?.Min ?? options.MaxShort : own?.Max ?? options.MaxWeight ?? 1;
        var held = account.Shares.GetValueOrDefault(asset);
        return new Position(asset, account.PriceOf(asset), held, target, lotSize, (decimal)maxSize)
        {
            IsKept = IsKept(asset, target),
        };
    }

    private Order ClosingAtStatedValue(string asset, decimal value) =>
        new(asset, Price: null, Held: null, Shares: 0, -value, costRate * Math.Abs(value), Target: 0, Weight: 0);

    private Order OrderOf(Position position, decimal shares, decimal wealth) =>
        new(
            position.Asset,
            position.Price,
            position.Held,
            shares,
            Amount: (shares - position.Held) * position.Price,
            Cost: costRate * position.Traded(shares),
            position.Target,
            Weight: (double)(shares * position.Price / wealth));

    private IEnumerable<string> Warnings(List<Order> orders, double gap)
    {
        if (account.IsEstimated)
        {
            yield return "The shares held were worked out from weights or values at the last prices, and rounded. "
                + "For exact orders give --holdings as shares.";
        }

        var stale = orders.FindAll(order => order.Amount != 0 && account.QuoteOf(order.Asset).Age > 0);
        if (stale.Count > 0)
        {
            yield return $"The last price of {Phrases.Listed(stale.ConvertAll(WithDateOfPrice))} is older than the "
                + "data's last date. Check a live quote, and --exclude what no longer trades.";
        }

        var missed = orders.FindAll(order => order is { Target: not 0, Shares: 0 });
        if (missed.Count > 0)
        {
            var names = Phrases.Listed(missed.ConvertAll(order => order.Asset));
            yield return $"The budget does not stretch to a lot of {names}. "
                + "A larger --budget, or a --min-weight, brings the orders closer to the portfolio.";
        }

        if (orders.Count(order => order.Amount != 0) is var trades && trades > options.MaxTrades)
        {
            yield return Invariant($"These are {trades} orders, more than --max-trades {options.MaxTrades}: ")
                + "the chosen trades alone cannot pay their costs. Leave some of the budget in cash with --cash.";
        }

        if (gap >= VisibleDrift)
        {
            yield return "The search for the orders stopped before it had weighed every list. "
                + $"Another may have up to {Percent.AtLeast(gap)} of the budget less drift.";
        }
    }

    private string WithDateOfPrice(Order order) =>
        account.QuoteOf(order.Asset).Date is { } date ? $"{order.Asset} ({Phrases.Iso(date)})" : order.Asset;

    /// <summary>A list that ends in cash alone is an answer only if cash is wanted or holdings are closed.</summary>
    private void RefuseSmallBudget(OrderProblem problem)
    {
        var wanted = problem.Positions.Where(position => position.Target != 0).ToList();
        if (problem.IsFullyInvestedLong)
        {
            throw BuysNoLot(wanted.OrderBy(position => position.Price).First());
        }

        if (wanted.Count > 0 && account.Weights.Count == 0)
        {
            var gross = wanted.Sum(position => (decimal)Math.Abs(position.Target));
            var wealth = wanted.Max(position => position.LotValue / (decimal)Math.Abs(position.Target));
            throw new InputException(
                Invariant($"With --budget {budget}, no whole lots come nearer to the portfolio than cash does. ")
                + Invariant($"A budget of {CentsAbove(wealth * (1 + (costRate * gross))):0.00} gives each position ")
                + "a lot. Raise it, lower --lot-size, or add a --min-weight.");
        }
    }

    private InputException BuysNoLot(Position cheapest)
    {
        var maxWeight = Math.Min(1, cheapest.MaxSize);
        var price = CentsAbove(cheapest.LotValue);
        var needed = CentsAbove(cheapest.LotValue * (1 + (costRate * maxWeight)) / maxWeight);
        var within = maxWeight < 1 ? " within --max-weight" : "";
        var shares = lotSize == 1 ? "1 share" : Invariant($"{lotSize:#,0.########} shares");
        var otherCure = lotSize > 1 ? ", or lower --lot-size" : "";
        return new InputException(
            Invariant($"--budget {budget} buys no lot of the portfolio{within}: ")
            + Invariant($"the cheapest, {shares} of {cheapest.Asset}, costs {price:0.00}. ")
            + Invariant($"Raise the budget to at least {needed:0.00}{otherCure}."));
    }
}
