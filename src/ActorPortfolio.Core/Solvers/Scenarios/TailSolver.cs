using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Minimises the mean loss of the worst periods, as Rockafellar and Uryasev's linear programme. Only periods near the
/// tail get a hinge; one that turns out to fall into it is added, and the simplex goes on from where it was.
/// </summary>
/// <param name="table">The returns.</param>
/// <param name="mass">The number of periods in the tail, at least 1, of which the last may count in part.</param>
internal class TailSolver(ReturnTable table, double mass) : RiskSolver(table)
{
    private const double Rounding = 1e-9;

    // Each hinge's period.
    private readonly List<int> periods = [];

    // Whether a period has a hinge already, or is ignored.
    private readonly bool[] isSettled = new bool[table.Periods];
    private readonly double[] sorted = new double[table.Periods];

    protected override void Minimise(double toBeat) => MinimiseTail(ignored: 0, mass);

    protected override ScenarioDuals OptimalDuals()
    {
        var duals = Hinges.HingeDuals();
        var total = duals.Sum();

        // Weights that do not add up to 1, or that exceed a period's share of the tail, would bound nothing.
        var addsUp = Math.Abs(total - 1) < Rounding;
        if (!addsUp)
        {
            return DualsWith(periods: null, constant: double.NegativeInfinity, ratio: 0);
        }

        var weights = new double[Table.Periods];
        for (var hinge = 0; hinge < duals.Length; hinge++)
        {
            weights[periods[hinge]] = duals[hinge] / total;
        }

        return DualsWith(weights, constant: 0, ratio: 0);
    }

    /// <summary>The return of a rank, counted from the worst.</summary>
    protected double ReturnOfRank(int rank)
    {
        Returns.CopyTo(sorted, 0);
        return OrderStatistics.Select(sorted, Math.Min(rank, sorted.Length - 1));
    }

    /// <summary>Minimises a tail among all periods but the few that are now the worst.</summary>
    protected void MinimiseTail(int ignored, double tail)
    {
        // At a slope of exactly 1 the level could rest anywhere between the two largest losses.
        Hinges.Clear(tail > 1 ? 1 / tail : 2);
        periods.Clear();
        Array.Clear(isSettled);

        // The first hinges go to the tail and a margin, which is wider the more weights there are to move.
        var nearRank = ignored + (int)(1.5 * tail) + (2 * Set.Size);
        var near = ReturnOfRank(nearRank);

        // That selection has moved the worst returns to the front, so the next ones need only look there.
        var nearest = sorted.AsSpan(0, Math.Min(sorted.Length, nearRank + 1));
        var levelRank = Math.Min(ignored + (int)(tail - Rounding), nearest.Length - 1);
        Level = -OrderStatistics.Select(nearest, levelRank) / Table.Scale;
        if (ignored > 0)
        {
            IgnoreWorst(ignored, OrderStatistics.Select(nearest, ignored - 1));
        }

        while (AddPeriodsUpTo(near))
        {
            MinimiseLevel();
            near = -Level * Table.Scale;
        }
    }

    /// <summary>Settles the periods below some return, then as many that equal it as make up the count.</summary>
    private void IgnoreWorst(int count, double highest)
    {
        for (var period = 0; period < Returns.Length && count > 0; period++)
        {
            if (Returns[period] < highest)
            {
                isSettled[period] = true;
                count--;
            }
        }

        for (var period = 0; period < Returns.Length && count > 0; period++)
        {
            if (Returns[period] == highest)
            {
                isSettled[period] = true;
                count--;
            }
        }
    }

    private bool AddPeriodsUpTo(double highest)
    {
        var before = periods.Count;
        for (var period = 0; period < Returns.Length; period++)
        {
            if (Returns[period] <= highest && !isSettled[period])
            {
                isSettled[period] = true;
                periods.Add(period);
                AddPeriod(period, threshold: 0, fromLevel: true);
            }
        }

        return periods.Count > before;
    }
}
