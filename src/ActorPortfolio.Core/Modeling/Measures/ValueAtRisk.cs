namespace ActorPortfolio.Modeling.Measures;

/// <summary>The ⌈confidence · periods⌉-th smallest loss.</summary>
internal sealed class ValueAtRisk(ReturnTable table, double confidence) : RiskMeasure(table)
{
    /// <summary>The number of larger losses.</summary>
    public int Beyond { get; } = table.Periods - Math.Max(1, WholePeriods(confidence * table.Periods));

    /// <summary>With no period beyond it, it is the worst loss.</summary>
    public override bool IsConvex => Beyond == 0;

    public override IRiskGauge CreateGauge() => new TailGauge(Table, Beyond, double.PositiveInfinity);
}
