using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Modeling;

/// <summary>
/// A problem as every engine reads it. Options are compiled into it once, and no engine sees them. Nothing in it is
/// ever changed, so threads share it.
/// </summary>
internal sealed class Model
{
    /// <summary>The budget is the first row of every model.</summary>
    public const int BudgetRow = 0;

    /// <param name="market">The assets that may be held, with the moments that results report.</param>
    /// <param name="objective">What to minimise.</param>
    /// <param name="bounds">The limits on single assets, and on their number.</param>
    /// <param name="limits">The rows besides the budget.</param>
    /// <param name="held">Each asset's present weight, or null with nothing held.</param>
    public Model(Market market, Objective objective, Bounds bounds, ReadOnlySpan<Row> limits, double[]? held = null)
    {
        Market = market;
        Objective = objective;
        Bounds = bounds;
        Limits = limits.ToArray();
        Rows = [Row.Budget(bounds), .. limits];
        HasKinks = Array.Exists(Limits, row => row.IsKinked);
        Held = HasKinks && held is not null ? held : new double[market.Count];
    }

    public Market Market { get; }

    public Objective Objective { get; }

    public Bounds Bounds { get; }

    /// <summary>The budget, then <see cref="Limits"/>.</summary>
    public Row[] Rows { get; }

    /// <summary>The rows that a move of weight between two assets can break: all but the budget.</summary>
    public Row[] Limits { get; }

    /// <summary>Each asset's breakpoint, above which it counts as bought. All are zero where no row cares.</summary>
    public double[] Held { get; }

    public bool HasKinks { get; }

    public int Count => Bounds.Count;

    /// <summary>The most that a row's total can differ between two portfolios, as no slope exceeds 1 in size.</summary>
    public double LargestSwing => 2 * Bounds.MostGross;

    /// <summary>The same problem under other rows besides the budget.</summary>
    public Model WithLimits(ReadOnlySpan<Row> limits) => new(Market, Objective, Bounds, limits, Held);

    /// <summary>The assets with a breakpoint above zero, ascending.</summary>
    public int[] HeldAssets() => HasKinks ? [.. Enumerable.Range(0, Count).Where(asset => Held[asset] > 0)] : [];

    public double Total(Row row, ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var total = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            total += row.Slopes[assets[i]] * weights[i];
        }

        return row.IsKinked ? total + (row.PurchaseSlope * Purchases(assets, weights)) : total;
    }

    /// <summary>Whether a portfolio meets every row, the budget included.</summary>
    public bool MeetsRows(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights, double tolerance = Tolerances.Dust)
    {
        foreach (var row in Rows)
        {
            var total = Total(row, assets, weights);
            var isMet = total >= row.Least - tolerance && total <= row.Most + tolerance;
            if (!isMet)
            {
                return false;
            }
        }

        return true;
    }

    private double Purchases(ReadOnlySpan<int> assets, ReadOnlySpan<double> weights)
    {
        var purchases = 0.0;
        for (var i = 0; i < assets.Length; i++)
        {
            purchases += Math.Max(weights[i] - Held[assets[i]], 0);
        }

        return purchases;
    }
}
