using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>The Lagrangian of a measure of period returns.</summary>
internal sealed class ScenarioLagrangian(Model model, ScenarioObjective objective, ScenarioDuals duals) : Lagrangian(
    model,
    duals.Constant,
    duals.Rows.AsSpan(0, model.Rows.Length),
    objective.Penalty is null ? 0 : objective.Measure.Table.Drag * ((duals.Periods?.Sum() ?? 0) + duals.Ratio),
    duals.Caps)
{
    private readonly RiskMeasure measure = objective.Measure;

    /// <inheritdoc cref="ScenarioDuals.Ratio"/>
    public double Ratio => duals.Ratio;

    public override double Negligible => measure.Negligible;

    public override int WorkPerAsset => measure.Table.Periods;

    public override double CostBound(double lowest, Portfolio solved) =>
        measure.CostBound(lowest, Ratio, objective.ExcessOf(solved.Assets, solved.Weights));

    public override double CostSlope(Portfolio solved) =>
        measure.CostSlope(solved.Cost, objective.ExcessOf(solved.Assets, solved.Weights));

    protected override double OwnSlope(int asset)
    {
        var riskSaved = duals.Periods is { } periods ? Vectors.Dot(periods, measure.Table.Column(asset)) : 0;
        return Rows.CostOf(asset) - Rows.Budget - (duals.Ratio * measure.Excesses[asset]) - riskSaved;
    }

    /// <summary>Takes the measure for some multiple of the standard deviation, as it is for normal returns.</summary>
    protected override double OwnCurvature(Portfolio solved)
    {
        var variance = Model.Market.Covariance.VarianceOf(solved.Assets, solved.Weights);
        if (duals.Periods is not { } periods || variance == 0)
        {
            return 0;
        }

        var returns = new double[periods.Length];
        measure.Table.Combine(solved.Assets, solved.Weights, returns);
        var risk = (returns.Average() * periods.Sum()) - Vectors.Dot(periods, returns);
        return Math.Max(risk, 0) / variance;
    }
}
