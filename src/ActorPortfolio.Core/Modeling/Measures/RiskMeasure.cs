namespace ActorPortfolio.Modeling.Measures;

/// <summary>A cost that depends on a portfolio's return in each period. Thread-safe; what it creates is not.</summary>
internal abstract class RiskMeasure(ReturnTable table)
{
    public ReturnTable Table => table;

    /// <summary>A loss or an excess below this is rounding.</summary>
    public double Negligible { get; } = 1e-10 * table.Scale;

    /// <summary>Each column's return above the MARR, per period; all zero for a measure that is no ratio.</summary>
    public double[] Excesses { get; protected init; } = new double[table.TurnoverColumn + 1];

    /// <inheritdoc cref="Objective.RatioMeans"/>
    public double[]? RatioMeans { get; protected init; }

    /// <summary>Whether its solver finds the optimum of any convex region, rather than a local one.</summary>
    public virtual bool IsConvex => true;

    public abstract IRiskGauge CreateGauge();

    public virtual double CostOf(double risk, double excess) => risk;

    public virtual double ValueOf(double cost) => cost;

    /// <summary>The lowest cost there can be, given the lowest that the plane of some duals reaches.</summary>
    /// <param name="lowest">A lower bound on risk − ratio · excess.</param>
    /// <param name="ratio">What those duals take a unit of excess to be worth in risk.</param>
    /// <param name="excess">The excess of the portfolio that they came from.</param>
    public virtual double CostBound(double lowest, double ratio, double excess) => lowest;

    /// <summary>How fast the cost rises with risk − ratio · excess, at the optimum.</summary>
    public virtual double CostSlope(double cost, double excess) => 1;

    public double ExcessOf(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var excess = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            excess += weights[i] * Excesses[assets[i]];
        }

        return excess;
    }

    /// <summary>Rounds up. The allowance keeps 0.55 · 100 from becoming 56.</summary>
    protected static int WholePeriods(double periods) => (int)Math.Ceiling(periods - 1e-9);
}

/// <summary>
/// Measures series of returns. It may learn from one to be quicker on the next, but that never changes its answer.
/// </summary>
internal interface IRiskGauge
{
    double Risk(ReadOnlySpan<double> returns);
}
