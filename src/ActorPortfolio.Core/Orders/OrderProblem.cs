namespace ActorPortfolio.Orders;

/// <summary>
/// What an order list may do, and how it is judged. A list is the shares that each position ends at. Its drift is the
/// sum of the positions' shortfalls, in the wealth that is left after its own costs.
/// </summary>
internal sealed class OrderProblem
{
    // A weight may pass its limit by this much through rounding.
    private const decimal Dust = 1e-12m;

    private readonly decimal budget;
    private readonly decimal costRate;
    private readonly decimal maxWeight;

    /// <param name="positions">Every asset with a price that is held or wanted.</param>
    /// <param name="budget">The holdings and the cash, less the costs that every list pays.</param>
    /// <param name="costRate">What a trade costs, as a fraction of its worth.</param>
    /// <param name="maxWeight">The weight that no purchase may pass.</param>
    public OrderProblem(IReadOnlyList<Position> positions, decimal budget, decimal costRate, decimal maxWeight)
    {
        Positions = positions;
        this.budget = budget;
        this.costRate = costRate;
        this.maxWeight = maxWeight;
        TargetWealth = WealthAtTargets();
    }

    public IReadOnlyList<Position> Positions { get; }

    /// <summary>What would be left after the costs of reaching the targets exactly.</summary>
    public decimal TargetWealth { get; }

    /// <summary>
    /// How far a list's drift can be from its drift in <see cref="TargetWealth"/>, as a fraction of the latter. A list
    /// is at most twice its drift from the targets, so its costs differ from theirs by the rate on that much.
    /// </summary>
    public double CostEffect => (double)(2 * costRate / (1 - costRate));

    /// <summary>The cash that selling every holding would leave.</summary>
    public decimal CashIfAllIsSold => budget - (costRate * Positions.Sum(position => position.Traded(0)));

    /// <summary>How much less cash there is if a position ends at these shares instead of none.</summary>
    public decimal Outlay(Position position, decimal shares) =>
        (shares * position.Price) + (costRate * (position.Traded(shares) - position.Traded(0)));

    /// <summary>The most shares that it can end at without passing its target.</summary>
    public decimal SharesBelowTarget(Position position) =>
        position.RoundDown((decimal)position.Target * TargetWealth / position.Price);

    /// <summary>The most shares that are allowed, and of any use.</summary>
    public decimal MostShares(Position position)
    {
        if (position.Target == 0)
        {
            return 0;
        }

        var mostValue = maxWeight < 1 ? (maxWeight + Dust) * TargetWealth : budget;
        var allowed = Math.Max(position.Held, position.RoundDown(mostValue / position.Price));

        // A lot bought at or past the target lowers the drift only by its cost, which shrinks the wealth.
        var below = SharesBelowTarget(position);
        var fallsShort = position.Shortfall(below, (double)TargetWealth) > (double)Dust;
        var useful = fallsShort ? position.NextAbove(below) : below;

        // Keeping shares beyond the target saves the cost of selling them.
        return Math.Min(allowed, costRate > 0 ? Math.Max(position.Held, useful) : useful);
    }

    /// <summary>Whether any position of a list ends above the largest weight.</summary>
    public bool PassesMaxWeight(decimal[] shares)
    {
        var mostValue = (maxWeight + Dust) * TargetWealth;
        return maxWeight < 1 && Positions.Where((position, i) => shares[i] * position.Price > mostValue).Any();
    }

    public Allocation Evaluate(decimal[] shares)
    {
        var wealth = budget;
        var invested = 0m;
        for (var i = 0; i < shares.Length; i++)
        {
            wealth -= costRate * Positions[i].Traded(shares[i]);
            invested += shares[i] * Positions[i].Price;
        }

        var drift = 0.0;
        for (var i = 0; i < shares.Length; i++)
        {
            drift += Positions[i].Shortfall(shares[i], (double)wealth);
        }

        return new Allocation(shares, wealth, wealth - invested, drift);
    }

    // The wealth W with W + cost(trades to the target weights of W) = budget. The left side rises with W, so bisect.
    private decimal WealthAtTargets()
    {
        var low = costRate == 0 ? budget : 0;
        var high = budget;
        for (var halving = 0; halving < 70 && low < high; halving++)
        {
            var middle = (low + high) / 2;
            var traded = Positions.Sum(one => Math.Abs(((decimal)one.Target * middle) - (one.Held * one.Price)));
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
/// <param name="Cash">What is not invested; negative if the money does not allow the list.</param>
/// <param name="Drift">The fraction of the wealth that is not where the target wants it.</param>
internal sealed record Allocation(decimal[] Shares, decimal Wealth, decimal Cash, double Drift);
