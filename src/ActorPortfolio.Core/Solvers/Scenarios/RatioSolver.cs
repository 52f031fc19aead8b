using ActorPortfolio.Modeling.Measures;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// Maximises an excess return over a convex risk. Where no weights have an excess, it settles for the highest return.
/// </summary>
internal abstract class RatioSolver(RatioMeasure measure) : RiskSolver(measure.Table)
{
    private bool hasExcess;

    protected RatioMeasure Measure => measure;

    protected double Excess => measure.ExcessOf(Set.Subproblem.Assets, Weights);

    protected sealed override void Minimise(double toBeat)
    {
        hasExcess = Excess > measure.Negligible;
        if (!hasExcess)
        {
            // With no hinges there is no risk, so this maximises the excess.
            Hinges.Clear(hingeSlope: 0);
            MinimiseRiskLess(1);
            hasExcess = Excess > measure.Negligible;
        }

        if (hasExcess)
        {
            MaximiseRatio(toBeat);
        }
    }

    protected sealed override ScenarioDuals OptimalDuals() =>
        hasExcess ? RatioDuals() : DualsWith(periods: null, constant: 0, ratio: 1);

    /// <summary>Starts from weights with an excess, and leaves <see cref="RiskSolver.Returns"/> up to date.</summary>
    protected abstract void MaximiseRatio(double toBeat);

    protected abstract ScenarioDuals RatioDuals();

    /// <summary>Minimises the hinges less a multiple of the excess.</summary>
    protected void MinimiseRiskLess(double ratio)
    {
        var linear = NewRow();
        for (var column = 0; column < Set.Subproblem.Count; column++)
        {
            linear[column] = -ratio * measure.Excesses[Set.Subproblem.Assets[column]] / Table.Scale;
        }

        Hinges.Minimise(linear);
        UpdateReturns();
    }
}
