using ActorPortfolio.Modeling.Measures;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Dinkelbach's method: minimise the mean shortfall less ρ times the excess, which is a linear programme, set ρ to the
/// answer's ratio, and go on from there until it stays.
/// </summary>
internal sealed class OmegaSolver(RatioMeasure measure) : RatioSolver(measure)
{
    private const int MostRounds = 60;
    private const double SmallestGain = 1e-12;

    private double ratio;

    protected override void MaximiseRatio(double toBeat)
    {
        Hinges.Clear(1.0 / Table.Periods);
        for (var period = 0; period < Table.Periods; period++)
        {
            AddPeriod(period, Measure.Threshold, fromLevel: false);
        }

        // Starting from the ratio to beat, the first round already shows whether it can be beaten.
        var ratioToBeat = toBeat < 0 ? RatioMeasure.RiskPerExcess(toBeat) : double.PositiveInfinity;
        var next = Math.Min(Measure.Risk(Returns) / Excess, ratioToBeat);
        for (var round = 0; round < MostRounds; round++)
        {
            ratio = next;
            MinimiseRiskLess(ratio);
            var risk = Measure.Risk(Returns);
            var excess = Excess;
            next = excess > Measure.Negligible && risk > Measure.Negligible ? risk / excess : ratio;
            var hasGained = next < ratio * (1 - SmallestGain);
            if (!hasGained)
            {
                return;
            }
        }
    }

    protected override ScenarioDuals RatioDuals()
    {
        var weights = Hinges.HingeDuals();
        return DualsWith(weights, Measure.Threshold * weights.Sum(), ratio);
    }
}
