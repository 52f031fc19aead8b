namespace ActorPortfolio.Modeling.Measures;

/// <summary>The mean loss of the worst periods.</summary>
/// <param name="table">The returns.</param>
/// <param name="mass">The number of periods in the tail, at least 1, of which the last may count in part.</param>
internal sealed class ConditionalValueAtRisk(ReturnTable table, double mass) : RiskMeasure(table)
{
    public double Mass => mass;

    /// <summary>A tail shorter than one period lies within the worst.</summary>
    public static ConditionalValueAtRisk At(ReturnTable table, double confidence) =>
        new(table, Math.Max(1, (1 - confidence) * table.Periods));

    public override IRiskGauge CreateGauge() => new TailGauge(Table, rank: WholePeriods(mass) - 1, mass);
}
