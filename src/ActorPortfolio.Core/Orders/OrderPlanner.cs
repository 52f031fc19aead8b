using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Text;
using static System.FormattableString;

namespace ActorPortfolio.Orders;

/// <summary>
/// Turns weights into trades of whole lots. Every position is rounded down, which the budget always pays for; the cash
/// that is left then rounds up those that together take the most off the drift.
/// </summary>
internal sealed class OrderPlanner
{
    private readonly Account account;
    private readonly decimal budget;
    private readonly decimal costRate;
    private readonly int lotSize;
    private readonly decimal maxWeight;

    private OrderPlanner(Market market, Settings settings)
    {
        budget = settings.Budget ?? throw new InputException("Orders need --budget, the money to invest.");
        (costRate, lotSize, maxWeight) = (settings.Cost, settings.LotSize, (decimal)(settings.Optimize.MaxWeight ?? 1));
        account = new Account(market, budget, settings.Optimize.Holdings);
    }

    /// <summary>Refuses, before a search is spent on it, what no portfolio would cure.</summary>
    /// <exception cref="InputException">There are no prices, a holding cannot be valued, or the holdings exceed the budget.</exception>
    public static void Check(Market market, Settings settings) => WithinDecimals(() => new OrderPlanner(market, settings));

    /// <exception cref="InputException">As for <see cref="Check"/>, or the budget buys no lot.</exception>
    public static OrderList Plan(Market market, IReadOnlyList<Holding> portfolio, Settings settings) =>
        WithinDecimals(() => new OrderPlanner(market, settings).Plan(portfolio));

    private static T WithinDecimals<T>(Func<T> compute)
    {
        try
        {
            return compute();
        }
        catch (OverflowException error)
        {
            throw new InputException("The holdings or lots are too large to count as money. Check --holdings and --lot-size.", error);
        }
    }

    private OrderList Plan(IReadOnlyList<Holding> portfolio)
    {
        var wanted = portfolio.Select(held => held.Asset).ToHashSet(StringComparer.Ordinal);
        List<Position> positions =
        [
            .. portfolio.Select(held => PositionOf(held.Asset, held.Weight)),
            .. account.Shares.Where(held => held.Value > 0 && !wanted.Contains(held.Key)).Select(held => PositionOf(held.Key, 0)),
        ];
        var wealth = WealthAfterCosts(positions);
        positions.ForEach(position => position.Shares = RoundDown(position, (decimal)position.Target * wealth / position.Price));

        // Weights can add up to a hair over 1.
        while (CashAfter(positions) < 0 && positions.MaxBy(position => position.Shares * position.Price) is { Shares: > 0 } largest)
        {
            largest.Shares = RoundDown(largest, largest.Shares - Math.Max(lotSize, -CashAfter(positions) / largest.Price));
        }

        RoundUp(positions, wealth);
        return positions.Exists(position => position.Shares > 0) ? Describe(positions) : throw BudgetTooSmall(positions);
    }

    private Position PositionOf(string asset, double target) => new(asset, account.PriceOf(asset), account.Shares.GetValueOrDefault(asset), target);

    // The wealth W with W + cost(trades to the target weights of W) = budget. The left side rises with W, so bisect.
    private decimal WealthAfterCosts(List<Position> positions)
    {
        var (low, high) = (costRate == 0 ? budget : 0, budget);
        var unpriced = account.Unpriced.Sum(held => held.Value);
        for (var halving = 0; halving < 70 && low < high; halving++)
        {
            var middle = (low + high) / 2;
            var traded = unpriced + positions.Sum(position => Math.Abs(((decimal)position.Target * middle) - (position.Held * position.Price)));
            (low, high) = middle + (costRate * traded) <= budget ? (middle, high) : (low, middle);
        }

        return low;
    }

    // A position can reach what it holds plus or minus whole lots, and nothing at all.
    private decimal RoundDown(Position position, decimal shares) => Math.Max(0, position.Held + (decimal.Floor((shares - position.Held) / lotSize) * lotSize));

    private decimal NextAbove(Position position) => position.Held + ((decimal.Floor((position.Shares - position.Held) / lotSize) + 1) * lotSize);

    private decimal Outlay(Position position, decimal shares) =>
        (shares * position.Price) + (costRate * Math.Abs(shares - position.Held) * position.Price);

    private decimal CashAfter(List<Position> positions) =>
        budget - positions.Sum(position => Outlay(position, position.Shares)) - account.Unpriced.Sum(held => costRate * held.Value);

    private void RoundUp(List<Position> positions, decimal wealth)
    {
        var candidates = positions.FindAll(position =>
        {
            var nearEnough = position.Held > 0 && position.Shares == position.Held && Shortfall(position) < lotSize * position.Price / 2;
            var overCap = NextAbove(position) > position.Held && NextAbove(position) * position.Price > (maxWeight + 1e-12m) * wealth;
            return Shortfall(position) > 1e-12m * wealth && !nearEnough && !overCap;
        });
        var steps = candidates.ConvertAll(position => (Outlay(position, NextAbove(position)) - Outlay(position, position.Shares), (double)Shortfall(position)));
        foreach (var chosen in Knapsack.Choose(steps, CashAfter(positions)))
        {
            candidates[chosen].Shares = NextAbove(candidates[chosen]);
        }

        decimal Shortfall(Position position) => ((decimal)position.Target * wealth) - (position.Shares * position.Price);
    }

    private OrderList Describe(List<Position> positions)
    {
        var cash = CashAfter(positions);
        var wealth = cash + positions.Sum(position => position.Shares * position.Price);
        var traded = positions.Select(position =>
        {
            var amount = (position.Shares - position.Held) * position.Price;
            var weight = (double)(position.Shares * position.Price / wealth);
            return new Order(position.Asset, position.Price, position.Held, position.Shares, amount, costRate * Math.Abs(amount), position.Target, weight);
        });
        var unpriced = account.Unpriced.Select(held => new Order(held.Key, null, null, 0, -held.Value, costRate * held.Value, 0, 0));
        return new OrderList([.. traded, .. unpriced], budget, cash, lotSize, [.. Warnings(positions)]);
    }

    private IEnumerable<string> Warnings(List<Position> positions)
    {
        if (account.IsEstimated)
        {
            yield return "The shares held were worked out from weights or values at the last prices, and rounded. For exact orders give --holdings as shares.";
        }

        if (positions.FindAll(position => position.Shares != position.Held && account.QuoteOf(position.Asset).Age > 0) is { Count: > 0 } stale)
        {
            var dated = stale.ConvertAll(position => account.QuoteOf(position.Asset).Date is { } date ? $"{position.Asset} ({Phrases.Iso(date)})" : position.Asset);
            yield return $"The last price of {Phrases.Listed(dated)} is older than the data's last date. Check a live quote, and --exclude what no longer trades.";
        }

        if (positions.FindAll(position => position is { Target: > 0, Shares: 0 }) is { Count: > 0 } missed)
        {
            var names = Phrases.Listed(missed.ConvertAll(position => position.Asset));
            yield return $"The budget does not stretch to a lot of {names}. A larger --budget, or a --min-weight, brings the orders closer to the portfolio.";
        }
    }

    private InputException BudgetTooSmall(List<Position> positions)
    {
        var cheapest = positions.Where(position => position.Target > 0).OrderBy(position => position.Price).First();
        var lot = lotSize * cheapest.Price;
        var (price, needed) = (Cents(lot), Cents(lot * (1 + (costRate * maxWeight)) / maxWeight));
        var within = maxWeight < 1 ? " within --max-weight" : "";
        var shares = Phrases.Counted(lotSize, "share");
        return new InputException(Invariant(
            $"--budget {budget} buys no lot of the portfolio{within}: the cheapest, {shares} of {cheapest.Asset}, costs {price:0.00}. Raise the budget to at least {needed:0.00}{(lotSize > 1 ? ", or lower --lot-size" : "")}."));

        static decimal Cents(decimal amount) => decimal.Round(amount, 2, MidpointRounding.ToPositiveInfinity);
    }

    private sealed record Position(string Asset, decimal Price, decimal Held, double Target)
    {
        public decimal Shares { get; set; }
    }
}
