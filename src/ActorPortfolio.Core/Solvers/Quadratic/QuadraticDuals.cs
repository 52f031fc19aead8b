using ActorPortfolio.Modeling;
using ActorPortfolio.Modeling.Objectives;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Solvers.Quadratic;

/// <summary>
/// The Lagrangian's gradient at the end of a step. An asset's reduced cost is RiskWeight·(Σx)ᵢ − ReturnWeight·μᵢ plus
/// what it uses up of the rows.
/// </summary>
internal sealed class QuadraticDuals(WorkingSet set, MomentObjective objective)
{
    private int[] held = [];
    private double[] factors = [];

    public double RiskWeight { get; set; }

    public double ReturnWeight { get; set; }

    /// <summary>While a row is broken, its dual is the ±1 that prices the breach.</summary>
    public RowDuals Rows { get; } = new(set.Model);

    /// <summary>A reduced cost smaller than this is rounding.</summary>
    public double Tolerance { get; set; }

    /// <summary>The t of V/2 − t·E that these duals belong to; infinite where only return counts.</summary>
    public double Tradeoff => RiskWeight == 0 ? double.PositiveInfinity : ReturnWeight;

    /// <summary>A copy that outlives the solve.</summary>
    public MomentDuals Snapshot()
    {
        // Rounding can give a dual the sign of a side that its row does not have.
        var rows = new double[set.RowCount];
        for (var row = 0; row < rows.Length; row++)
        {
            var hasSide = double.IsFinite(set.Model.Rows[row].Side(Rows[row] < 0 ? 1 : -1));
            rows[row] = hasSide ? Rows[row] : 0;
        }

        var point = Portfolio.WithoutDust(set.Assets, set.Weights, 0);
        return new MomentDuals(point, RiskWeight, ReturnWeight, rows, Negligible: 100 * Tolerance);
    }

    /// <summary>The reduced costs of the working set's variables, without the price of purchases and shorts.</summary>
    public void PriceWorkingSet(Span<double> costs)
    {
        var gradient = set.Gradient;
        var means = set.Means;
        var budget = Rows.Budget;
        for (var variable = 0; variable < costs.Length; variable++)
        {
            costs[variable] = (RiskWeight * gradient[variable]) - (ReturnWeight * means[variable]) - budget;
        }

        for (var row = Model.BudgetRow + 1; row < set.RowCount; row++)
        {
            if (Rows[row] != 0)
            {
                Vectors.AddScaled(costs, -Rows[row], set.Slopes(row));
            }
        }
    }

    /// <summary>The cost of a first unit of every asset in the market.</summary>
    public void PriceMarket(Span<double> costs)
    {
        costs.Fill(-Rows.Budget);
        Vectors.AddScaled(costs, -ReturnWeight, objective.Means);
        if (RiskWeight != 0)
        {
            AddRisk(costs);
        }

        Rows.AddCosts(costs);
        for (var asset = 0; asset < costs.Length && Rows.Purchase > 0; asset++)
        {
            costs[asset] = Rows.Entry(asset, costs[asset]);
        }
    }

    private void AddRisk(Span<double> costs)
    {
        if (held.Length < set.Capacity)
        {
            held = new int[set.Capacity];
            factors = new double[set.Capacity];
        }

        var count = 0;
        for (var variable = 0; variable < set.Count; variable++)
        {
            if (set.Weights[variable] != 0)
            {
                held[count] = set.Assets[variable];
                factors[count] = RiskWeight * set.Weights[variable];
                count++;
            }
        }

        objective.Covariance.AddProduct(costs, held.AsSpan(0, count), factors);
    }
}
