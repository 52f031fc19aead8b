using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Exact;

/// <summary>
/// The Lagrangian's gradient at the end of a step. An asset's reduced cost is
/// RiskWeight·(Σx)ᵢ − ReturnWeight·μᵢ − Σ Multipliers[row]·coefficient, plus <see cref="Purchase"/> above its kink.
/// </summary>
internal sealed class Prices(WorkingSet set)
{
    private int[] held = [];
    private double[] factors = [];

    public double RiskWeight { get; set; }

    public double ReturnWeight { get; set; }

    /// <summary>By row of the working set. While a row is broken, its multiplier is the ±1 that prices the breach.</summary>
    public double[] Multipliers { get; } = new double[set.RowCount];

    /// <summary>A reduced cost smaller than this is rounding.</summary>
    public double Tolerance { get; set; }

    /// <summary>The price of buying one more unit under the turnover limit.</summary>
    public double Purchase => set.TurnoverRow < 0 ? 0 : Math.Max(-Multipliers[set.TurnoverRow], 0);

    /// <summary>The reduced costs of the working set's variables, without <see cref="Purchase"/>.</summary>
    public void OfWorkingSet(Span<double> costs)
    {
        for (var variable = 0; variable < costs.Length; variable++)
        {
            costs[variable] = (RiskWeight * set.Gradient[variable]) - (ReturnWeight * set.Means[variable]) - Multipliers[0];
        }

        for (var row = 1; row <= set.Limits.Rows.Length; row++)
        {
            if (Multipliers[row] != 0)
            {
                Vectors.AddScaled(costs, -Multipliers[row], set.Row(row));
            }
        }
    }

    /// <summary>The cost of a first unit of every asset in the market, with <see cref="Purchase"/> for those not held now.</summary>
    public void OfMarket(Market market, Span<double> costs)
    {
        costs.Fill(-Multipliers[0]);
        Vectors.AddScaled(costs, -ReturnWeight, market.Means);
        (held, factors) = held.Length < set.Capacity ? (new int[set.Capacity], new double[set.Capacity]) : (held, factors);
        var count = 0;
        for (var variable = 0; variable < set.Count && RiskWeight != 0; variable++)
        {
            if (set.Weights[variable] != 0)
            {
                held[count] = set.Assets[variable];
                factors[count++] = RiskWeight * set.Weights[variable];
            }
        }

        Vectors.AddRows(costs, market.Covariance, held.AsSpan(0, count), factors);
        for (var row = 1; row <= set.Limits.Rows.Length; row++)
        {
            if (Multipliers[row] != 0)
            {
                Vectors.AddScaled(costs, -Multipliers[row], set.Limits.Rows[row - 1].Coefficients);
            }
        }

        if (Purchase > 0 && set.Limits.Turnover is { Held: var before })
        {
            for (var asset = 0; asset < costs.Length; asset++)
            {
                costs[asset] += before[asset] == 0 ? Purchase : 0;
            }
        }
    }
}
