namespace ActorPortfolio.Orders;

/// <summary>
/// What an order list may do, and how it is judged. A list is the shares that each position ends at. Its drift is the
/// sum of the shortfalls of the positions and of the cash, in the wealth that is left after its own costs. Weights and
/// targets both add up to 1 with the cash, so that is half the sum of all their differences.
/// </summary>
internal sealed class OrderProblem
{
    // A weight may pass its limit by this much through rounding.
    private const decimal Dust = 1e-12m;

    private readonly decimal budget;
    private readonly decimal costRate;

    /// <param name="positions">Every asset with a price that is held or wanted.</param>
    /// <param name="budget">The holdings and the cash, less the costs that every list pays.</param>
    /// <param name="costRate">What a trade costs, as a fraction of its worth.</param>
    /// <param name="cashTarget">The weight that the targets leave in cash; negative for a loan.</param>
    /// <exception cref="InputException">The costs could take all the money.</exception>
    public OrderProblem(IReadOnlyList<Position> positions, decimal budget, decimal costRate, double cashTarget)
    {
        this.budget = budget;
        this.costRate = costRate;
        CashTarget = cashTarget;
        TargetWealth = WealthAtTargets(positions);
        Positions = [.. positions.Select(position => position with { Least = LeastShares(position) })];
        IsFullyInvestedLong = cashTarget == 0 && !positions.Any(position => position.IsShort);

        // A change in the wealth moves each weight in proportion to its size.
        var gross = positions.Sum(position => Math.Abs(position.Target));
        var leverage = IsFullyInvestedLong ? 1 : 1 + gross + Math.Abs(cashTarget);
        CostEffect = (double)(2 * costRate / (1 - costRate)) * leverage;
        if (TargetWealth <= 0 || MostToSpend < 0 || (double)costRate * gross >= 1)
        {
            throw new InputException(
                "At this --cost, trading positions so large could take the whole --budget. "
                + "Check --cost, or lower the leverage with --max-gross.");
        }
    }

    public IReadOnlyList<Position> Positions { get; }

    public double CashTarget { get; }

    public bool IsFullyInvestedLong { get; }

    /// <summary>What would be left after the costs of reaching the targets exactly.</summary>
    public decimal TargetWealth { get; }

    /// <summary>
    /// How far a list's drift can be from its drift in <see cref="TargetWealth"/>, as a fraction of the latter. A list
    /// is at most twice its drift from the targets, so its costs differ from theirs by the rate on that much.
    /// </summary>
    public double CostEffect { get; }

    /// <summary>The most that a list may borrow: what the targets do.</summary>
    public decimal Loan => CashTarget < 0 ? ((decimal)-CashTarget + Dust) * TargetWealth : 0;

    /// <summary>The cash and the loan that there are if every position ends at its fewest shares.</summary>
    public decimal MostToSpend =>
        budget + Loan
        - Positions.Sum(position => position.Least * position.Price)
        - (costRate * Positions.Sum(position => position.Traded(position.Least)));

    /// <summary>How much less cash there is if a position ends at these shares instead of its fewest.</summary>
    public decimal Outlay(Position position, decimal shares) =>
        ((shares - position.Least) * position.Price)
        + (costRate * (position.Traded(shares) - position.Traded(position.Least)));

    /// <summary>The most shares that it can end at without passing its target.</summary>
    public decimal SharesBelowTarget(Position position) =>
        position.RoundDown((decimal)position.Target * TargetWealth / position.Price);

    /// <summary>The most shares that are allowed, and of any use.</summary>
    public decimal MostShares(Position position)
    {
        if (position.IsKept || position.Target == 0)
        {
            return position.Least;
        }

        var mostBought = position.RoundDown(LargestValue(position) / position.Price);
        var allowed = position.IsShort ? 0 : Math.Max(position.Held, mostBought);

        // A lot bought at or past the target lowers the drift only by its cost, which shrinks the wealth.
        var below = SharesBelowTarget(position);
        var fallsShort = position.Shortfall(below, (double)TargetWealth) > (double)Dust;
        var useful = fallsShort ? position.NextAbove(below) : below;

        // Keeping shares beyond the target saves the cost of selling them.
        return Math.Min(allowed, costRate > 0 ? Math.Max(position.Held, useful) : useful);
    }

    /// <summary>Whether any position of a list ends larger than its limit.</summary>
    public bool PassesMaxSize(decimal[] shares) =>
        Positions.Where((one, i) => one.MaxSize != 1 && Math.Abs(shares[i]) * one.Price > LargestValue(one)).Any();

    /// <summary>Whether the money, with any loan, pays for a list.</summary>
    public bool IsAffordable(Allocation allocation) => allocation.Cash + Loan >= 0 && allocation.Wealth > 0;

    public Allocation Evaluate(decimal[] shares)
    {
        var wealth = budget;
        var invested = 0m;
        for (var i = 0; i < shares.Length; i++)
        {
            wealth -= costRate * Positions[i].Traded(shares[i]);
            invested += shares[i] * Positions[i].Price;
        }

        var cash = wealth - invested;
        if (wealth <= 0)
        {
            return new Allocation(shares, wealth, cash, double.MaxValue);
        }

        var drift = CashTarget == 0 ? 0 : Math.Max(0, CashTarget - (double)(cash / wealth));
        for (var i = 0; i < shares.Length; i++)
        {
            drift += Positions[i].Shortfall(shares[i], (double)wealth);
        }

        return new Allocation(shares, wealth, cash, drift);
    }

    private decimal LargestValue(Position position) =>
        position.MaxSize == 1 ? budget : (position.MaxSize + Dust) * TargetWealth;

    /// <summary>A short sale passes the target by less than a lot, and never the limit. Holdings may stay.</summary>
    private decimal LeastShares(Position position)
    {
        if (position.IsKept)
        {
            return position.Held;
        }

        if (!position.IsShort)
        {
            return 0;
        }

        var reaching = position.WholeLotsUpTo(((decimal)position.Target + Dust) * TargetWealth / position.Price);
        var allowed = position.WholeLotsFrom(-LargestValue(position) / position.Price);
        return Math.Min(position.Wanted, Math.Max(reaching, allowed));
    }

    // The wealth W with W + cost(trades to the target weights of W) = budget. The left side rises with W, so bisect.
    private decimal WealthAtTargets(IReadOnlyList<Position> positions)
    {
        var low = costRate == 0 ? budget : 0;
        var high = budget;
        for (var halving = 0; halving < 70 && low < high; halving++)
        {
            var middle = (low + high) / 2;
            var traded = positions.Where(one => !one.IsKept)
                .Sum(one => Math.Abs(((decimal)one.Target * middle) - (one.Held * one.Price)));
            if (middle + (costRate * traded) <= budget)
            {
                low = middle;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }
}

/// <summary>An order list in figures.</summary>
/// <param name="Shares">What each position ends at.</param>
/// <param name="Wealth">The budget less the costs.</param>
/// <param name="Cash">What is not invested, with the proceeds of short sales; negative where money is borrowed.</param>
/// <param name="Drift">The fraction of the wealth that is not where the target wants it.</param>
internal sealed record Allocation(decimal[] Shares, decimal Wealth, decimal Cash, double Drift);
