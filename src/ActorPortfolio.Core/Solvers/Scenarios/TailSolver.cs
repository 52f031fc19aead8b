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
    private readonly List<int> periods = [];
    private readonly bool[] isSettled = new bool[table.Periods];
    private readonly double[] sorted = new double[table.Periods];

    protected override void Minimise(double toBeat) => MinimiseTail(0, mass);

    protected override ScenarioDuals OptimalDuals()
    {
        var (duals, weights) = (Simplex.HingeDuals(), new double[Table.Periods]);
        var total = duals.Sum();
        for (var hinge = 0; hinge < duals.Length; hinge++)
        {
            weights[periods[hinge]] = duals[hinge] / total;
        }

        // Weights that do not add up to 1, or that exceed a period's share of the tail, would bound nothing.
        return Math.Abs(total - 1) < 1e-9 ? new ScenarioDuals(weights, 0, 0, RowDuals(Simplex.Gradient)) : new ScenarioDuals(null, double.NegativeInfinity, 0, RowDuals(Simplex.Gradient));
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
        Simplex.Clear(tail > 1 ? 1 / tail : 2);
        periods.Clear();
        Array.Clear(isSettled);
        var near = ReturnOfRank(ignored + (int)(1.5 * tail) + (2 * Set.Size));
        var nearest = sorted.AsSpan(0, Math.Min(sorted.Length, ignored + (int)(1.5 * tail) + (2 * Set.Size) + 1));
        Level = -OrderStatistics.Select(nearest, Math.Min(ignored + (int)(tail - 1e-9), nearest.Length - 1)) / Table.Scale;
        if (ignored > 0)
        {
            Ignore(ignored, OrderStatistics.Select(nearest, ignored - 1));
        }

        while (AddPeriodsUpTo(near))
        {
            MinimiseLevel();
            near = -Level * Table.Scale;
        }
    }

    private void Ignore(int count, double last)
    {
        foreach (var tied in (ReadOnlySpan<bool>)[false, true])
        {
            for (var period = 0; period < Returns.Length && count > 0; period++)
            {
                if (tied ? Returns[period] == last : Returns[period] < last)
                {
                    isSettled[period] = true;
                    count--;
                }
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
                AddPeriod(period, 0, fromLevel: true);
            }
        }

        return periods.Count > before;
    }
}
