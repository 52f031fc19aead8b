using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers;

/// <summary>The plane RiskWeight·x̂'Σx − GainWeight·E + Constant, and the duals of the limits under it.</summary>
/// <param name="At">x̂.</param>
/// <param name="RiskWeight">1, or 0 where only the gain or only a breach counts.</param>
/// <param name="GainWeight">The trade-off t; 1 where only the gain counts.</param>
/// <param name="Rows">One dual for each of the model's rows.</param>
/// <param name="Negligible">A slope or a bound below this is rounding.</param>
internal sealed record MomentDuals(Portfolio At, double RiskWeight, double GainWeight, double[] Rows, double Negligible)
{
    public double Constant { get; init; }

    public CapDuals? Caps { get; init; }
}

/// <summary>The Lagrangian of a moment objective.</summary>
internal sealed class MomentLagrangian(Model model, MomentObjective objective, MomentDuals duals) : Lagrangian(
    model,
    duals.Constant - (duals.GainWeight * objective.Offset),
    duals.Rows,
    duals.GainWeight * objective.Penalty?.PerTurnover ?? 0,
    duals.Caps)
{
    private double[]? slopes;
    private (double Variance, double Gain)? moments;

    public override double Negligible => duals.Negligible;

    public override int WorkPerAsset => (duals.At.Assets.Length / 2) + 8;

    private (double Variance, double Gain) Moments => moments ??= (
        objective.Covariance.VarianceOf(duals.At.Assets, duals.At.Weights),
        objective.GainOf(duals.At.Assets, duals.At.Weights));

    /// <summary>Whether the formula's own cap on V, rather than its preference, may have set the trade-off.</summary>
    private bool IsCapped =>
        objective.Formula.MostVariance is not null && duals is { RiskWeight: > 0, GainWeight: > 0 };

    public override double CostBound(double lowest, Portfolio solved)
    {
        var (variance, gain) = Moments;
        var slack = (duals.RiskWeight * variance) - (duals.GainWeight * gain) - lowest;
        var tradeoff = duals.RiskWeight == 0 ? double.PositiveInfinity : duals.GainWeight;
        return objective.Formula.Bound(new Certificate(variance, gain, tradeoff, slack));
    }

    public override double CostSlope(Portfolio solved) =>
        duals.RiskWeight == 0 || IsCapped ? -CostPerGain() / duals.GainWeight : 2 * CostPerVariance();

    // The plane weighs V by a half, of which the cost itself accounts for only a part.
    public override double DualOfCap(int cap, Portfolio solved) =>
        IsCapped ? 0.5 - (CostPerVariance() / CostSlope(solved)) : base.DualOfCap(cap, solved);

    protected override double OwnSlope(int asset) => (slopes ??= PriceMarket())[asset];

    protected override double OwnCurvature(Portfolio solved) => duals.RiskWeight;

    private double[] PriceMarket()
    {
        var costs = new double[Model.Count];
        if (duals.RiskWeight != 0)
        {
            objective.Covariance.AddProduct(costs, duals.At.Assets, duals.At.Weights);
        }

        Vectors.Add(costs, -Rows.Budget);
        Vectors.AddScaled(costs, -duals.GainWeight, objective.Means);
        Rows.AddCosts(costs);
        return costs;
    }

    /// <summary>Only a ratio is not linear in V, and needs a short step.</summary>
    private double CostPerVariance()
    {
        var (variance, gain) = Moments;
        var step = objective.Formula.IsRatio ? 1e-7 * variance : objective.Covariance.TypicalVariance;
        return (objective.Formula.Of(variance + step, gain) - objective.Formula.Of(variance, gain)) / step;
    }

    /// <summary>The costs that this is asked of are linear in E.</summary>
    private double CostPerGain()
    {
        var (variance, gain) = Moments;
        return objective.Formula.Of(variance, gain) - objective.Formula.Of(variance, gain - 1);
    }
}
