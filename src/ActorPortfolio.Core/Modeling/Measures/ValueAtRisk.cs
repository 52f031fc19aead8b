namespace ActorPortfolio.Modeling.Measures;

/// <summary>The ⌈confidence · periods⌉-th smallest loss.</summary>
internal sealed class ValueAtRisk(ReturnTable table, double confidence) : RiskMeasure(table)
{
    /// <summary>The number of larger losses. The allowance keeps 0.55 · 100 from being rounded up to 56.</summary>
    public int Beyond { get; } = table.Periods - Math.Max(1, (int)Math.Ceiling((confidence * table.Periods) - 1e-9));

    /// <summary>With no period beyond it, it is the worst loss.</summary>
    public override bool IsConvex => Beyond == 0;

    public override IRiskGauge CreateGauge() => new TailGauge(Table, Beyond, double.PositiveInfinity);
}
