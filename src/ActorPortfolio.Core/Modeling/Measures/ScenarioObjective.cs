using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling.Measures;

/// <summary>An objective of the portfolio's return in each period, or scenario.</summary>
internal sealed class ScenarioObjective(RiskMeasure measure) : Objective
{
    [ThreadStatic]
    private static double[]? returns;

    private readonly Pool<IRiskGauge> gauges = new(measure.CreateGauge);

    public RiskMeasure Measure => measure;

    // The simplex's nudges are 1e-12 of a typical return, ten times what the result's gap takes for rounding.
    public override double Scale => measure is RatioMeasure ? 1 : 100 * measure.Table.Scale;

    public override bool IsConvex => measure.IsConvex;

    public override double[]? RatioMeans => measure.RatioMeans;

    public override string WhyUnbounded =>
        "The ratio is unbounded: some portfolio has no period below the MARR in this data. "
        + "That happens with too few periods for the number of assets, or with an asset that never falls. "
        + "Use a longer history, a higher --marr, --exclude or --max-assets, or --objective cvar.";

    public override double Cost(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        if (returns?.Length != measure.Table.Periods)
        {
            returns = new double[measure.Table.Periods];
        }

        var series = returns;
        var excess = Combine(assets, weights, series);
        return measure.CostOf(gauges.Use(gauge => gauge.Risk(series)), excess);
    }

    /// <summary>
    /// Writes a portfolio's return in each period, after the penalty on trades, and gives its excess.
    /// </summary>
    public double Combine(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights, Span<double> series)
    {
        measure.Table.Combine(assets, weights, series);
        if (Penalty is not null)
        {
            Vectors.Add(series, -measure.Table.Drag * Penalty.Trades.Turnover(assets, weights));
        }

        return ExcessOf(assets, weights);
    }

    /// <summary>The return above the MARR in one period, after the penalty on trades; 0 for no ratio.</summary>
    public double ExcessOf(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var turnover = Penalty?.Trades.Turnover(assets, weights) ?? 0;
        return measure.ExcessOf(assets, weights) + (turnover * measure.Excesses[measure.Table.TurnoverColumn]);
    }

    public override double ValueOf(double cost) => measure.ValueOf(cost);
}
