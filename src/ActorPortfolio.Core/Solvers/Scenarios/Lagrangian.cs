using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Measures;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Scenarios;

/// <summary>
/// What the duals of a small solve say of any asset of the market. The constant and the assets' least terms add up to
/// a bound.
/// </summary>
internal sealed class Lagrangian
{
    private readonly Model model;
    private readonly RiskMeasure measure;
    private readonly ScenarioDuals duals;

    public Lagrangian(Model model, RiskMeasure measure, ScenarioDuals duals)
    {
        this.model = model;
        this.measure = measure;
        this.duals = duals;
        Rows = new RowDuals(model);
        Rows.Set(duals.Rows);
        Constant = Rows.AddSides(duals.Constant);
    }

    public RowDuals Rows { get; }

    /// <summary>The part of the bound that no asset changes.</summary>
    public double Constant { get; }

    /// <inheritdoc cref="ScenarioDuals.Ratio"/>
    public double Ratio => duals.Ratio;

    /// <summary>An asset's reduced cost, apart from purchases.</summary>
    public double SlopeOf(int asset)
    {
        var riskSaved = duals.Periods is { } periods ? Vectors.Dot(periods, measure.Table.Column(asset)) : 0;
        return Rows.CostOf(asset) - Rows.Budget - (duals.Ratio * measure.Excesses[asset]) - riskSaved;
    }

    /// <summary>An asset's term at some weight.</summary>
    public double Term(int asset, double slope, double weight) => (slope * weight) + Rows.PurchaseCost(asset, weight);

    /// <summary>The least of an asset's term from some weight up to its cap.</summary>
    public double LeastTerm(int asset, double slope, double floor)
    {
        if (slope >= 0)
        {
            return Term(asset, slope, floor);
        }

        var cap = model.Bounds.Caps[asset];
        var isWorthBuying = slope + Rows.Purchase < 0;
        return Term(asset, slope, isWorthBuying ? cap : Math.Clamp(model.Held[asset], floor, cap));
    }
}
