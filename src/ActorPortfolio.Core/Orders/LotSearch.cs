namespace ActorPortfolio.Orders;

/// <summary>
/// Finds the order list with the least drift, by dynamic programming with bounds. It decides one position after
/// another, the dearest lot first, and drops each partial list that cannot beat the best one so far. A pass keeps only
/// so many partial lists, and passes widen until one has had room for all that matter.
/// </summary>
/// <remarks>
/// Partial lists are measured in the wealth of the targets, since their own costs are not known yet.
/// <see cref="OrderProblem.CostEffect"/> limits the error, and whole lists are measured exactly.
/// </remarks>
internal sealed class LotSearch
{
    /// <summary>The partial lists of the widest pass, over all positions. It limits the time and the memory.</summary>
    public const int DefaultEffort = 400_000;

    private const int Widening = 8;

    // Drifts that differ by less than this differ through rounding.
    private const double Tie = 1e-14;

    private readonly OrderProblem problem;
    private readonly FractionalLots allPositions;
    private readonly int[] order;
    private Allocation best;

    // The lowest bound of a partial list that the current pass had no room for.
    private double lowestLeftOut;

    private LotSearch(OrderProblem problem)
    {
        this.problem = problem;
        var positions = problem.Positions;
        allPositions = FractionalLots.Of(problem);
        order = [.. Enumerable.Range(0, positions.Count).OrderByDescending(index => positions[index].LotValue)];
        best = problem.Evaluate([.. positions.Select(position => position.Least)]);
    }

    /// <summary>A partial list whose bound is above this cannot beat the best list.</summary>
    private double Cutoff => problem.CostEffect < 1 ? (best.Drift - Tie) / (1 - problem.CostEffect) : double.MaxValue;

    /// <returns>The list, and how much less drift another may have: 0 unless the search stopped short.</returns>
    public static (Allocation Best, double Gap) Run(OrderProblem problem, int effort = DefaultEffort)
    {
        var search = new LotSearch(problem);
        var widest = Math.Max(1, effort / Math.Max(1, problem.Positions.Count));
        var width = 1;
        var gap = search.Pass(width);
        while (gap > 0 && width < widest)
        {
            width = Math.Min(widest, width * Widening);
            gap = search.Pass(width);
        }

        search.PreferNotTrading();
        return (search.best, gap);
    }

    private double Pass(int width)
    {
        lowestLeftOut = double.PositiveInfinity;
        List<PartialList> lists = [new(null, 0, problem.MostToSpend, 0)];
        var undecided = allPositions;
        foreach (var index in order)
        {
            var rest = undecided.Without(problem, index);
            lists = WithoutDominated(Extend(lists, problem.Positions[index], undecided.SharesOf(index), rest, width));
            undecided = rest;
        }

        // The lists come with the most cash first, so a tie goes to the one that spends less.
        foreach (var list in lists.Where(list => list.Shortfall < Cutoff))
        {
            var allocation = problem.Evaluate(SharesOf(list));
            if (problem.IsAffordable(allocation) && allocation.Drift < best.Drift - Tie)
            {
                best = allocation;
            }
        }

        var leastPossible = Math.Max(0, lowestLeftOut * (1 - problem.CostEffect));
        return lowestLeftOut < Cutoff ? Math.Max(0, best.Drift - leastPossible) : 0;
    }

    /// <summary>
    /// The most promising ways to add a position to the lists. The bound is convex in the shares, so each list's best
    /// choices lie on either side of its fractional shares, and get worse outwards.
    /// </summary>
    private List<PartialList> Extend(
        List<PartialList> lists,
        Position position,
        Func<double, decimal> fractionalShares,
        FractionalLots rest,
        int width)
    {
        var cutoff = Cutoff;
        var wealth = (double)problem.TargetWealth;
        var most = problem.MostShares(position);
        var queue = new PriorityQueue<(PartialList List, bool Upwards), (double Bound, int Arrival)>();
        var arrivals = 0;
        foreach (var list in lists)
        {
            var below = position.RoundDown(position.Least + fractionalShares((double)list.Cash));

            // The fractional shares come from doubles, and may be a hair more than the cash pays for.
            while (problem.Outlay(position, below) > list.Cash)
            {
                below = position.RoundDown(below - Math.Max(position.LotSize, Math.Abs(below) * 1e-15m));
            }

            Offer(list, below, upwards: false);
            Offer(list, position.NextAbove(below), upwards: true);
        }

        List<PartialList> extended = [];
        while (extended.Count < width && queue.TryDequeue(out var next, out _))
        {
            extended.Add(next.List);
            if (next.Upwards)
            {
                Offer(next.List.Before!, position.NextAbove(next.List.Shares), upwards: true);
            }
            else if (next.List.Shares > position.Least)
            {
                Offer(next.List.Before!, position.NextBelow(next.List.Shares), upwards: false);
            }
        }

        if (queue.TryPeek(out _, out var leftOut))
        {
            lowestLeftOut = Math.Min(lowestLeftOut, leftOut.Bound);
        }

        return extended;

        void Offer(PartialList before, decimal shares, bool upwards)
        {
            var cash = before.Cash - problem.Outlay(position, shares);
            if (shares > most || cash < 0)
            {
                return;
            }

            var shortfall = before.Shortfall + position.Shortfall(shares, wealth);
            var bound = shortfall + rest.LeastShortfall((double)cash);
            if (bound < cutoff)
            {
                queue.Enqueue((new PartialList(before, shares, cash, shortfall), upwards), (bound, arrivals++));
            }
        }
    }

    /// <summary>Drops each list for which another has as much cash and, whatever the costs, no more drift.</summary>
    private List<PartialList> WithoutDominated(List<PartialList> lists)
    {
        var margin = 2 * problem.CostEffect * Cutoff;
        var leastShortfall = double.PositiveInfinity;
        List<PartialList> kept = [];
        foreach (var list in lists.OrderByDescending(list => list.Cash))
        {
            if (list.Shortfall < leastShortfall + margin)
            {
                kept.Add(list);
                leastShortfall = Math.Min(leastShortfall, list.Shortfall);
            }
        }

        return kept;
    }

    private decimal[] SharesOf(PartialList whole)
    {
        var shares = new decimal[order.Length];
        var list = whole;
        for (var level = order.Length - 1; level >= 0; level--)
        {
            shares[order[level]] = list.Shares;
            list = list.Before!;
        }

        return shares;
    }

    /// <summary>Keeps the wanted holdings as they are, unless trading gains or mends too large a weight.</summary>
    private void PreferNotTrading()
    {
        decimal[] shares = [.. problem.Positions.Select(position => position.Wanted)];
        var untraded = problem.Evaluate(shares);
        var isBetter = untraded.Drift < best.Drift - Tie;
        var isAsGood = untraded.Drift <= best.Drift + Tie && !problem.PassesMaxSize(shares);
        if (problem.IsAffordable(untraded) && (isBetter || isAsGood))
        {
            best = untraded;
        }
    }

    /// <summary>The shares of the positions decided so far, as a chain from the latest back to an empty list.</summary>
    /// <param name="Before">The list without the latest position.</param>
    /// <param name="Shares">What the latest position ends at.</param>
    /// <param name="Cash">What is left for the positions still to come.</param>
    /// <param name="Shortfall">The weight that the decided positions lack of their targets.</param>
    private sealed record PartialList(PartialList? Before, decimal Shares, decimal Cash, double Shortfall);
}
