using ActorPortfolio.Modeling.Measures;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Dinkelbach's method: minimise the mean shortfall less ρ times the excess, which is a linear programme, set ρ to the
/// answer's ratio, and go on from there until it stays.
/// </summary>
internal sealed class OmegaSolver(RatioMeasure measure) : RatioSolver(measure)
{
    private const int MostRounds = 60;

    private double ratio;

    protected override void MaximiseRatio(double toBeat)
    {
        Simplex.Clear(1.0 / Table.Periods);
        for (var period = 0; period < Table.Periods; period++)
        {
            AddPeriod(period, Measure.Threshold, fromLevel: false);
        }

        var next = Math.Min(Measure.Risk(Returns) / Excess, toBeat < 0 ? RatioMeasure.RiskPerExcess(toBeat) : double.PositiveInfinity);
        for (var round = 0; round < MostRounds && (round == 0 || next < ratio * (1 - 1e-12)); round++)
        {
            MinimiseRiskLess(ratio = next);
            next = Excess > Measure.Negligible && Measure.Risk(Returns) > Measure.Negligible ? Measure.Risk(Returns) / Excess : ratio;
        }
    }

    protected override ScenarioDuals RatioDuals()
    {
        var weights = Simplex.HingeDuals();
        return new ScenarioDuals(weights, Measure.Threshold * weights.Sum(), ratio, RowDuals(Simplex.Gradient));
    }
}
