using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// The Sortino ratio under caps on risk. It is a Sharpe ratio with the mean squared shortfall for V, so its optimum is
/// the least of V/2 − t · excess at the right t.
/// </summary>
internal sealed class CappedSortinoSolver : RatioSolver
{
    private readonly HingeInterior interior;
    private readonly SharpeCost ratio;
    private double tradeoff;

    public CappedSortinoSolver(Model model, RatioMeasure measure)
        : base(measure)
    {
        interior = KeepCapsOf(model);
        interior.Squares = true;
        ratio = new SharpeCost(marr: 0, model.Market.Covariance, model.Bounds);
    }

    protected override void MaximiseRatio(double toBeat)
    {
        Hinges.Clear(1.0 / Table.Periods);
        for (var period = 0; period < Table.Periods; period++)
        {
            AddPeriod(period, Measure.Threshold, fromLevel: false);
        }

        if (Measure.Risk(Returns) > Measure.Negligible)
        {
            TradeoffSearch.Run(ratio, Moments(), SolveAt);
        }
    }

    /// <summary>
    /// Any weights of the periods give a plane below the risk, once their root sum of squares is 1/√T.
    /// </summary>
    protected override ScenarioDuals RatioDuals()
    {
        var slopes = interior.HingeDuals();
        var length = Math.Sqrt(Table.Periods * Vectors.Dot(slopes, slopes));
        var factor = length > 0 ? 1 / length : 0;
        var weights = Array.ConvertAll(slopes, slope => factor * slope);
        return DualsWith(weights, Measure.Threshold * weights.Sum(), factor * tradeoff, factor);
    }

    /// <summary>V and the excess, in units of the table's scale.</summary>
    private (double Variance, double Gain) Moments()
    {
        var risk = Measure.Risk(Returns) / Table.Scale;
        return (risk * risk, Excess / Table.Scale);
    }

    private (double Variance, double Gain) SolveAt(double next)
    {
        // Some weights have an excess, so a trade-off that grows without end comes to them.
        tradeoff = double.IsFinite(next) ? next : 4 * tradeoff;
        MinimiseRiskLess(tradeoff);
        return Moments();
    }
}
